import {
  identifiersOf,
  isCustomer,
  isHolder,
  isSameCustomer,
  mentions,
  unlessEmpty,
  withoutGaps,
  type Party,
  type Place,
} from '#model';
import { factId, type Fact, type Mention } from './fact.js';
import type { FoldedLine } from './fold-line.js';
import { isLive } from './installed-product.js';
import { isSamePerson } from './who-wins.js';

/** The deletion of an order, or of a customer with all their orders. */
export interface Deletion {
  orderIds: readonly string[];
  /** The customer, in each form that we have. It is empty for an order that names none, as a French change may not. */
  known: readonly Party[];
  actor: string;
}

/**
 * How much of a line goes with a deletion:
 * - `copy`: only the orders' own copies of the customer, because another order on the live line names the same person.
 * - `person`: all that names the customer, because the line has passed to somebody else.
 * - `all`: all personal data.
 */
export type Reach = 'copy' | 'person' | 'all';

/** Whether some JSON names the customer, by anything that they do not share with the line's next one. */
export function namesCustomer({ root }: FoldedLine, { known }: Deletion): (json: string) => boolean {
  const others = root.parties?.list.filter((party) => isHolder(party) && !isSameCustomer(party, known));
  const person = identifiersOf(known, others);
  return (json) => mentions(json, person);
}

export function reachOf({ root, entries }: FoldedLine, deletion: Deletion): Reach {
  const customer = root.parties?.list.find(isHolder) ?? root.parties?.list.find(isCustomer);
  if (customer && deletion.known.length > 0 && !isSameCustomer(customer, deletion.known)) return 'person';
  if (!customer || !isLive(root)) return 'all';
  const isNamedByOther = entries.some(({ fact, mention }) => {
    const named = (mention.parties ?? mention.ofLine?.parties)?.list ?? [];
    return (
      fact.source === 'order' && !isDeleted(fact, deletion) && named.some((party) => isSamePerson(party, customer))
    );
  });
  return isNamedByOther ? 'copy' : 'all';
}

/** The facts to store for a deletion on this line. */
export function erasureOf(line: FoldedLine, facts: readonly Fact[], deletion: Deletion, now: number): Fact[] {
  const isNamedIn = namesCustomer(line, deletion);
  const isPersonal = (value: unknown): boolean => isNamedIn(JSON.stringify(value ?? ''));
  const reach = reachOf(line, deletion);
  if (reach === 'copy')
    return rewritten(facts, line, (mention, fact) =>
      isDeleted(fact, deletion) ? withoutParties(mention, isCustomer) : mention,
    );
  if (reach === 'person') {
    const tenure = factsOfTenure(line, deletion);
    const strip = (mention: Mention, fact: Fact): Mention => {
      const goes = isDeleted(fact, deletion)
        ? isCustomer
        : (party: Party): boolean => isHolder(party) && isSameCustomer(party, deletion.known);
      return withoutValues(withoutParties(mention, goes), isPersonal);
    };
    return rewritten(facts, line, strip).map((fact) =>
      tenure.has(fact.id) || isPersonal(fact.note) ? { ...fact, note: undefined } : fact,
    );
  }
  const erasure: Fact = {
    id: factId('erasure', `${deletion.orderIds[0] ?? now}:${line.root.id}`),
    source: 'erasure',
    at: line.entries.at(-1)?.at ?? now,
    noticedAt: now,
    actor: deletion.actor,
    mentions: [{ id: line.root.id }],
  };
  const stripped = rewritten(facts, line, (mention) =>
    withoutValues(withoutCustomer(mention, isLive(line.root)), isPersonal),
  );
  return [...stripped.map((fact) => ({ ...fact, note: undefined })), erasure];
}

/**
 * Keeps erased lines free of their customers, whatever arrives later. The customer's name is no longer known, so the
 * free texts in which a provider might repeat it go too.
 */
export function keptErased(facts: readonly Fact[], lines: readonly FoldedLine[]): readonly Fact[] {
  return lines
    .filter(({ root }) => root.erased)
    .reduce((all, line) => {
      const strip = (mention: Mention): Mention => ({
        ...withoutCustomer(mention, isLive(line.root)),
        ...{ name: undefined, description: undefined },
      });
      const changed = new Map(rewritten(all, line, strip).map((fact) => [fact.id, fact]));
      return all.map((fact) => changed.get(fact.id) ?? fact);
    }, facts);
}

/** Those of `facts` that have mentions of this line, with each such mention rewritten. */
export function rewritten(
  facts: readonly Fact[],
  { entries }: FoldedLine,
  rewrite: (mention: Mention, fact: Fact) => Mention | [],
): Fact[] {
  const own = new Set(entries.map(({ mention }) => mention));
  return facts
    .filter((fact) => fact.mentions.some((mention) => own.has(mention)))
    .map((fact) => ({
      ...fact,
      mentions: fact.mentions.flatMap((mention) => (own.has(mention) ? rewrite(mention, fact) : mention)),
    }));
}

function isDeleted({ orderId = '' }: Fact, { orderIds }: Deletion): boolean {
  return orderIds.includes(orderId);
}

/** The facts from the time when the customer had the line, and the one that took it from them. */
function factsOfTenure({ entries }: FoldedLine, { known }: Deletion): Set<string> {
  const ids = new Set<string>();
  let isTheirs = false;
  for (const { fact, mention } of entries) {
    if (isTheirs) ids.add(fact.id);
    const holder = (mention.parties ?? mention.ofLine?.parties)?.list.find(isHolder);
    if (holder) isTheirs = isSameCustomer(holder, known);
    if (isTheirs) ids.add(fact.id);
  }
  return ids;
}

function withoutParties(mention: Mention, goes: (party: Party) => boolean): Mention {
  const remaining = (parties: Mention['parties']): Mention['parties'] => {
    const list = unlessEmpty(parties?.list.filter((party) => !goes(party)));
    return list && { ...parties, list };
  };
  const { parties, ofLine } = mention;
  return {
    ...mention,
    parties: remaining(parties),
    ofLine: ofLine && { ...ofLine, parties: remaining(ofLine.parties) },
  };
}

/** Without the texts and values that name the customer. */
function withoutValues(mention: Mention, isPersonal: (value: unknown) => boolean): Mention {
  const unlessPersonal = <Value>(value: Value): Value | undefined => (isPersonal(value) ? undefined : value);
  const attributes = Object.entries(withoutGaps(mention.attributes ?? {})).filter(([, value]) => !isPersonal(value));
  return {
    ...mention,
    name: unlessPersonal(mention.name),
    description: unlessPersonal(mention.description),
    place: mention.place?.map((at) => ({
      ...at,
      name: unlessPersonal(at.name),
      tradingName: unlessPersonal(at.tradingName),
    })),
    reportedParties: mention.reportedParties?.filter((party) => !isPersonal(party)),
    characteristics: mention.characteristics?.filter(({ value }) => !isPersonal(value)),
    attributes: mention.attributes && Object.fromEntries(attributes),
  };
}

/** A live line keeps its address, without which it could not be looked after, but not the names on its door. */
function withoutCustomer(mention: Mention, keepsAddress: boolean): Mention {
  const address = (places: Place[] | undefined): Place[] | undefined =>
    keepsAddress ? places?.map(({ name, tradingName, ...rest }) => rest) : undefined;
  return {
    ...mention,
    parties: undefined,
    reportedParties: undefined,
    place: address(mention.place),
    ofLine: mention.ofLine && { place: address(mention.ofLine.place) },
    attributes: mention.attributes && { ...mention.attributes, billingAccount: undefined },
  };
}
