import type { JsonObject, OrderItem } from '#model';
import { StartError } from '#platform';
import { DIALECTS } from '../../gateway/src/adapters.js';

const ITEMS = 6;

function example(): JsonObject & { provider: string; productOrderItem: OrderItem[] } {
  for (const { name, examples } of DIALECTS) {
    const body = examples.order[0]?.body;
    const productOrderItem = body?.productOrderItem as OrderItem[];
    if (productOrderItem.length === ITEMS) return { ...body, provider: name, productOrderItem, externalId: 'UNIQUE' };
  }
  throw new StartError(`No dialect has an example of ${ITEMS} items.`);
}

/** The load generator gives each copy an id of its own in place of `UNIQUE`. */
export const ORDER = example();

export function orderOf(items: number): JsonObject {
  const [root, ...rest] = ORDER.productOrderItem;
  const extra = Array.from({ length: items - ITEMS }, (_, index) => ({ ...rest.at(-1), id: `extra-${index}` }));
  const links = [
    ...(root?.productOrderItemRelationship ?? []),
    ...extra.map(({ id }) => ({ id, relationshipType: 'bundles' })),
  ];
  return { ...ORDER, productOrderItem: [{ ...root, productOrderItemRelationship: links }, ...rest, ...extra] };
}
