import { groupBy, unlessEmpty, withoutGaps } from '../common/json.js';
import { latestCharacteristics, mergeCharacteristics } from '../merging/characteristics.js';
import { objectOf } from '../merging/stamped-values.js';
import { grantedEffects } from '../merging/task-effect.js';
import { allItems, type OrderItem, type Place, type Product } from '../order/content.js';
import { sentContent, type Order } from '../order/order.js';
import { endingOf, type ItemProgress } from '../order/progress.js';
import { isCancelling, isFinal, worstOf, type ItemState, type OrderState } from '../order/states.js';
import { openQuestions } from '../waiting/questions.js';
import { overlay } from './overlay.js';

/** An item as the provider holds it. */
export interface ProviderItem {
  wireId: string;
  /** The id under which the CRM sees it, alone or as part of a larger item. */
  itemId: string;
  /** What was sent or added. */
  ordered: OrderItem;
  /** The same, with what the provider has reported since. */
  current: OrderItem;
  state: ItemState;
  /** Added after the order left, by the provider or by an amendment. */
  added: boolean;
}

export function providerItems(order: Order, orderState: OrderState): ProviderItem[] {
  const { plan, progress } = order;
  const reported = new Map(progress.items?.map((item) => [item.wireId, item]));
  const asked = new Set(openQuestions(progress).map(({ value }) => value.itemId));
  const items = new Map<string, Omit<ProviderItem, 'current' | 'state'>>();

  sentContent(plan).productOrderItem.forEach((ordered, index) => {
    const link = plan.links[index];
    if (link) items.set(link.wireId, { wireId: link.wireId, itemId: link.itemId, ordered, added: false });
  });
  const removed = applyGrantedChanges(order, items);
  let taken: Set<string> | undefined;
  for (const { wireId, added } of reported.values()) {
    if (items.has(wireId)) continue;
    taken ??= new Set(allItems(plan.content.productOrderItem).map(({ id }) => id));
    const itemId = taken.has(wireId) ? `provider-${wireId}` : wireId;
    items.set(wireId, { wireId, itemId, ordered: { action: 'add', ...added?.value, id: itemId }, added: true });
  }

  const places = reportedPlaces(items, progress.items ?? []);
  return Array.from(items.values(), ({ wireId, itemId, ordered, added }) => {
    const progressed = reported.get(wireId);
    const isVoid = progressed?.final !== undefined && progressed.final === progress.status.final?.ruling?.replaced;
    const state = removed.has(wireId)
      ? 'cancelled'
      : itemState(isVoid ? undefined : progressed, orderState, asked.has(wireId));
    return {
      wireId,
      itemId,
      ordered,
      added,
      current: withPlaces(progressed ? withProgress(ordered, progressed) : ordered, places.get(wireId)),
      state,
    };
  });
}

/** The state to show for items that were sent for one purpose. Those that only give the path to a change say nothing of it. */
export function stateOfAll(items: readonly ProviderItem[]): ItemState {
  const changes = items.filter(({ ordered }) => ordered.action !== 'noChange');
  return worstOf((changes.length > 0 ? changes : items).map(({ state }) => state));
}

/** Works amendments and new time slots into `items`, and returns the wire ids of the items they removed. */
function applyGrantedChanges(order: Order, items: Map<string, Omit<ProviderItem, 'current' | 'state'>>): Set<string> {
  const removed = new Set<string>();
  for (const { productOrderItem = [], voidedSlots = [] } of grantedEffects(order)) {
    for (const held of voidedSlots.flatMap((id) => items.get(id) ?? []))
      held.ordered = { ...held.ordered, requestedTimeSlot: undefined };
    for (const change of productOrderItem) {
      const held = items.get(change.id);
      if (!held) {
        if (change.action !== 'add') continue;
        items.set(change.id, { wireId: change.id, itemId: change.id, ordered: change, added: true });
      } else if (change.action === 'delete') {
        removed.add(held.wireId);
      } else {
        const { id, action, product, ...changes } = change;
        held.ordered = { ...held.ordered, ...withoutGaps(changes) };
        if (product) {
          const { productCharacteristic = [], ...rest } = product;
          const merged = mergeCharacteristics(held.ordered.product?.productCharacteristic, productCharacteristic);
          held.ordered.product = {
            ...overlay(held.ordered.product ?? {}, withoutGaps(rest)),
            productCharacteristic: unlessEmpty(merged),
          };
        }
      }
    }
  }
  return removed;
}

function itemState(progressed: ItemProgress | undefined, orderState: OrderState, asked: boolean): ItemState {
  const ending = endingOf(progressed);
  let state = ending ?? orderState;
  if (!ending && !isFinal(orderState) && !isCancelling(orderState)) {
    state = asked ? 'pending' : (progressed?.state?.value ?? orderState);
  }
  return state === 'partial' ? 'completed' : state;
}

function withProgress(item: OrderItem, progressed: ItemProgress): OrderItem {
  const next = overlay(item, objectOf(progressed.attributes));
  // A time slot that no longer holds is stored as null. A quantity of 1 is the default, so it is not shown as news.
  next.requestedTimeSlot ??= undefined;
  if (next.quantity === 1 && item.quantity === undefined) next.quantity = undefined;
  if (progressed.appointment) {
    const { value } = progressed.appointment;
    next.appointment = value.id === item.appointment?.id ? { ...value, ...item.appointment } : value;
  }
  if (progressed.terms) next.itemTerm = progressed.terms.value;
  if (progressed.productId ?? progressed.productStatus ?? progressed.characteristics ?? progressed.product) {
    const { place, ...attributes } = objectOf(progressed.product) ?? {};
    const product: Product = overlay(item.product ?? {}, attributes);
    if (progressed.productId && !(progressed.productId.isFallback && product.id))
      product.id = progressed.productId.value;
    if (progressed.productStatus) product.status = progressed.productStatus.value;
    if (progressed.characteristics) {
      product.productCharacteristic = mergeCharacteristics(
        product.productCharacteristic,
        latestCharacteristics(progressed.characteristics),
      );
    }
    if (Object.keys(product).length > 0) next.product = product;
  }
  return next;
}

/**
 * The places that the provider reports, by the wire id of the item that is to show them, and by role. An adapter may have sent a
 * place on another item or in another role, so a reported place with the id of one that we ordered goes to that item.
 */
function reportedPlaces(
  items: ReadonlyMap<string, Pick<ProviderItem, 'wireId' | 'ordered'>>,
  reported: readonly ItemProgress[],
): Map<string, Map<string, Place>> {
  const found = new Map<string, Map<string, Place>>();
  const places = reported.flatMap(({ wireId, product }) =>
    ((objectOf(product)?.place ?? []) as Place[]).map((place) => ({ wireId, place })),
  );
  if (places.length === 0) return found;
  const ordered = [...items.values()].flatMap(
    (item) => item.ordered.product?.place?.map((place) => ({ wireId: item.wireId, place })) ?? [],
  );
  const byId = groupBy(ordered, ({ place }) => place.id ?? '');
  for (const { wireId, place } of places) {
    const alike = (place.id && byId.get(place.id)) || [];
    const here = alike.filter((each) => each.wireId === wireId);
    const home = here.find((each) => each.place.role === place.role) ?? here[0] ?? alike[0] ?? { wireId, place };
    const { role } = home.place;
    found.set(home.wireId, (found.get(home.wireId) ?? new Map<string, Place>()).set(role, { ...place, role }));
  }
  return found;
}

function withPlaces(item: OrderItem, byRole: ReadonlyMap<string, Place> | undefined): OrderItem {
  return byRole ? { ...item, product: overlay(item.product ?? {}, { place: [...byRole.values()] }) } : item;
}
