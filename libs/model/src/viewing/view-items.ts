import { extend, groupBy, same, unlessEmpty, withoutGaps } from '../common/json.js';
import { counterpartIn, mergeCharacteristics, sameValue } from '../merging/characteristics.js';
import type { Characteristic, OrderItem, Product } from '../order/content.js';
import type { Order } from '../order/order.js';
import type { ItemState } from '../order/states.js';
import { overlay } from './overlay.js';
import type { PartyNamer } from './parties.js';
import { stateOfAll, type ProviderItem } from './provider-items.js';

export interface ItemView extends OrderItem {
  state: ItemState;
  productOrderItem?: ItemView[];
}

/** The CRM's own items with the provider's reports rolled up into them, then the items added since. */
export function viewItems(order: Order, items: readonly ProviderItem[], nameParties: PartyNamer): ItemView[] {
  const parts = groupBy(items, ({ itemId }) => itemId);
  const itemIds = new Map(items.map(({ wireId, itemId }) => [wireId, itemId]));

  const built = new Set(order.plan.lines?.map(({ itemId }) => itemId));
  const sent = new Map(
    order.plan.links.map(({ wireId }, index) => [wireId, order.plan.expanded?.productOrderItem[index]]),
  );

  const withParties = (view: ItemView): ItemView =>
    view.product?.relatedParty
      ? { ...view, product: { ...view.product, relatedParty: nameParties(view.product.relatedParty) } }
      : view;
  const own = (item: OrderItem): ItemView => {
    const mine = parts.get(item.id) ?? [];
    const current =
      built.has(item.id) || mine.length > 1
        ? rollUp(asAmended(item, order), mine, sent)
        : asWritten(item, mine[0]?.current);
    const state = stateOfAll(mine);
    return withParties(extend(current, { state, productOrderItem: item.productOrderItem?.map(own) }));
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

/** An item with the offer, parameters and options that granted amendments gave it. Those names are not in what was sent. */
function asAmended(item: OrderItem, { progress }: Order): OrderItem {
  return progress.tasks.reduce((amended, { state, content, expanded }) => {
    const given = content.productOrderItem?.find(({ id, action }) => id === item.id && action === 'modify');
    if (state !== 'done' || !expanded || !given) return amended;
    const sent = expanded.find(({ id }) => id === item.id);
    const offer = given.productOffering?.id === sent?.productOffering?.id ? undefined : given.productOffering;
    const sentAs = counterpartIn(sent?.product?.productCharacteristic);
    const settings = given.product?.productCharacteristic?.filter((each) => !sentAs(each)) ?? [];
    const productCharacteristic = mergeCharacteristics(amended.product?.productCharacteristic, settings);
    const product = settings.length > 0 ? { ...amended.product, productCharacteristic } : amended.product;
    return extend(amended, { productOffering: offer ?? amended.productOffering, product });
  }, item);
}

/** An item that went as one, in the shape that the CRM gave it. Flattening may have moved its offering and added links. */
function asWritten(item: OrderItem, current = item): OrderItem {
  if (current === item) return item;
  const { productOrderItemRelationship } = item;
  if (item.productOffering ?? !item.product?.productOffering) return extend(current, { productOrderItemRelationship });
  const product = extend(current.product ?? {}, { productOffering: current.productOffering });
  return extend(current, { productOffering: undefined, product, productOrderItemRelationship });
}

/**
 * An item that the gateway built of several. The first part stands for the whole. The CRM sees what the provider has
 * added to or changed in what we sent, and under `product.product` each part that has been delivered, changed or failed.
 */
function rollUp(
  item: OrderItem,
  parts: readonly ProviderItem[],
  sent: ReadonlyMap<string, OrderItem | undefined>,
): OrderItem {
  const live = parts.filter(({ state }) => state !== 'cancelled');
  const main = live[0] ?? parts[0];
  const changes = new Map(parts.map((part) => [part, changesIn(part.current, sent.get(part.wireId))]));
  let next: OrderItem = { ...item };
  let product: Product = { ...item.product };
  const found = new Map<string, Characteristic>();
  for (const part of (live.length > 0 ? live : parts).toReversed()) {
    const { productCharacteristic = [], place, ...own } = changes.get(part)?.product ?? {};
    const { appointment, requestedTimeSlot, itemTerm, billingAccount } = changes.get(part) ?? {};
    next = overlay(next, withoutGaps({ appointment, requestedTimeSlot, itemTerm, billingAccount }));
    product = overlay(product, withoutGaps({ place, ...(part === main && own) }));
    for (const characteristic of productCharacteristic) found.set(characteristic.name, characteristic);
  }
  const hasLostSlot = ({ wireId, current }: ProviderItem): boolean =>
    sent.get(wireId)?.requestedTimeSlot !== undefined && !current.requestedTimeSlot;
  if (live.some(hasLostSlot) && next.requestedTimeSlot === item.requestedTimeSlot) next.requestedTimeSlot = undefined;
  if (main && main.current.quantity !== sent.get(main.wireId)?.quantity) next.quantity = main.current.quantity;
  for (const name of ['itemPrice', 'itemTotalPrice'] as const) {
    const prices = live.flatMap((part) => changes.get(part)?.[name] ?? []);
    if (prices.length > 0) next[name] = prices;
  }
  const id = item.product?.id ?? main?.current.product?.id;
  if (id !== undefined) product.id = id;
  // The item's own offering is our offer, so a line that the provider moved to another of its own shows that here.
  if (main && main.current.productOffering?.id !== sent.get(main.wireId)?.productOffering?.id)
    product.productOffering = main.current.productOffering;
  if (found.size > 0)
    product.productCharacteristic = mergeCharacteristics(item.product?.productCharacteristic, [...found.values()]);
  const bundled = live.slice(1).flatMap((part) => {
    const { product: said = {}, productOffering, quantity } = changes.get(part) ?? {};
    // A product has no quantity of its own.
    const counted = quantity === undefined ? [] : [{ name: 'quantity', value: quantity }];
    const productCharacteristic = unlessEmpty([...(said.productCharacteristic ?? []), ...counted]);
    const changed = withoutGaps({ ...said, productCharacteristic });
    const own = part.current.product?.id;
    if (part.state === 'failed' || part.state === 'rejected')
      return {
        ...changed,
        id: own,
        productOffering: part.current.productOffering,
        // It is the change that has failed. A product that was in service before is so still.
        status: part.ordered.action === 'add' ? 'cancelled' : said.status,
        description: `The provider reports this part as ${part.state}.`,
      };
    return own === undefined && !productOffering && Object.keys(changed).length === 0
      ? []
      : { ...changed, id: own, productOffering: part.current.productOffering };
  });
  if (bundled.length > 0) product.product = bundled;
  if (Object.keys(product).length > 0) next.product = product;
  return next;
}

/** The attributes of an item, and of its product, that are not as we sent them. */
function changesIn(current: OrderItem, sent: OrderItem | undefined): Partial<OrderItem> {
  if (current === sent) return {};
  const differing = <T extends object>(now: T, was: T | undefined): Partial<T> =>
    Object.fromEntries(
      Object.entries(now).filter(([name, value]) => !same(value, was?.[name as keyof T])),
    ) as Partial<T>;
  const { productCharacteristic = [], ...product } = current.product ?? {};
  const sentAs = counterpartIn(sent?.product?.productCharacteristic);
  const changed = productCharacteristic.filter((each) => !sameValue(each.value, sentAs(each)?.value));
  return {
    ...differing(current, sent),
    product: withoutGaps({
      ...differing<Product>(product, sent?.product),
      productCharacteristic: unlessEmpty(changed),
    }),
  };
}
