import { flag, list, object, objects, text, word, wordTable } from '#adapter';
import { unlessEmpty, type JsonObject } from '#model';
import { readMessages } from './codes.js';
import { offeringName, readLineId, readLocation, readSlot } from './read-items.js';
import { readTime } from './time.js';
import { hasValues } from './wire.js';

const isAlternateAddress = wordTable({ alternateAddress: true });

/** What a seller says of an order that TMF622 v4 has no attribute for. */
export function readDetails(order: JsonObject, ours: boolean): JsonObject | undefined {
  const items = objects(order.productOrderItem);
  const products = items.map((item) => object(item.product));
  const alternatives = [order, ...items].flatMap((holder) => list(holder.alternateProductOffering));
  const names = new Set(alternatives.flatMap((offering) => offeringName(offering) ?? []));
  const visits = items.flatMap((item) => flag(item.endUserAppointmentIsNecessary) ?? []);
  const alertEnds = objects(order.productOrderJeopardyAlert).flatMap(
    (alert) => readTime(alert.estimatedAlertEndDate) ?? [],
  );
  const details = {
    earliestOrderRetry: readTime(order.earliestOrderRetry),
    orderIsChargingRelevant: flag(order.orderIsChargingRelevant),
    alternateProductOffering: unlessEmpty(Array.from(names, (name) => ({ id: name, name }))),
    correctedAddress: products.map((product) => readLocation(product, isAlternateAddress)).find(Boolean),
    accessLineId: products.map(readLineId).find(Boolean),
    singleContract: text(findAgreement(order, 'singleContract')?.businessId),
    confirmedTimeSlot: items.map((item) => readSlot(item.appointment)).find(Boolean),
    endUserAppointmentIsNecessary: unlessEmpty(visits)?.includes(true),
    estimatedAlertEndDate: alertEnds.sort().at(-1),
    productStartDate: products.map((product) => readTime(product.startDate)).find(Boolean),
    productTerminationDate: products.map((product) => readTime(product.terminationDate)).find(Boolean),
    // On our own order this is the losing provider's answer; on the seller's it only repeats ours.
    providerChangeInfo: ours ? readResponse(object(order.providerChangeInfo)) : undefined,
  };
  return hasValues(details) ? details : undefined;
}

export function findAgreement(order: JsonObject, type: string): JsonObject | undefined {
  return objects(order.agreement).find((entry) => word(entry.agreementType ?? entry.name) === word(type));
}

function readResponse(info: JsonObject): JsonObject | undefined {
  const approval = flag(info.approval);
  if (approval === undefined) return undefined;
  return { approval, responseReason: readMessages(info.responseMessage ?? info.responseReason) };
}
