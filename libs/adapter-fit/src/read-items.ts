import { object, readEach, text, word, wordTable, type WireObject } from '#adapter';
import {
  ITEM_ACTIONS,
  unlessBlank,
  unlessEmpty,
  type ItemAction,
  type ItemReport,
  type JsonObject,
  type OrderItem,
  type ProductStatus,
  type Ref,
  type TimeSlot,
} from '#model';
import type { Context } from './origin.js';
import { lineIdIn, readCharacteristics, readLocation, readOfferingName, readProduct } from './read-product.js';
import { itemState, orderState } from './states.js';
import { readTime } from './time.js';

const itemAction = wordTable(Object.fromEntries(ITEM_ACTIONS.map((action) => [action, action])));

const isDependency = wordTable<true>({ dependsOn: true });

const statedStatus = wordTable<ProductStatus>({
  pendingActive: 'pendingActive',
  active: 'active',
  terminated: 'terminated',
});

/** The product status that each FIT order state implies. `closed` concerns only billing, so it implies none. */
const deliveredStatus = wordTable<ProductStatus>({ readyForActivation: 'pendingActive', completed: 'active' });

export function readItems(order: WireObject, context: Context): ItemReport[] {
  const state = orderState(order.raw.state)?.state;
  const items = order.list('productOrderItem');
  const lines = items.filter((item) => readDependencies(item).length === 0);
  const line = lines.find(({ raw }) => itemAction(raw.action) !== 'delete') ?? lines[0];
  // Until delivery, the device on an order that we placed only repeats our request, so ignore its serial number.
  const isFact = state?.state === 'completed' || context.isSellersWord('additionalOrderInformation');
  const device = isFact ? serialNumber(object(order.raw.additionalOrderInformation)) : undefined;
  return readEach(items, (item) => readItem(item, state?.word, item === line ? device : undefined));
}

function readItem(item: WireObject, orderWord: string | undefined, device: string | undefined): ItemReport | undefined {
  const id = item.text('id');
  if (id === undefined) return undefined;
  const product = item.object('product');
  const action = item.read('action', itemAction);
  const state = item.state('state', itemState);
  const reliesOn = readDependencies(item);
  const characteristics = readCharacteristics(product);
  const ownId = product.text('id');
  // An option's item may repeat the line's id. Only an item that depends on no other is the line itself.
  const lineId = reliesOn.length === 0 ? lineIdIn(characteristics) : undefined;
  const attributes = {
    productOffering: readOffering(item, product),
    requestedTimeSlot: readSlot(item.object('requestedTimeSlot')),
  };
  const delivered = (state ?? 'completed') === 'completed' ? statusAfter(action, orderWord) : undefined;
  product.expect('status', delivered);
  const location = readLocation(product);
  const installed = { id: ownId ?? lineId, place: location && [location] };
  const relationships = unlessEmpty(reliesOn.map((other) => ({ id: other, relationshipType: 'reliesOn' as const })));
  return {
    id,
    state,
    relationships,
    productId: installed.id,
    productIdIsFallback: (ownId === undefined && lineId !== undefined) || undefined,
    productStatus: delivered ?? product.read('status', statedStatus),
    characteristics: unlessEmpty(characteristics),
    appointment: readAppointment(item.object('appointment')),
    attributes: unlessBlank(attributes),
    product: readProduct(product, device),
    item: action && {
      action,
      ...attributes,
      product: unlessBlank(installed),
      productOfferingQualificationItem: readQualification(item.object('productOfferingQualificationItem')),
      productOrderItemRelationship: relationships,
    },
  };
}

/** The offering may be on the item, its product or both. If they differ, the product's goes to `unmapped`. */
function readOffering(item: WireObject, product: WireObject): Ref | undefined {
  const [ofProduct] = product.entries('productOffering');
  const [offering = ofProduct] = item.entries('productOffering');
  const id = offering && readOfferingName(offering);
  ofProduct?.expect('name', id);
  ofProduct?.expect('id', id);
  return id === undefined ? undefined : { id };
}

/** The ids of the items that this one depends on. FIT has no other kind of relationship. */
function readDependencies(item: WireObject): string[] {
  return readEach(
    item.list('productOrderItemRelationship'),
    (related) => related.read('relationshipType', isDependency) && related.text('id'),
  );
}

function serialNumber({ hardwareIdType, hardwareIdValue }: JsonObject): string | undefined {
  return (word(hardwareIdType)?.includes('serial') ?? true) ? text(hardwareIdValue) : undefined;
}

function statusAfter(action: ItemAction | undefined, orderWord: string | undefined): ProductStatus | undefined {
  const status = deliveredStatus(orderWord);
  if (action === undefined) return status === 'pendingActive' ? status : undefined;
  return status && action === 'delete' ? 'terminated' : status;
}

function readAppointment(appointment: WireObject): OrderItem['appointment'] {
  const id = appointment.text('id');
  if (id === undefined) return undefined;
  return { id, name: appointment.text('name'), description: appointment.text('description') };
}

function readQualification(ref: WireObject): OrderItem['productOfferingQualificationItem'] {
  const id = ref.text('itemId') ?? ref.text('id');
  if (id === undefined) return undefined;
  return { id, productOfferingQualificationId: ref.text('productOfferingQualificationId') };
}

/** A slot needs both a start and an end. If only one is given, it goes to `unmapped`. */
export function readSlot(slot: WireObject): TimeSlot | undefined {
  const period = slot.objectOrSelf('validFor');
  const startDateTime = readTime(period.raw.startDateTime);
  const endDateTime = readTime(period.raw.endDateTime);
  if (!startDateTime || !endDateTime) return undefined;
  period.use('startDateTime', 'endDateTime');
  return { startDateTime, endDateTime };
}
