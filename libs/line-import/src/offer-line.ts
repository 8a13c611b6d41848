import { configure, type Offering, type Part } from '#catalog';
import type { InstalledProduct } from '#inventory';
import { unlessBlank, unlessEmpty, withoutGaps, type OfferValues, type Party, type Place } from '#model';
import { PART } from './columns.js';

/** A line as its owner describes it: by our offer, and by those of the provider's ids that are at hand. */
export interface OfferLine {
  productId: string;
  offering: Offering;
  values: OfferValues;
  /** What the offer becomes with these values. The first is the line itself. */
  parts: Part[];
  /** By the ids of the offer's items. `null` for a part that the line does not have. */
  partIds: ReadonlyMap<string, string | null>;
  parties?: Party[];
  place?: Place;
  attributes?: InstalledProduct['attributes'];
  /** The columns that its file has, empty or not. Of anything else, it says nothing. */
  columns: ReadonlySet<string>;
}

/** A name is given whole or in parts, and either replaces the other. */
const SAYS_IT_TOO: Partial<Record<string, string[]>> = {
  name: ['givenName', 'familyName'],
  givenName: ['name'],
  familyName: ['name'],
};

/** The line with what the inventory has of all that it says nothing of. */
export function completedFrom(
  line: OfferLine,
  root: InstalledProduct,
  importedParts: readonly InstalledProduct[],
): OfferLine {
  const {
    offering: { offer, build },
    columns,
  } = line;
  const unstated = <T extends object>(
    held: T | undefined,
    columnsOf = (name: string): string[] => [name],
  ): Partial<T> =>
    Object.fromEntries(
      Object.entries(held ?? {}).filter(([name]) => !columnsOf(name).some((column) => columns.has(column))),
    ) as Partial<T>;
  const earlier = { ...unstated(root.offer?.values), ...line.values } as OfferValues;
  const { values, parts } = configure(offer, build, { id: '', action: 'modify' }, '', earlier);

  const partIds = new Map(line.partIds);
  for (const { id, offering, specification } of parts.slice(1).map(({ template }) => template)) {
    const isPart = (product: InstalledProduct): boolean =>
      ![...partIds.values()].includes(product.id) &&
      (product.productOffering?.id === offering ||
        (specification !== undefined && product.productSpecification?.id === specification));
    const known = partIds.has(id) || columns.has(PART + id) ? undefined : importedParts.find(isPart);
    if (known) partIds.set(id, known.id);
  }

  const [held = [], given = []] = [root.parties?.list, line.parties];
  const isCustomer = ({ role }: Party): boolean => role === 'customer';
  const { role, ...contact } = {
    ...unstated(held.find(isCustomer), (name) => [name, ...(SAYS_IT_TOO[name] ?? [])]),
    ...given.find(isCustomer),
  };
  const others = [...held.filter((party) => !given.some((each) => each.role === party.role)), ...given].filter(
    (party) => !isCustomer(party),
  );
  const place = {
    ...unstated(root.place?.[0], (name) => [name === 'id' ? 'placeId' : name]),
    ...withoutGaps(line.place ?? {}),
  };
  return {
    ...line,
    values,
    parts,
    partIds,
    parties: unlessEmpty([...(unlessBlank(contact) ? [{ role, ...contact }] : []), ...others]),
    place: place.role === undefined ? undefined : { ...place, role: place.role },
    attributes: unlessBlank({ ...unstated(root.attributes), ...withoutGaps(line.attributes ?? {}) }),
  };
}

export function idsOf({ productId, partIds }: OfferLine): string[] {
  return [productId, ...[...partIds.values()].filter((id) => id !== null)];
}

/** The products that an order for the same offer would have left in the inventory, the root first. */
export function productsOf(line: OfferLine): InstalledProduct[] {
  const { productId, offering, values, parts, partIds, parties, place, attributes } = line;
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
    offer: { id: offering.offer.id, values },
    parties: parties && { list: parties },
    place: place && [place],
    attributes,
    unnamedParts: unlessEmpty(unnamed.map(({ template }) => ({ offering: template.offering }))),
  };
  return [root, ...named];
}
