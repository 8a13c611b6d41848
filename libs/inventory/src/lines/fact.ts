import type { InstalledProduct, UnnamedPart } from './installed-product.js';

/**
 * `opening` is what an earlier release had stored of a product. `catalogue` is the gateway's own finding that a line's
 * parts do not bear out its offer.
 */
export const SOURCES = ['import', 'opening', 'inventory', 'order', 'correction', 'erasure', 'catalogue'] as const;
export type Source = (typeof SOURCES)[number];

/** What one source says of some of a provider's products. */
export interface Fact {
  /** Unique at its provider. Storing a fact replaces the one with the same id. */
  id: string;
  source: Source;
  /** When it took effect: by the provider's clock where that is known, and otherwise by ours. */
  at: number;
  /** When we learnt of it, by our clock. */
  noticedAt: number;
  orderId?: string;
  /** When we placed the order. An order that was adopted, or that the provider opened, has no such time. */
  orderedAt?: number;
  actor?: string;
  note?: string;
  mentions: Mention[];
}

type Derived = 'unnamedParts' | 'orderedOffer' | 'importedAt' | 'erased';

/** What a fact says of one product. It has no `id` if it is about a part whose id is not known. */
export interface Mention extends Partial<Omit<InstalledProduct, Derived>> {
  /** Overrides the fact's time. A provider's inventory has one fact for a product, and a mention for each notification. */
  at?: number;
  /** The product was made at this time, so it is not the one that had its id and has ended. */
  isNew?: boolean;
  /** The product is the root of a line, whatever it relies on. */
  isLine?: boolean;
  /** The part does not end with its line, as when the provider has refused to end it. */
  outlivesLine?: boolean;
  /** What holds for the root of the product's line. An order on a part may not name that root. */
  ofLine?: Pick<InstalledProduct, 'parties' | 'place'>;
  /** From an import: the parts of its offer that the line does not have. */
  lacks?: UnnamedPart[];
  /** From a correction: the attributes whose earlier values no longer count. */
  clears?: Correctable[];
  /** From the catalogue: the offer that the line's parts match, or null if they match none. */
  matches?: string | null;
}

export const CORRECTABLE = [
  'parties',
  'place',
  'offer',
  'status',
  'terminationDate',
  'agreement',
  'billingAccount',
] as const;
export type Correctable = (typeof CORRECTABLE)[number];

/** One mention, with its fact and its time. */
export interface Entry {
  fact: Fact;
  mention: Mention;
  at: number;
}

export function factId(source: Source, subject: string): string {
  return `${source}:${subject}`;
}

/**
 * The names under which a fact is stored, so that it is read together with every fact that it could bear on. What a
 * line's root relies on is left out, because many lines may share that.
 */
export function namesIn({ mentions }: Fact): string[] {
  const names = mentions.flatMap(({ id, aliases = [], dependants = [], parent, replaces, isLine }) => [
    ...[id, replaces, isLine ? undefined : parent?.id],
    ...aliases,
    ...dependants,
  ]);
  return [...new Set(names)].filter((name) => name !== undefined);
}

/** All mentions by time, then by source, fact id and position in the fact. The sequence of `facts` plays no part. */
export function inSequence(facts: readonly Fact[]): Entry[] {
  const entries = facts.flatMap((fact) =>
    fact.mentions.map((mention) => ({ fact, mention, at: mention.at ?? fact.at })),
  );
  return entries.sort(
    (a, b) =>
      a.at - b.at ||
      SOURCES.indexOf(a.fact.source) - SOURCES.indexOf(b.fact.source) ||
      Number(a.fact.id > b.fact.id) - Number(a.fact.id < b.fact.id),
  );
}
