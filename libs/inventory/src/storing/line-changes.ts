import { distinct, same, sitesOf } from '#model';
import type { Fact } from '../lines/fact.js';
import { isLive, linesIn, type InstalledLine, type InstalledProduct } from '../lines/installed-product.js';
import { isWholeLine, type LineKnowledge } from '../lines/parts.js';
import type { Holdings } from '../lines/revise.js';
import { lineEvents, type LineEvent } from './line-events.js';

interface Difference<Row> {
  saved: Row[];
  deleted: Row[];
}

export interface Site {
  site: string;
  productId: string;
}

/** What must be written to get from some holdings to others. */
export interface LineChanges {
  facts: Difference<Fact>;
  products: Difference<InstalledProduct>;
  sites: Difference<Site>;
  events: LineEvent[];
}

export function changesBetween(
  provider: string,
  before: Holdings,
  after: Holdings,
  knowledge: LineKnowledge,
): LineChanges {
  const products = difference(before.products, after.products, ({ id }) => id);
  const isLine = (line: InstalledLine): boolean => isWholeLine(line.root, knowledge);
  const [was = [], is = []] = [before, after].map((holdings) => linesIn(holdings.products).filter(isLine));
  return {
    facts: difference(before.facts, after.facts, ({ id }) => id),
    products,
    sites: difference(sitesIn(was), sitesIn(is), ({ site, productId }) => `${site} ${productId}`),
    events: products.saved.length + products.deleted.length > 0 ? lineEvents(provider, was, is) : [],
  };
}

function difference<Row>(before: readonly Row[], after: readonly Row[], keyOf: (row: Row) => string): Difference<Row> {
  const held = new Map(before.map((row) => [keyOf(row), row]));
  const kept = new Set(after.map(keyOf));
  return {
    saved: after.filter((row) => !same(held.get(keyOf(row)), row)),
    deleted: before.filter((row) => !kept.has(keyOf(row))),
  };
}

function sitesIn(lines: readonly InstalledLine[]): Site[] {
  return lines.flatMap(({ root }) =>
    distinct(isLive(root) ? (root.place ?? []).flatMap(sitesOf) : []).map((site) => ({ site, productId: root.id })),
  );
}
