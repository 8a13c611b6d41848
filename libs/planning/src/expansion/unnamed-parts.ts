import type { LineRules } from '#adapter';
import type { Build } from '#catalog';
import { describedBy, productsByItem } from '#inventory';
import type { Fault } from '#model';
import type { Step } from './line-difference.js';
import { Line, type LinePart } from './line.js';

// A line may have parts whose ids are not known: the provider has not given them yet, or an import left them out.

/** The line with a placeholder for each part whose id is unknown, at the position that the offer gives that part. */
export function withPlaceholders(line: Line, build: Build | undefined): Line {
  if (!build) return line;
  const withoutIds = (line.root.unnamedParts ?? []).map(({ offering, catalogItem }) => ({
    id: '',
    productOffering: { id: offering },
    catalogItem,
  }));
  const held = productsByItem<LinePart>(build.items, [...line.products, ...withoutIds]);
  const placed = new Map<string, LinePart>();
  const products = new Map(line.products.map((product) => [product.id, product]));
  build.items.forEach((item, index) => {
    const { id: itemId, when, bundledBy, reliesOn } = item;
    const above = placed.get(bundledBy ?? reliesOn ?? '') ?? line.root;
    const parent = { id: above.id, link: bundledBy === undefined ? 'reliesOn' : 'bundles' } as const;
    const known = held.get(itemId);
    if (known?.id) {
      placed.set(itemId, known);
      // While its parent's id was unknown, this part was attached to a product higher in the tree. Move it back down.
      const isTooHigh =
        above.unnamed ?? line.pathTo(above).some(({ id }) => id !== above.id && id === known.parent?.id && bundledBy);
      if (index > 0 && isTooHigh) products.set(known.id, { ...known, parent });
    } else if (known) {
      const unnamed = { itemId, isOptional: when !== undefined };
      const placeholder: LinePart = { ...known, ...describedBy(item), id: `unnamed ${itemId}`, unnamed, parent };
      placed.set(itemId, placeholder);
      products.set(placeholder.id, placeholder);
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
