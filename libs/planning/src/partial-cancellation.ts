import { isObject, pointerTo, viewOrder, type Fault, type JsonObject, type Order, type TaskContent } from '#model';

/** TMF622 gives a cancellation no items, so CRMs make up a place for them. */
const ITEM_LIST = /^(product|cancel)*(Order)?Item(s|Ids?|Refs?)?$/i;

/** Every provider cancels a whole order. A CRM that lists only some of its items expects the others to go on. */
export function partialCancellationFaults(content: TaskContent, order: Order): Fault[] {
  const lists = [...listsIn({ ...content }, ''), ...listsIn({ ...content.productOrder }, '/productOrder')];
  return lists.flatMap(({ path, ids }) => {
    const items = viewOrder(order).productOrderItem;
    const own = items.filter(({ id }) => order.plan.content.productOrderItem.some((item) => item.id === id));
    const left = (own.length > 0 ? own : items).filter(({ id, state }) => state !== 'cancelled' && !ids.includes(id));
    if (left.length === 0) return [];
    const itemIds = left.slice(0, 10).map(({ id }) => id);
    const named = itemIds.map((id) => `"${id}"`);
    const message = `A cancellation ends the whole order, and this list leaves out item ${named.join(', ')}. To cancel it all, send no list. To drop an item, post a changeProductOrder of kind "amend" where the provider has one, or cancel and order again.`;
    return { path, code: 'partialCancellation', params: { itemIds }, message };
  });
}

function listsIn(holder: JsonObject, at: string): { path: string; ids: string[] }[] {
  return Object.entries(holder).flatMap(([name, value]) => {
    const entries = ITEM_LIST.test(name) ? [value].flat().filter((entry) => entry !== '') : [];
    return entries.length > 0 ? { path: pointerTo(at, name), ids: entries.map(idOf) } : [];
  });
}

function idOf(entry: unknown): string {
  const id = isObject(entry) ? (entry.productOrderItemId ?? entry.orderItemId ?? entry.itemId ?? entry.id) : entry;
  return typeof id === 'string' || typeof id === 'number' ? String(id) : '';
}
