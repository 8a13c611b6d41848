import type { LineRules } from '#adapter';
import type { Build } from '#catalog';
import type { Fault } from '#model';
import type { Step } from './line-difference.js';
import { Line, productFor, type LinePart } from './line.js';

// A line may have parts whose ids are not known: the provider has not given them yet, or an import left them out.

/** The line with a placeholder for each part whose id is unknown, at the position that the offer gives that part. */
export function withUnnamedParts(line: Line, build: Build | undefined): Line {
  if (!build) return line;
  const placed = new Map<string, LinePart>();
  const products = new Map(line.products.map((product) => [product.id, product]));
  build.items.forEach(({ id: itemId, offering, specification, when, bundledBy, reliesOn }, index) => {
    const above = placed.get(bundledBy ?? reliesOn ?? '') ?? line.root;
    const parent = { id: above.id, link: bundledBy === undefined ? 'reliesOn' : 'bundles' } as const;
    const known = index === 0 ? line.root : productFor({ offering, specification }, line.products);
    if (known) {
      placed.set(itemId, known);
      // While its parent's id was unknown, this part was attached to a product higher in the tree. Move it back down.
      const isTooHigh =
        above.unnamed ?? line.pathTo(above).some(({ id }) => id !== above.id && id === known.parent?.id && bundledBy);
      if (index > 0 && isTooHigh) products.set(known.id, { ...known, parent });
    } else if (line.unnamedOfferings.includes(offering)) {
      const standIn: LinePart = {
        id: `unnamed ${itemId}`,
        unnamed: { itemId, isOptional: when !== undefined },
        productOffering: { id: offering },
        productSpecification: specification === undefined ? undefined : { id: specification },
        parent,
      };
      placed.set(itemId, standIn);
      products.set(standIn.id, standIn);
    }
  });
  return new Line(line.named, [...products.values()], line.whyIncomplete);
}

/** A fault for each part whose id these steps need and the gateway does not know. */
export function unnamedPartFaults(line: Line, steps: readonly Step[], rules: LineRules, path: string): Fault[] {
  const needed = steps.flatMap((step): LinePart | [] => {
    if (step.action !== 'add') return step.product;
    return rules.change === 'changed' && 'id' in step.under ? step.under : [];
  });
  const missing = new Set(rules.findsPartsByOffering ? [] : needed.flatMap(({ unnamed }) => unnamed?.itemId ?? []));
  if (missing.size > 0 && line.whyIncomplete) throw line.whyIncomplete;
  return Array.from(missing, (itemId) => ({
    path: `${path}/product/id`,
    code: 'unknownPart',
    params: { part: itemId },
    message:
      `The provider needs its id of this line’s part "${itemId}", which the gateway does not know. ` +
      `Import the line with that id in the column part.${itemId}, and order again.`,
  }));
}
