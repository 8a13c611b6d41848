import type { Build, Part } from '#catalog';
import type { InstalledProduct } from '#inventory';
import { counterpartIn, sameValue } from '#model';
import type { Line } from './line.js';

/** One thing to do to a line. An `add` goes under an installed product, or under another `add`. */
export type Step =
  | { action: 'add'; part: Part; under: InstalledProduct | Part }
  | { action: 'modify'; part: Part; product: InstalledProduct }
  | { action: 'delete'; product: InstalledProduct };

/** What takes a line to `wanted`. Only what one of the `builds` could have made is ever removed: the rest is not the catalogue's. */
export function difference(line: Line, wanted: readonly Part[], builds: readonly Build[]): Step[] {
  const unmatched = new Set(line.products.filter((product) => product !== line.root));
  const placed = new Map<string, InstalledProduct | Part>();
  const steps: Step[] = [];

  wanted.forEach((part, index) => {
    const { id, offering, specification, bundledBy, reliesOn } = part.template;
    const product =
      index === 0
        ? line.root
        : ([...unmatched].find(({ productOffering }) => productOffering?.id === offering) ??
          [...unmatched].find(
            ({ productSpecification }) => specification !== undefined && productSpecification?.id === specification,
          ));
    placed.set(id, product ?? part);
    if (!product) {
      steps.push({ action: 'add', part, under: placed.get(bundledBy ?? reliesOn ?? '') ?? line.root });
      return;
    }
    unmatched.delete(product);
    const held = counterpartIn(product.characteristics);
    const differs = part.characteristics.some((each) => !sameValue(each.value, held(each)?.value));
    if (differs || product.productOffering?.id !== offering) steps.push({ action: 'modify', part, product });
  });

  const ours = new Set(builds.flatMap(({ items }) => items.map(({ offering }) => offering)));
  for (const product of unmatched)
    if (ours.has(product.productOffering?.id ?? '')) steps.push({ action: 'delete', product });
  return steps;
}
