import { compareText, same } from '#model';
import { keptErased } from './erasure.js';
import { factId, type Fact } from './fact.js';
import { linesOf, type FoldedLine } from './fold-line.js';
import { isLive, linesIn, type InstalledLine, type InstalledProduct } from './installed-product.js';
import { matchOffer } from './match-offer.js';
import type { LineKnowledge } from './parts.js';

/** All that is stored of some lines: every fact that bears on them, and the products that were folded from those. */
export interface Holdings {
  facts: readonly Fact[];
  products: readonly InstalledProduct[];
}

/** A fact with no mentions removes the stored fact that has its id. */
export type Revision = readonly Fact[];

export interface Revised extends Holdings {
  lines: FoldedLine[];
  /** The lines whose offer or parts this revision has changed, and whose parts now do not bear out their offer. */
  mismatched: FoldedLine[];
}

/** What is to be stored after a revision. */
export function revise(before: Holdings, revision: Revision, knowledge: LineKnowledge, now: number): Revised {
  let facts = replacing(before.facts, revision);
  let lines = linesOf(facts);
  const findings = findingsOn(lines, { facts, products: before.products }, knowledge, now);
  if (findings.length > 0 || lines.some(({ root }) => root.erased)) {
    facts = replacing(keptErased(facts, lines), findings);
    lines = linesOf(facts);
  }
  const found = new Set(findings.flatMap(({ mentions }) => mentions.map(({ id }) => id)));
  const mismatched = lines.filter(({ root }) => found.has(root.id) && root.orderedOffer && isLive(root));
  return { facts, lines, mismatched, products: lines.flatMap(({ products }) => products) };
}

function replacing(facts: readonly Fact[], revision: Revision): readonly Fact[] {
  const byId = new Map([...facts, ...revision].map((fact) => [fact.id, fact]));
  return [...byId.values()].filter(({ mentions }) => mentions.length > 0);
}

/**
 * Holds lines against the catalogue, and returns the revision that records the result. A line is judged anew only if
 * its offer or its parts differ from the stored ones, so that editing the catalogue moves no line.
 */
function findingsOn(lines: readonly FoldedLine[], held: Holdings, knowledge: LineKnowledge, now: number): Revision {
  const treesOf = (products: readonly InstalledProduct[]): Map<string, InstalledLine> =>
    new Map(linesIn(products.toSorted((a, b) => compareText(a.id, b.id))).map((line) => [line.root.id, line]));
  const [was, is] = [treesOf(held.products), treesOf(lines.flatMap(({ products }) => products))];
  const verdictOn = (line: InstalledLine | undefined): { offerId?: string; matches?: string | null } | undefined =>
    line && { offerId: (line.root.orderedOffer ?? line.root.offer)?.id, matches: matchOffer(line, knowledge) };

  const obsolete = new Map(held.facts.flatMap((fact) => (fact.source === 'catalogue' ? [[fact.id, fact]] : [])));
  const found = lines.flatMap(({ products, entries }) =>
    products.flatMap(({ id: productId }): Fact | [] => {
      const id = factId('catalogue', productId);
      const verdict = verdictOn(is.get(productId));
      const matches = verdict?.matches;
      if (!verdict || (matches === undefined && !obsolete.has(id))) return [];
      const stands = same(verdictOn(was.get(productId)), verdict);
      if (stands || matches !== undefined) obsolete.delete(id);
      if (stands || matches === undefined) return [];
      const at = entries.at(-1)?.at ?? now;
      return { id, source: 'catalogue', at, noticedAt: now, mentions: [{ id: productId, matches }] };
    }),
  );
  return [...found, ...Array.from(obsolete.values(), (fact) => ({ ...fact, mentions: [] }))];
}
