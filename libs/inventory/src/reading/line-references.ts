import type { LineRules } from '#adapter';
import {
  allItems,
  distinct,
  providerItems,
  viewOrder,
  type Characteristic,
  type Order,
  type OrderContent,
  type Product,
} from '#model';
import type { InstalledProduct } from '../lines/installed-product.js';

// A provider may end a line by a reference that is no product's id, such as the number of its contract.

export interface Reference {
  name: string;
  value: string;
}

function referencesIn({ productCharacteristic = [], agreement = [] }: Product): Reference[] {
  return [
    ...productCharacteristic.flatMap(({ name, value }) => (typeof value === 'string' ? { name, value } : [])),
    ...agreement.map(({ name = '', id }) => ({ name, value: id })),
  ];
}

/** The texts of those characteristics that have one of these names. */
export function valuesOf(names: readonly string[] = [], characteristics: readonly Characteristic[] = []): string[] {
  return characteristics.flatMap(({ name, value }) => (names.includes(name) && typeof value === 'string' ? value : []));
}

/** For each item that deletes a product which neither it nor its plan names, the reference that stands for its line. */
export function referencesOf(
  order: Order,
  { referencedBy = [] }: Pick<LineRules, 'referencedBy'>,
): (Reference & { wireId: string })[] {
  if (order.plan.orderType !== 'terminate') return [];
  const planned = new Set(order.plan.links.flatMap(({ wireId, productId }) => (productId ? wireId : [])));
  const unnamed = providerItems(order, 'completed').filter(
    ({ wireId, current }) => current.action === 'delete' && !current.product?.id && !planned.has(wireId),
  );
  if (unnamed.length === 0) return [];
  const { agreement } = viewOrder(order);
  return unnamed.flatMap(({ wireId, current }, index) => {
    const given = referencesIn({ ...current.product, agreement: index === 0 ? agreement : [] });
    const reference = given.find(({ name }) => referencedBy.includes(name));
    return reference ? { ...reference, wireId } : [];
  });
}

/** The names, such as FIT's line id, by which an order's items mean a live line beside their products' ids. */
export function lineNamesIn(content: OrderContent, rules: Pick<LineRules, 'lineNamesOf'>): string[] {
  const onLine = allItems(content.productOrderItem).filter(
    ({ action }) => action !== 'add' || content.orderType === 'change',
  );
  return distinct(onLine.flatMap((item) => rules.lineNamesOf?.(item, content) ?? []));
}

/** The references that a line's root has, of the kinds that its provider finds lines by. */
export function referencesOfLine(
  { characteristics, attributes }: InstalledProduct,
  { referencedBy = [] }: Pick<LineRules, 'referencedBy'>,
): Reference[] {
  const all = referencesIn({ productCharacteristic: characteristics, agreement: attributes?.agreement });
  return all.filter(({ name }) => referencedBy.includes(name));
}
