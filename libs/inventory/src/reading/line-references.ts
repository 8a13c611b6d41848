import type { LineRules } from '#adapter';
import { providerItems, sentContent, viewOrder, type Order, type Product } from '#model';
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

/** For each item that deletes a product without naming it, the reference that stands for its line. */
export function referencesOf(
  order: Order,
  { referencedBy = [] }: Pick<LineRules, 'referencedBy'>,
): (Reference & { wireId: string })[] {
  if (order.plan.orderType !== 'terminate') return [];
  const unnamed = providerItems(order, 'completed').filter(
    ({ current }) => current.action === 'delete' && !current.product?.id,
  );
  if (unnamed.length === 0) return [];
  const { agreement } = viewOrder(order);
  return unnamed.flatMap(({ wireId, current }, index) => {
    const given = referencesIn({ ...current.product, agreement: index === 0 ? agreement : [] });
    const reference = given.find(({ name }) => referencedBy.includes(name));
    return reference ? { ...reference, wireId } : [];
  });
}

/** The values, such as FIT's line id, by which the order's items identify an installed product without giving its id. */
export function identifiersOf({ plan }: Order, { identifiedBy = [] }: Pick<LineRules, 'identifiedBy'>): string[] {
  return sentContent(plan)
    .productOrderItem.flatMap(({ action, product }) =>
      action !== 'add' && product && !product.id ? referencesIn(product) : [],
    )
    .flatMap(({ name, value }) => (identifiedBy.includes(name) ? value : []));
}

/** The references that a line's root has, of the kinds that its provider finds lines by. */
export function referencesOfLine(
  { characteristics, attributes }: InstalledProduct,
  { referencedBy = [] }: Pick<LineRules, 'referencedBy'>,
): Reference[] {
  const all = referencesIn({ productCharacteristic: characteristics, agreement: attributes?.agreement });
  return all.filter(({ name }) => referencedBy.includes(name));
}
