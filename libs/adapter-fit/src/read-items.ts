import { object, objects, text, word, wordTable } from '#adapter';
import {
  ITEM_ACTIONS,
  unlessEmpty,
  type Characteristic,
  type ItemAction,
  type ItemReport,
  type JsonObject,
  type Place,
  type ProductStatus,
  type TimeSlot,
} from '#model';
import { isLocationA, lineAttribute } from './product.js';
import { itemState } from './states.js';
import { readTime } from './time.js';
import { hasValues } from './wire.js';

const itemAction = wordTable(Object.fromEntries(ITEM_ACTIONS.map((action) => [action, action])));

const statedStatus = wordTable<ProductStatus>({
  pendingActive: 'pendingActive',
  active: 'active',
  terminated: 'terminated',
});

/** What the order's word means for the products it delivers. `closed` is only about billing, and changes none. */
const deliveredStatus = wordTable<ProductStatus>({ readyForActivation: 'pendingActive', completed: 'active' });

export function readItems(order: JsonObject): ItemReport[] {
  return objects(order.productOrderItem).flatMap((item) => readItem(item, order.state) ?? []);
}

function readItem(item: JsonObject, orderWord: unknown): ItemReport | undefined {
  const id = text(item.id);
  if (id === undefined) return undefined;
  const product = object(item.product);
  const action = itemAction(item.action);
  const state = itemState(item.state);
  const reliesOn = objects(item.productOrderItemRelationship)
    .filter((related) => word(related.relationshipType) === 'dependson')
    .flatMap((related) => text(related.id) ?? []);
  // An option may repeat the id of its line, which does not make it that line.
  const productId = text(product.id) ?? (reliesOn.length === 0 ? readLineId(product) : undefined);
  const offering = offeringName(item.productOffering ?? product.productOffering);
  const location = readLocation(product);
  const appointmentId = text(object(item.appointment).id);
  const installed = { id: productId, place: location && [location] };
  return {
    id,
    state,
    productId,
    productStatus:
      ((state ?? 'completed') === 'completed' ? statusAfter(action, orderWord) : undefined) ??
      statedStatus(product.status),
    characteristics: unlessEmpty(readCharacteristics(product)),
    appointment: appointmentId === undefined ? undefined : { id: appointmentId },
    item: action && {
      action,
      productOffering: offering === undefined ? undefined : { id: offering },
      product: hasValues(installed) ? installed : undefined,
      requestedTimeSlot: readSlot(item.requestedTimeSlot),
      productOrderItemRelationship: unlessEmpty(reliesOn.map((other) => ({ id: other, relationshipType: 'reliesOn' }))),
    },
  };
}

function statusAfter(action: ItemAction | undefined, orderWord: unknown): ProductStatus | undefined {
  const status = deliveredStatus(orderWord);
  if (action === undefined) return status === 'pendingActive' ? status : undefined;
  return status && action === 'delete' ? 'terminated' : status;
}

export function offeringName(offering: unknown): string | undefined {
  return text(object(offering).name) ?? text(object(offering).id) ?? text(offering);
}

export function readLineId(product: JsonObject): string | undefined {
  return text(readCharacteristics(product).find(({ name }) => name === 'accessLineId')?.value);
}

function readCharacteristics(product: JsonObject): Characteristic[] {
  const attributes = Object.entries(product).flatMap(([key, raw]) => {
    const name = lineAttribute(key);
    const value = name && text(raw);
    return name && value ? [{ name, value }] : [];
  });
  const listed = objects(product.productCharacteristic).flatMap(({ id, name: raw, value }) => {
    const name = lineAttribute(raw) ?? text(raw);
    return name && value !== undefined && value !== null ? [{ id: text(id), name, value }] : [];
  });
  return [...attributes, ...listed];
}

export function readLocation(product: JsonObject, hasRole = isLocationA): Place | undefined {
  const place = object(objects(product.relatedPlace ?? product.place).find(({ role }) => hasRole(role))?.place);
  const [inside] = objects(place.geographicSubAddress);
  const address = {
    id: text(place.id),
    city: text(place.city),
    locality: text(place.locality),
    postcode: text(place.postcode),
    streetName: text(place.streetName),
    streetNr: text(place.streetNr),
    streetNrSuffix: text(place.streetNrSuffix),
    building: text(inside?.buildingName),
  };
  return hasValues(address) ? { role: 'installationAddress', country: 'DE', ...address } : undefined;
}

export function readSlot(slot: unknown): TimeSlot | undefined {
  const period = object(object(slot).validFor ?? slot);
  const startDateTime = readTime(period.startDateTime);
  const endDateTime = readTime(period.endDateTime);
  return startDateTime && endDateTime ? { startDateTime, endDateTime } : undefined;
}
