import { counterpartIn, mergeCharacteristics } from './characteristics.js';
import type { Characteristic, OrderItem } from './content.js';
import { groupBy } from './json.js';
import type { Order } from './order.js';
import type { PartyNamer } from './parties.js';
import type { ProviderItem } from './provider-items.js';
import { worstOf, type ItemState } from './states.js';

export interface ItemView extends OrderItem {
  state: ItemState;
  productOrderItem?: ItemView[];
}

/** The CRM's own items with the provider's reports rolled up into them, then the items added since. */
export function viewItems(order: Order, items: readonly ProviderItem[], nameParties: PartyNamer): ItemView[] {
  const parts = groupBy(items, ({ itemId }) => itemId);
  const itemIds = new Map(items.map(({ wireId, itemId }) => [wireId, itemId]));

  const withParties = (view: ItemView): ItemView =>
    view.product?.relatedParty
      ? { ...view, product: { ...view.product, relatedParty: nameParties(view.product.relatedParty) } }
      : view;
  const own = (item: OrderItem): ItemView => {
    const mine = parts.get(item.id) ?? [];
    const current = order.plan.expanded ? rollUp(item, mine) : (mine[0]?.current ?? item);
    const state = worstOf(mine.map(({ state }) => state));
    // In Node 20, a spread that is followed by new attributes is several times slower, and this runs for every item.
    return withParties(Object.assign({}, current, { state, productOrderItem: item.productOrderItem?.map(own) }));
  };
  const added = ({ current, state }: ProviderItem): ItemView =>
    withParties({
      ...current,
      state,
      productOrderItem: undefined,
      productOrderItemRelationship: current.productOrderItemRelationship?.map((relationship) => ({
        ...relationship,
        id: itemIds.get(relationship.id) ?? relationship.id,
      })),
    });

  const additions = items.filter((item) => item.added).map(added);
  // An order that the provider opened has a placeholder only until its real items are known.
  if (order.origin === 'provider' && additions.length > 0) return additions;
  return [...order.plan.content.productOrderItem.map(own), ...additions];
}

/** The first part stands for the whole. Of the provider's characteristics, the CRM sees those we did not send. */
function rollUp(item: OrderItem, parts: readonly ProviderItem[]): OrderItem {
  const main = parts.find(({ state }) => state !== 'cancelled')?.current ?? parts[0]?.current;
  const found = new Map<string, Characteristic>();
  for (const { ordered, current } of parts.filter((part) => part.current !== part.ordered)) {
    const sent = counterpartIn(ordered.product?.productCharacteristic);
    for (const characteristic of current.product?.productCharacteristic ?? []) {
      if (!sent(characteristic) && !found.has(characteristic.name)) found.set(characteristic.name, characteristic);
    }
  }
  const next = { ...item };
  const id = item.product?.id ?? main?.product?.id;
  if (id !== undefined) next.product = { ...item.product, id, status: main?.product?.status ?? item.product?.status };
  if (found.size > 0) {
    const productCharacteristic = mergeCharacteristics(item.product?.productCharacteristic, [...found.values()]);
    next.product = { ...next.product, productCharacteristic };
  }
  for (const { current } of parts.toReversed()) {
    if (current.appointment && item.appointment) next.appointment = current.appointment;
    if (current.requestedTimeSlot && item.requestedTimeSlot) next.requestedTimeSlot = current.requestedTimeSlot;
    if (current.itemTerm) next.itemTerm = current.itemTerm;
  }
  return next;
}
