import type { Part } from '#catalog';
import type { InstalledProduct } from '#inventory';
import { unlessEmpty, type OfferValues, type Party, type Place } from '#model';

/** A line as its owner describes it: by our offer, and by those of the provider's ids that are at hand. */
export interface OfferLine {
  productId: string;
  offer: { id: string; values: OfferValues };
  /** What the offer becomes with these values. The first is the line itself. */
  parts: Part[];
  /** By the ids of the offer's items. `null` for a part that the line does not have. */
  partIds: ReadonlyMap<string, string | null>;
  parties?: Party[];
  place?: Place;
  attributes?: InstalledProduct['attributes'];
}

export function idsOf({ productId, partIds }: OfferLine): string[] {
  return [productId, ...[...partIds.values()].filter((id) => id !== null)];
}

/** The products that an order for the same offer would have left in the inventory, the root first. */
export function productsOf(line: OfferLine): InstalledProduct[] {
  const { productId, offer, parts, partIds, parties, place, attributes } = line;
  const [first, ...others] = parts;
  const described = (id: string, { template, characteristics }: Part): InstalledProduct => ({
    id,
    status: 'active',
    productOffering: { id: template.offering },
    productSpecification: template.specification === undefined ? undefined : { id: template.specification },
    characteristics: unlessEmpty(characteristics.map(({ source, ...characteristic }) => characteristic)),
  });
  if (!first) return [];
  // A part whose parent has no id hangs on the nearest product that has one.
  const nearest = new Map<string, string>();
  const named = others.flatMap((part): InstalledProduct | [] => {
    const { id: itemId, bundledBy, reliesOn } = part.template;
    const [id, above] = [partIds.get(itemId), nearest.get(bundledBy ?? reliesOn ?? '') ?? productId];
    nearest.set(itemId, id ?? above);
    return id ? { ...described(id, part), parent: { id: above, link: bundledBy ? 'bundles' : 'reliesOn' } } : [];
  });
  const unnamed = others.filter(({ template }) => !partIds.has(template.id));
  const root: InstalledProduct = {
    ...described(productId, first),
    offer,
    parties: parties && { list: parties },
    place: place && [place],
    attributes,
    unnamedParts: unlessEmpty(unnamed.map(({ template }) => ({ offering: template.offering }))),
  };
  return [root, ...named];
}
