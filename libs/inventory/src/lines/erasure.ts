import { isCustomer, unlessEmpty, withoutGaps, type Party, type Place } from '#model';
import { factId, type Fact, type Mention } from './fact.js';
import type { FoldedLine } from './fold-line.js';
import { isLive } from './installed-product.js';
import { isSamePerson } from './who-wins.js';

/** The deletion of an order. */
export interface Deletion {
  orderId: string;
  actor: string;
  /** Whether some JSON names the order's customer. Undefined if the order has no customer, as a French change may not. */
  namesCustomer?: (json: string) => boolean;
}

/**
 * How much of a line goes with a deleted order:
 * - `copy`: only the order's own copy of the customer, because another order on the live line names the same person.
 * - `person`: all that names the order's customer, because the live line has passed to somebody else.
 * - `all`: all personal data.
 */
export type Reach = 'copy' | 'person' | 'all';

export function reachOf({ root, entries }: FoldedLine, { orderId, namesCustomer }: Deletion): Reach {
  const customer = root.parties?.list.find(isCustomer);
  if (!customer || !isLive(root)) return 'all';
  if (namesCustomer && !namesCustomer(JSON.stringify(customer))) return 'person';
  const isNamedByOther = entries.some(({ fact, mention }) => {
    const named = (mention.parties ?? mention.ofLine?.parties)?.list ?? [];
    return fact.source === 'order' && fact.orderId !== orderId && named.some((party) => isSamePerson(party, customer));
  });
  return isNamedByOther ? 'copy' : 'all';
}

/** The facts to store when an order on this line is deleted. */
export function erasureOf(line: FoldedLine, facts: readonly Fact[], deletion: Deletion, now: number): Fact[] {
  const { orderId, actor, namesCustomer = () => false } = deletion;
  const isPersonal = (value: unknown): boolean => namesCustomer(JSON.stringify(value ?? ''));
  const reach = reachOf(line, deletion);
  if (reach === 'copy')
    return rewritten(facts, line, (mention, fact) =>
      fact.orderId === orderId ? withoutParties(mention, isCustomer) : mention,
    );
  if (reach === 'person') {
    const strip = (mention: Mention, fact: Fact): Mention =>
      withoutValues(withoutParties(mention, fact.orderId === orderId ? isCustomer : isPersonal), isPersonal);
    return rewritten(facts, line, strip).map((fact) => (isPersonal(fact.note) ? { ...fact, note: undefined } : fact));
  }
  const erasure: Fact = {
    id: factId('erasure', `${orderId}:${line.root.id}`),
    source: 'erasure',
    at: line.entries.at(-1)?.at ?? now,
    noticedAt: now,
    actor,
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
    .filter(({ mentions }) => mentions.some((mention) => own.has(mention)))
    .map((fact) => ({
      ...fact,
      mentions: fact.mentions.flatMap((mention) => (own.has(mention) ? rewrite(mention, fact) : mention)),
    }));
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
