import { isCustomer, unlessEmpty, withoutGaps, type Place } from '#model';
import { factId, type Fact, type Mention } from './fact.js';
import type { FoldedLine } from './fold-line.js';
import { isLive } from './installed-product.js';
import { isSamePerson } from './who-wins.js';

/** Whether some JSON names the customer who is being erased. */
export type NamesCustomer = (json: string) => boolean;

/**
 * The facts to store when an order on this line is deleted. A live line keeps its customer if another order names the
 * same person, and then only the deleted order's own copy goes.
 */
export function erasureOf(
  line: FoldedLine,
  facts: readonly Fact[],
  by: { orderId: string; actor: string; namesCustomer: NamesCustomer },
  now: number,
): Fact[] {
  const { orderId, actor, namesCustomer } = by;
  const customer = line.root.parties?.list.find(isCustomer);
  const isKept = line.entries.some(({ fact, mention }) => {
    const named = (mention.parties ?? mention.ofLine?.parties)?.list ?? [];
    const isOtherOrder = fact.source === 'order' && fact.orderId !== orderId;
    return isOtherOrder && customer !== undefined && named.some((party) => isSamePerson(party, customer));
  });
  if (isKept && isLive(line.root))
    return rewritten(facts, line, (mention, fact) => (fact.orderId === orderId ? withoutPerson(mention) : mention));
  const erasure: Fact = {
    id: factId('erasure', `${orderId}:${line.root.id}`),
    source: 'erasure',
    at: line.entries.at(-1)?.at ?? now,
    noticedAt: now,
    actor,
    mentions: [{ id: line.root.id }],
  };
  const stripped = rewritten(facts, line, (mention) => withoutCustomer(mention, isLive(line.root), namesCustomer));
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
        ...withoutCustomer(mention, isLive(line.root), () => false),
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

function withoutPerson(mention: Mention): Mention {
  const others = unlessEmpty(mention.parties?.list.filter((party) => !isCustomer(party)));
  return { ...mention, parties: others && { ...mention.parties, list: others }, ofLine: undefined };
}

/** A live line keeps its address, without which it could not be looked after, but not the names on its door. */
function withoutCustomer(mention: Mention, keepsAddress: boolean, namesCustomer: NamesCustomer): Mention {
  const isPersonal = (value: unknown): boolean => namesCustomer(JSON.stringify(value ?? ''));
  const address = (places: Place[] | undefined): Place[] | undefined =>
    keepsAddress ? places?.map(({ name, tradingName, ...rest }) => rest) : undefined;
  const attributes = Object.entries(withoutGaps(mention.attributes ?? {}));
  return {
    ...mention,
    parties: undefined,
    reportedParties: undefined,
    place: address(mention.place),
    ofLine: mention.ofLine && { place: address(mention.ofLine.place) },
    name: isPersonal(mention.name) ? undefined : mention.name,
    description: isPersonal(mention.description) ? undefined : mention.description,
    characteristics: mention.characteristics?.filter(({ value }) => !isPersonal(value)),
    attributes:
      mention.attributes &&
      Object.fromEntries(attributes.filter(([name, value]) => name !== 'billingAccount' && !isPersonal(value))),
  };
}
