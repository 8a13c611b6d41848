import { flag, list, object, objects, text, word } from '#adapter';
import { unlessBlank, unlessEmpty, type JsonObject } from '#model';
import type { Buyer } from './buyer.js';
import { readMessages } from './codes.js';
import { ADDITIONAL_INFORMATION } from './options.js';
import type { Context } from './origin.js';
import { readSlot } from './read-items.js';
import { isAlternateAddress, offeringName, readLineId, readLocation } from './read-product.js';
import { readTime } from './time.js';

/** What a seller says of an order that TMF622 v4 has no attribute for. */
export function readDetails(order: JsonObject, context: Context, buyer: Buyer): JsonObject | undefined {
  const items = objects(order.productOrderItem);
  const products = items.map((item) => object(item.product));
  const alternatives = [order, ...items].flatMap((holder) => list(holder.alternateProductOffering));
  const names = new Set(alternatives.flatMap((offering) => offeringName(offering) ?? []));
  const visits = items.flatMap((item) => flag(item.endUserAppointmentIsNecessary) ?? []);
  const alertEnds = objects(order.productOrderJeopardyAlert).flatMap(
    (alert) => readTime(alert.estimatedAlertEndDate) ?? [],
  );
  const isSellers = context.origin === 'seller';
  // A seller proposes another address beside ours, or corrects ours in place.
  const proposed = products.map((product) => readLocation(product, isAlternateAddress));
  const corrected = context.hasChanged('place') ? products.map((product) => readLocation(product)) : [];
  const details = {
    earliestOrderRetry: readTime(order.earliestOrderRetry),
    orderIsChargingRelevant: flag(order.orderIsChargingRelevant),
    alternateProductOffering: unlessEmpty(Array.from(names, (name) => ({ id: name, name }))),
    correctedAddress: [...proposed, ...corrected].find(Boolean),
    accessLineId: products.map(readLineId).find(Boolean),
    singleContract: text(findAgreement(order, 'singleContract')?.businessId),
    confirmedTimeSlot: items.map((item) => readSlot(item.appointment)).find(Boolean),
    endUserAppointmentIsNecessary: unlessEmpty(visits)?.includes(true),
    estimatedAlertEndDate: alertEnds.sort().at(-1),
    productStartDate: products.map((product) => readTime(product.startDate)).find(Boolean),
    productTerminationDate: products.map((product) => readTime(product.terminationDate)).find(Boolean),
    // On our own order this is the losing provider's answer, and on the seller's it is ours.
    providerChangeInfo: readResponse(object(order.providerChangeInfo)),
    additionalOrderInformation: context.isSellersWord('additionalOrderInformation')
      ? readInformation(object(order.additionalOrderInformation))
      : undefined,
    externalId: unlessEmpty(othersNumbers(order, buyer)),
    orderPostedDate: isSellers ? readTime(order.orderPostedDate ?? order.creationDate) : undefined,
  };
  return unlessBlank(details);
}

export function findAgreement(order: JsonObject, type: string): JsonObject | undefined {
  return objects(order.agreement).find((entry) => word(entry.agreementType ?? entry.name) === word(type));
}

function readInformation(information: JsonObject): JsonObject | undefined {
  const known = Object.entries(information).filter(([name]) => Object.hasOwn(ADDITIONAL_INFORMATION, name));
  return known.length > 0 ? Object.fromEntries(known) : undefined;
}

/** The numbers under which the seller or another carrier knows the order. */
function othersNumbers(order: JsonObject, buyer: Buyer): JsonObject[] {
  return objects(order.externalId ?? order.externalIdentifier)
    .filter(({ id, owner }) => text(id) && text(owner) && word(owner) !== word(buyer.carrierCode))
    .map(({ id, owner, externalIdentifierType: type }) => ({ id: text(id), owner: text(owner), type: text(type) }));
}

function readResponse(info: JsonObject): JsonObject | undefined {
  const approval = flag(info.approval);
  if (approval === undefined) return undefined;
  return { approval, responseReason: readMessages(info.responseMessage ?? info.responseReason) };
}
