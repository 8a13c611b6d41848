import { unlessEmpty } from '#model';
import { inSequence, type Entry, type Fact, type Mention } from './fact.js';
import { groupFacts, type Tenancy } from './group-facts.js';
import { holderOf, isLive, terminationDateOf, type InstalledProduct, type UnnamedPart } from './installed-product.js';
import type { Subject } from './subject.js';
import { addUp } from './who-wins.js';

/** What one tenancy's facts add up to. */
export interface FoldedLine {
  root: InstalledProduct;
  /** The root, its parts, and any roots whose place it took. A product whose id has been used again since is left out. */
  products: InstalledProduct[];
  /** Oldest first. */
  entries: Entry[];
}

/** For each subject that holds its id now, the catalogue's finding about it, if there is one. */
type Holders = ReadonlyMap<Subject, Entry | undefined>;

/** The lines that follow from some facts. Their sequence makes no difference. */
export function linesOf(facts: readonly Fact[]): FoldedLine[] {
  const isFinding = ({ source }: Fact): boolean => source === 'catalogue';
  const findings = new Map(inSequence(facts.filter(isFinding)).map((entry) => [entry.mention.id, entry]));
  const tenancies = groupFacts(facts.filter((fact) => !isFinding(fact))).filter(({ root }) => root.names.size > 0);
  const namedAt = ({ entries, id }: Subject): number => entries.find(({ mention }) => mention.id === id)?.at ?? 0;
  const subjects = tenancies
    .flatMap((tenancy) => tenancy.subjects)
    .sort((a, b) => namedAt(a) - namedAt(b) || a.serial - b.serial);
  const latest = new Map(subjects.map((subject) => [subject.id, subject]));
  const holders = new Map(Array.from(latest, ([id, subject]) => [subject, findings.get(id)]));
  return tenancies.map((tenancy) => foldLine(tenancy, holders));
}

/** The line that has the product which this name means now. */
export function lineWith(name: string, lines: readonly FoldedLine[]): FoldedLine | undefined {
  const holder = holderOf(
    name,
    lines.flatMap(({ products }) => products),
  );
  return holder && lines.find(({ products }) => products.includes(holder));
}

function foldLine({ root: top, subjects }: Tenancy, holders: Holders): FoldedLine {
  const entries = subjects
    .flatMap((subject) => subject.entries.concat(holders.get(subject) ?? []))
    .sort((a, b) => a.at - b.at);
  const others = subjects.filter((subject) => subject !== top);
  const { unnamedParts, catalogItems } = pairUnnamedParts(others, top.latest('lacks'));
  const ofLine = entries.flatMap((entry) => (entry.mention.ofLine ? { ...entry, mention: entry.mention.ofLine } : []));
  const importedAt = top.addedBy ? undefined : entries.find(({ fact }) => fact.source === 'import')?.at;
  const root = Object.assign(foldProduct(top, holders, ofLine), {
    unnamedParts,
    importedAt: importedAt ? new Date(importedAt).toISOString() : undefined,
    erased: isErased(entries),
  });
  const parts = others.flatMap((subject) => {
    if (subject.names.size === 0 || !holders.has(subject)) return [];
    const part = foldProduct(subject, holders);
    part.catalogItem ??= catalogItems.get(subject);
    return isLive(part) && !isLive(root) && !subject.latest('outlivesLine') ? endedWith(root, part) : part;
  });
  return { root, products: holders.has(top) ? [root, ...parts] : parts, entries };
}

function foldProduct(subject: Subject, holders: Holders, more: readonly Entry[] = []): InstalledProduct {
  const { id, parent, link, predecessor } = subject;
  const isLineId = subject.entries.some(({ mention }) => mention.id === id && mention.aliases?.includes(id));
  const product: InstalledProduct = Object.assign(addUp([...inheritedBy(subject), ...subject.entries, ...more]), {
    id,
    aliases: unlessEmpty([...subject.names].filter((name) => name !== id || isLineId)),
    parent: parent && { id: parent.id, link: (link ?? predecessor?.link)?.kind ?? 'reliesOn' },
    replaces: predecessor?.id === id ? undefined : predecessor?.id,
  });
  if (subject.displacedAt !== undefined) product.status = 'terminated';
  const matches = holders.get(subject)?.mention.matches;
  if (product.offer && matches !== undefined) {
    product.orderedOffer = product.offer;
    product.offer = matches === null ? undefined : { ...product.offer, id: matches };
  }
  // Only a root on an offer can show what it relies on. Any other would be taken for a part of that.
  if (product.offer) product.parent = subject.latest('parent');
  return product;
}

/** A line that moves to a new product is still the same customer's, at the same address and under the same contract. */
function inheritedBy({ predecessor }: Subject): Entry[] {
  if (!predecessor) return [];
  const lasting = ({ parties, place, offer, characteristics, attributes = {}, clears, isNew }: Mention): Mention => ({
    ...{ parties, place, offer, characteristics, isNew },
    attributes: { agreement: attributes.agreement, billingAccount: attributes.billingAccount },
    clears: clears?.filter((name) => name !== 'status'),
  });
  return [...inheritedBy(predecessor), ...predecessor.entries].map((entry) => ({
    ...entry,
    mention: predecessor.parent ? { catalogItem: entry.mention.catalogItem } : lasting(entry.mention),
  }));
}

/** A termination may name only the root. */
function endedWith(root: InstalledProduct, part: InstalledProduct): InstalledProduct {
  const ending = root.orders?.filter(({ orderItemAction }) => orderItemAction === 'delete').slice(-1) ?? [];
  const earlier = part.orders?.filter(({ productOrderId }) => productOrderId !== ending[0]?.productOrderId) ?? [];
  return {
    ...part,
    status: 'terminated',
    assumed: { ...part.assumed, terminationDate: terminationDateOf(root) },
    orders: unlessEmpty([...earlier, ...ending]),
  };
}

function isErased(entries: readonly Entry[]): true | undefined {
  const lastTime = (wanted: (entry: Entry) => unknown): number =>
    Math.max(0, ...entries.filter(wanted).map(({ fact }) => fact.noticedAt));
  const erasedAt = lastTime(({ fact }) => fact.source === 'erasure');
  // An old file that is imported again must not bring the customer back.
  const namedAt = lastTime(
    ({ fact, mention }) => fact.source !== 'import' && (mention.parties ?? mention.ofLine?.parties),
  );
  return (erasedAt > 0 && erasedAt >= namedAt) || undefined;
}

/**
 * A part that was ordered or imported without its id is no longer unnamed once another source names such a part. That
 * one then gets its catalogue item.
 */
function pairUnnamedParts(
  parts: readonly Subject[],
  lacks: readonly UnnamedPart[] = [],
): { unnamedParts?: UnnamedPart[]; catalogItems: Map<Subject, string | undefined> } {
  const catalogItems = new Map<Subject, string | undefined>();
  const unnamedParts: UnnamedPart[] = [];
  for (const part of parts) {
    const [first] = part.entries;
    if (!first || part.names.size > 0 || part.latest('status') === 'terminated') continue;
    const couldBeIt = (other: Subject): boolean =>
      first.fact.source === 'import' ||
      (other.names.size > 0 && !other.addedBy && (other.endedAt ?? Infinity) >= first.at);
    const twin = parts.find(
      (other) => other !== part && !catalogItems.has(other) && other.isPart(first.mention) && couldBeIt(other),
    );
    const { productOffering: { id: offering } = { id: '' }, catalogItem } = first.mention;
    if (twin) catalogItems.set(twin, catalogItem);
    else if (!lacks.some((lacked) => lacked.offering === offering && part.isPart({ ...first.mention, ...lacked })))
      unnamedParts.push({ offering, catalogItem });
  }
  return { unnamedParts: unlessEmpty(unnamedParts), catalogItems };
}
