import { configure } from '#catalog';
import { productsByItem, type Mention } from '#inventory';
import { unlessBlank, unlessEmpty, withoutGaps, type OfferValues, type Party } from '#model';
import { PART } from './columns.js';
import type { OfferLine, StatedOffer } from './offer-line.js';

/** A name is given whole or in parts, and either replaces the other. */
const SAYS_IT_TOO: Partial<Record<string, string[]>> = {
  name: ['givenName', 'familyName'],
  givenName: ['name'],
  familyName: ['name'],
};

/** The line with what its earlier import said in the columns that this file lacks. `earlier` has the root first. */
export function withEarlierImport(line: OfferLine, earlier: readonly Mention[]): OfferLine {
  const [root] = earlier;
  if (!root) return line;
  const { columns } = line;
  const place = {
    ...unstated(root.place?.[0], columns, (name) => [name === 'id' ? 'placeId' : name]),
    ...withoutGaps(line.place ?? {}),
  };
  return {
    ...line,
    offer: completeOffer(line, earlier),
    parties: completeParties(line, root.parties?.list ?? []),
    place: place.role === undefined ? undefined : { ...place, role: place.role },
    attributes: unlessBlank({ ...unstated(root.attributes, columns), ...withoutGaps(line.attributes ?? {}) }),
  };
}

function completeOffer({ offer: stated, columns }: OfferLine, earlier: readonly Mention[]): StatedOffer {
  const { offer, build } = stated;
  const [root] = earlier;
  const chosen = { ...unstated(root?.offer?.values, columns), ...stated.values } as OfferValues;
  const { values, parts } = configure(offer, build, { id: '', action: 'modify' }, '', chosen);

  const given = new Set(stated.partIds.values());
  const free = earlier.flatMap(({ id, ...part }, index) =>
    id !== undefined && (index === 0 || !given.has(id)) ? { ...part, id } : [],
  );
  const known = productsByItem(build.items, free);
  const partIds = new Map(stated.partIds);
  for (const { id, offering } of parts.slice(1).map(({ template }) => template)) {
    if (partIds.has(id) || columns.has(PART + id)) continue;
    const isLacked = root?.lacks?.some((part) => part.offering === offering && (part.catalogItem ?? id) === id);
    const partId = isLacked ? null : known.get(id)?.id;
    if (partId !== undefined) partIds.set(id, partId);
  }
  return { offer, build, values, parts, partIds };
}

function completeParties({ parties: given = [], columns }: OfferLine, held: readonly Party[]): Party[] | undefined {
  const isCustomer = ({ role }: Party): boolean => role === 'customer';
  const { role, ...contact } = {
    ...unstated(held.find(isCustomer), columns, (name) => [name, ...(SAYS_IT_TOO[name] ?? [])]),
    ...given.find(isCustomer),
  };
  const others = [...held.filter((party) => !given.some((each) => each.role === party.role)), ...given];
  return unlessEmpty([
    ...(unlessBlank(contact) ? [{ role, ...contact }] : []),
    ...others.filter((party) => !isCustomer(party)),
  ]);
}

/** The attributes of `held` for which the file has no column. */
function unstated<T extends object>(
  held: T | undefined,
  columns: ReadonlySet<string>,
  columnsOf = (name: string): string[] => [name],
): Partial<T> {
  const isStated = (name: string): boolean => columnsOf(name).some((column) => columns.has(column));
  return Object.fromEntries(Object.entries(held ?? {}).filter(([name]) => !isStated(name))) as Partial<T>;
}
