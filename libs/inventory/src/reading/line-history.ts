import { groupBy, same, type Characteristic, type JsonObject } from '#model';
import type { Fact } from '../lines/fact.js';
import { linesOf, type FoldedLine } from '../lines/fold-line.js';
import { namesOf, type InstalledProduct } from '../lines/installed-product.js';
import { documentOf } from './product-document.js';

export interface ProductChange {
  productId: string;
  attribute: string;
  from?: unknown;
  to?: unknown;
}

/** These say nothing that the history's entry does not. */
const UNLISTED = ['@type', 'provider', 'productOrderItem'];

/** A line's facts, oldest first, with only their mentions of this line. Each inventory notification is a step by itself. */
export function stepsOf({ entries }: FoldedLine): Fact[] {
  const steps = groupBy(entries.entries(), ([index, { fact }]) =>
    fact.source === 'inventory' ? String(index) : fact.id,
  );
  return Array.from(steps.values()).flatMap((step) => {
    const own = step.map(([, entry]) => entry);
    return own[0] ? { ...own[0].fact, at: own[0].at, mentions: own.map(({ mention }) => mention) } : [];
  });
}

/** How the line with the steps up to `index` differs from the line with only those before it. */
export function changesAt(steps: readonly Fact[], index: number): ProductChange[] {
  const [before = [], after = []] = [index, index + 1].map((count) =>
    linesOf(steps.slice(0, count)).flatMap(({ products }) => products),
  );
  const byId = new Map(before.map((product) => [product.id, product]));
  return after.flatMap((product) => {
    const [earlier] = namesOf(product).flatMap((name) => byId.get(name) ?? []);
    const [from, to] = [earlier ? attributesOf(earlier) : { id: product.id }, attributesOf(product)];
    return Object.keys({ ...to, ...from })
      .filter((attribute) => !UNLISTED.includes(attribute) && !same(from[attribute], to[attribute]))
      .map((attribute) => ({ productId: product.id, attribute, from: from[attribute], to: to[attribute] }));
  });
}

/** As in its document, but with each characteristic apart, and with the offerings of the parts that have no id. */
function attributesOf(product: InstalledProduct): JsonObject {
  const named = ({ name, value }: Characteristic): [string, unknown] => [`productCharacteristic.${name}`, value];
  return {
    ...documentOf('', product),
    productCharacteristic: undefined,
    ...Object.fromEntries(product.characteristics?.map(named) ?? []),
    unnamedParts: product.unnamedParts?.map(({ offering }) => offering),
  };
}
