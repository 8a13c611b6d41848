import {
  isOneOff,
  namesOf,
  productsByItem,
  withUnnamedParts,
  type InstalledLine,
  type LineKnowledge,
} from '#inventory';
import { differingAddressFields, fullName, wordsOf, type Party, type Place } from '#model';
import { PART } from './columns.js';
import type { StatedLine, StatedOffer } from './offer-line.js';

/** A cell of a file whose value is not the inventory's. */
export interface Difference {
  column: string;
  /** Null for a line that is on no offer. Undefined if the inventory has no value. */
  ours?: string | null;
  theirs: string;
}

type Cell = [column: string, ours: string | null | undefined, theirs: string | undefined];

/** An empty cell is no difference. */
export function differences(stated: StatedLine, line: InstalledLine, knowledge: LineKnowledge): Difference[] {
  const { parties, place, attributes = {} } = line.root;
  const agreement = stated.attributes?.agreement?.[0]?.id;
  const agreements = attributes.agreement?.map(({ id }) => id);
  const cells: Cell[] = [
    ...(stated.offer ? offerCells(stated.offer, line, knowledge) : []),
    ['offer', line.root.offer?.id ?? null, stated.retiredOffer],
    ...customerCells(customerIn(parties?.list), customerIn(stated.parties)),
    ...(stated.place ? addressCells(place, stated.place) : []),
    ['agreement', agreements?.find((id) => id === agreement) ?? agreements?.join(', '), agreement],
    ['billingAccount', attributes.billingAccount?.id, stated.attributes?.billingAccount?.id],
  ];
  return cells.flatMap(([column, ours, theirs]) =>
    theirs !== undefined && ours !== theirs ? { column, ours, theirs } : [],
  );
}

function offerCells(
  { offer, build, values, partIds }: StatedOffer,
  line: InstalledLine,
  { rules }: LineKnowledge,
): Cell[] {
  const held = productsByItem(build.items, withUnnamedParts(line));
  const items = build.items.slice(1).filter((item) => !isOneOff(item, rules));
  const word = (isOn: unknown): string => (isOn ? 'yes' : 'no');
  const settings = Object.entries(values).flatMap(([name, value]): Cell[] => {
    const own = items.filter(({ when }) => when === name);
    if (typeof value === 'string') return [[name, line.root.offer?.values[name]?.toString(), value]];
    return own.length > 0 ? [[name, word(own.some(({ id }) => held.has(id))), word(value)]] : [];
  });
  const parts = items.flatMap(({ id: itemId }): Cell[] => {
    const [product, id] = [held.get(itemId), partIds.get(itemId)];
    if (id === undefined || product?.id === '' || (id && product && namesOf(product).includes(id))) return [];
    return [[PART + itemId, product?.id ?? 'none', id ?? 'none']];
  });
  return [['offer', line.root.offer?.id ?? null, offer.id], ...settings, ...parts];
}

function addressCells(places: readonly Place[] = [], theirs: Place): Cell[] {
  const ours = places.find(({ role }) => role === theirs.role) ?? { role: theirs.role };
  const differing: string[] = differingAddressFields(ours, theirs);
  return (['id', 'postcode', 'city', 'streetName', 'streetNr'] as const)
    .filter((field) => ours[field] === undefined || differing.includes(field))
    .map((field) => [field === 'id' ? 'placeId' : field, ours[field], theirs[field]]);
}

function customerIn(parties: readonly Party[] = []): Party {
  return parties.find(({ role }) => role === 'customer') ?? {};
}

function customerCells(ours: Party, theirs: Party): Cell[] {
  const [ourWords, theirWords] = [ours, theirs].map((party) => wordsOf(fullName(party) ?? ''));
  // A file may have only the family name, or the names in another sequence.
  const hasName = theirWords?.every((word) => ourWords?.includes(word));
  const nameColumn = theirs.name === undefined ? 'familyName' : 'name';
  return [
    [nameColumn, fullName(hasName ? theirs : ours), fullName(theirs)],
    ['phone', ours.mobile === theirs.phone ? ours.mobile : (ours.phone ?? ours.mobile), theirs.phone],
    ['email', ours.email?.toLowerCase(), theirs.email?.toLowerCase()],
  ];
}
