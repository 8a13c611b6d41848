import { object, objects, text, word, wordTable } from '#adapter';
import {
  ITEM_ACTIONS,
  unlessBlank,
  unlessEmpty,
  type ItemAction,
  type ItemReport,
  type JsonObject,
  type OrderItem,
  type ProductStatus,
  type TimeSlot,
} from '#model';
import type { Context } from './origin.js';
import { offeringName, readCharacteristics, readLineId, readLocation, readProduct } from './read-product.js';
import { itemState, orderState } from './states.js';
import { readTime } from './time.js';

export const itemAction = wordTable(Object.fromEntries(ITEM_ACTIONS.map((action) => [action, action])));

export const statedStatus = wordTable<ProductStatus>({
  pendingActive: 'pendingActive',
  active: 'active',
  terminated: 'terminated',
});

/** What the order's word means for the products it delivers. `closed` is only about billing, and changes none. */
const deliveredStatus = wordTable<ProductStatus>({ readyForActivation: 'pendingActive', completed: 'active' });

export function readItems(order: JsonObject, context: Context): ItemReport[] {
  const state = orderState(order.state)?.state;
  const items = objects(order.productOrderItem);
  const lines = items.filter((item) => dependsOn(item).length === 0);
  const line = lines.find((item) => itemAction(item.action) !== 'delete') ?? lines[0];
  // Until the line is delivered, the device on our own order is only the one that we named.
  const isFact = state?.state === 'completed' || context.isSellersWord('additionalOrderInformation');
  const device = isFact ? serialNumber(object(order.additionalOrderInformation)) : undefined;
  return items.flatMap((item) => readItem(item, state?.word, item === line ? device : undefined) ?? []);
}

function readItem(item: JsonObject, orderWord: string | undefined, device: string | undefined): ItemReport | undefined {
  const id = text(item.id);
  if (id === undefined) return undefined;
  const product = object(item.product);
  const action = itemAction(item.action);
  const state = itemState(item.state)?.state;
  const reliesOn = dependsOn(item);
  const ownId = text(product.id);
  // An option may repeat the id of its line, which does not make it that line.
  const lineId = reliesOn.length === 0 ? readLineId(product) : undefined;
  const offering = offeringName(item.productOffering ?? product.productOffering);
  const attributes = {
    productOffering: offering === undefined ? undefined : { id: offering },
    requestedTimeSlot: readSlot(item.requestedTimeSlot),
  };
  const location = readLocation(product);
  const installed = { id: ownId ?? lineId, place: location && [location] };
  const relationships = unlessEmpty(reliesOn.map((other) => ({ id: other, relationshipType: 'reliesOn' as const })));
  return {
    id,
    state,
    relationships,
    productId: installed.id,
    productIdIsFallback: (ownId === undefined && lineId !== undefined) || undefined,
    productStatus:
      ((state ?? 'completed') === 'completed' ? statusAfter(action, orderWord) : undefined) ??
      statedStatus(product.status),
    characteristics: unlessEmpty(readCharacteristics(product)),
    appointment: readAppointment(object(item.appointment)),
    attributes: unlessBlank(attributes),
    product: readProduct(product, device),
    item: action && {
      action,
      ...attributes,
      product: unlessBlank(installed),
      productOfferingQualificationItem: readQualification(object(item.productOfferingQualificationItem)),
      productOrderItemRelationship: relationships,
    },
  };
}

function dependsOn(item: JsonObject): string[] {
  return objects(item.productOrderItemRelationship)
    .filter((related) => word(related.relationshipType) === 'dependson')
    .flatMap((related) => text(related.id) ?? []);
}

function serialNumber({ hardwareIdType, hardwareIdValue }: JsonObject): string | undefined {
  return (word(hardwareIdType)?.includes('serial') ?? true) ? text(hardwareIdValue) : undefined;
}

function statusAfter(action: ItemAction | undefined, orderWord: string | undefined): ProductStatus | undefined {
  const status = deliveredStatus(orderWord);
  if (action === undefined) return status === 'pendingActive' ? status : undefined;
  return status && action === 'delete' ? 'terminated' : status;
}

function readAppointment(appointment: JsonObject): OrderItem['appointment'] {
  const id = text(appointment.id);
  return id === undefined
    ? undefined
    : { id, name: text(appointment.name), description: text(appointment.description) };
}

function readQualification(ref: JsonObject): OrderItem['productOfferingQualificationItem'] {
  const id = text(ref.itemId ?? ref.id);
  return id === undefined
    ? undefined
    : { id, productOfferingQualificationId: text(ref.productOfferingQualificationId) };
}

export function readSlot(slot: unknown): TimeSlot | undefined {
  const period = object(object(slot).validFor ?? slot);
  const startDateTime = readTime(period.startDateTime);
  const endDateTime = readTime(period.endDateTime);
  return startDateTime && endDateTime ? { startDateTime, endDateTime } : undefined;
}
