import { isObject, pointerTo, viewOrder, type Fault, type JsonObject, type Order, type TaskContent } from '#model';

/** TMF622 defines no item list on a cancellation, so CRMs invent an attribute for it. This matches the likely names. */
const ITEM_LIST = /^(product|cancel)*(Order)?Item(s|Ids?|Refs?)?$/i;

/**
 * Refuses a cancellation that lists only some items. The CRM would expect the other items to go on, but every provider
 * cancels the whole order.
 */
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
