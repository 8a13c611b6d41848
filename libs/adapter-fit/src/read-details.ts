import { flag, objects, text, word, type WireObject } from '#adapter';
import { same, unlessBlank, unlessEmpty, type JsonObject, type Place, type Report, type TimeSlot } from '#model';
import type { Buyer } from './buyer.js';
import { readMessages } from './codes.js';
import { ADDITIONAL_INFORMATION } from './options.js';
import type { Context } from './origin.js';
import { readSlot } from './read-items.js';
import { isAlternateAddress, readLineId, readLocation, readOfferingName } from './read-product.js';
import { readTime, wireObject } from './time.js';

/** What a seller says of an order that TMF622 v4 has no attribute for. */
export function readDetails(order: WireObject, context: Context, buyer: Buyer): JsonObject {
  const items = order.list('productOrderItem');
  const products = items.map((item) => item.object('product'));
  const alternatives = [order, ...items].flatMap((holder) => holder.entries('alternateProductOffering'));
  const names = new Set(alternatives.flatMap((offering) => readOfferingName(offering) ?? []));
  return {
    earliestOrderRetry: order.instant('earliestOrderRetry'),
    orderIsChargingRelevant: order.flag('orderIsChargingRelevant'),
    alternateProductOffering: unlessEmpty(Array.from(names, (name) => ({ id: name, name }))),
    correctedAddress: readCorrectedAddress(products, context),
    accessLineId: products.map(readLineId).find(Boolean),
    singleContract: text(findAgreement(order.raw, 'singleContract')?.businessId),
    confirmedTimeSlot: readConfirmedSlot(items),
    endUserAppointmentIsNecessary: readNeedsCustomer(items),
    productStartDate: products.map((product) => product.instant('startDate')).find(Boolean),
    productTerminationDate: products.map((product) => product.instant('terminationDate')).find(Boolean),
    // On our own order this is the losing provider's answer, and on the seller's it is ours.
    providerChangeInfo: readResponse(order.object('providerChangeInfo')),
    externalId: unlessEmpty(readOthersNumbers(order, buyer)),
    orderPostedDate: readPostedDate(order, context),
  };
}

export function findAgreement(order: JsonObject, type: string): JsonObject | undefined {
  return objects(order.agreement).find((entry) => word(entry.agreementType ?? entry.name) === word(type));
}

/** `additionalOrderInformation` as a group of options, with the attributes that FIT defines for it, as they came. */
export function readInformation(resource: WireObject): Report['options'] {
  const information = resource.object('additionalOrderInformation');
  const names = Object.keys(information.raw).filter((name) => Object.hasOwn(ADDITIONAL_INFORMATION, name));
  information.use(...names);
  const values = unlessBlank(Object.fromEntries(names.map((name) => [name, information.raw[name]])));
  return values && { additionalOrderInformation: values };
}

/** A seller proposes another address beside ours, or corrects ours in place. Only the first proposal is read. */
function readCorrectedAddress(products: readonly WireObject[], context: Context): Place | undefined {
  for (const product of products) {
    const proposed = readLocation(product, isAlternateAddress);
    if (proposed) return proposed;
  }
  return context.hasChanged('place') ? products.map((product) => readLocation(product)).find(Boolean) : undefined;
}

/** An order shows one visit. The slot of an item whose visit is at another time stays unread. */
function readConfirmedSlot(items: readonly WireObject[]): TimeSlot | undefined {
  const appointments = items.map((item) => item.object('appointment'));
  const slots = appointments.map(({ raw }) => readSlot(wireObject(raw)));
  const first = slots.find(Boolean);
  if (first) appointments.filter((_, index) => same(slots[index], first)).forEach(readSlot);
  return first;
}

/** The customer must be there if any item says so. */
function readNeedsCustomer(items: readonly WireObject[]): boolean | undefined {
  const name = 'endUserAppointmentIsNecessary';
  const isNeeded = unlessEmpty(items.flatMap(({ raw }) => flag(raw[name]) ?? []))?.includes(true);
  for (const item of items) item.expect(name, text(isNeeded));
  return isNeeded;
}

/** The numbers under which the seller or another carrier knows the order. */
function readOthersNumbers(order: WireObject, buyer: Buyer): JsonObject[] {
  return order
    .list(order.spelling('externalId', 'externalIdentifier'))
    .filter(({ raw: { id, owner } }) => text(id) && text(owner) && word(owner) !== word(buyer.carrierCode))
    .map((entry) => ({ id: entry.text('id'), owner: entry.text('owner'), type: entry.text('externalIdentifierType') }));
}

export function readResponse(info: WireObject): JsonObject | undefined {
  const approval = info.flag('approval');
  if (approval === undefined) return undefined;
  return { approval, responseReason: readMessages(info, info.spelling('responseMessage', 'responseReason')) };
}

function readPostedDate(order: WireObject, { origin }: Context): string | undefined {
  // The seller creates its record within moments of the order being posted.
  order.skip('creationDate', readTime);
  if (origin === 'seller') return order.instant(order.spelling('orderPostedDate', 'creationDate'));
  order.echo('orderPostedDate', readTime);
  return undefined;
}
