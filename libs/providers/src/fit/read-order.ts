import {
  isFinal,
  type Alert,
  type JsonObject,
  type Milestone,
  type Note,
  type ProviderDates,
  type Report,
} from '#model';
import { flag, list, object, objects, text, word } from '../contract/index.js';
import { readReference, type Buyer } from './buyer.js';
import { POINT_OF_NO_RETURN, readMessage, readMessages } from './codes.js';
import { buyerRole, readParties } from './parties.js';
import { FOLLOW_UP } from './questions.js';
import { offeringName, readItems, readLineId } from './read-items.js';
import { orderState, unknownState } from './states.js';
import { readTime } from './time.js';
import { hasValues, unlessEmpty } from './wire.js';

export function readOrder(body: unknown, buyer: Buyer): Report | undefined {
  const order = object(body);
  const providerOrderId = text(order.id);
  if (providerOrderId === undefined) return undefined;
  const state = orderState(order.state);
  const reference = readReference(order.externalId ?? order.externalIdentifier, buyer);
  return {
    providerOrderId,
    reference,
    state,
    reasons: readMessages(order.stateChangeMessage ?? order.stateChangeReason),
    dates: readDates(order),
    details: readDetails(order, reference !== undefined),
    items: unlessEmpty(readItems(order)),
    milestones: unlessEmpty(objects(order.productOrderMilestone).flatMap(readMilestone)),
    alerts: unlessEmpty(readAlerts(order, state !== undefined && isFinal(state.state))),
    questions: state?.word === 'readyForActivation' ? [FOLLOW_UP] : undefined,
    notes: unlessEmpty(objects(order.note).flatMap(readNote)),
    parties: unlessEmpty(readParties(order.relatedParty).filter((party) => !buyerRole(party.role))),
    concern: !state && text(order.state) ? unknownState('order', order.state) : undefined,
  };
}

function readDates(order: JsonObject): ProviderDates | undefined {
  const changes = [order, ...objects(order.stateChangeHistory)];
  const reached = (state: string): string | undefined =>
    readTime(changes.find((change) => orderState(change.state)?.word === state)?.stateChangeDate);
  const dates = {
    expectedCompletionDate: readTime(order.expectedCompletionDate),
    completionDate: readTime(order.completionDate) ?? reached('completed') ?? reached('readyForActivation'),
    cancellationDate: reached('cancelled'),
  };
  return hasValues(dates) ? dates : undefined;
}

function readDetails(order: JsonObject, ours: boolean): JsonObject | undefined {
  const items = objects(order.productOrderItem);
  const products = items.map((item) => object(item.product));
  const first = (read: (product: JsonObject) => string | undefined): string | undefined =>
    products.map(read).find(Boolean);
  const alternatives = [order, ...items].flatMap((holder) => list(holder.alternateProductOffering));
  const names = new Set(alternatives.flatMap((offering) => offeringName(offering) ?? []));
  const details = {
    earliestOrderRetry: readTime(order.earliestOrderRetry),
    orderIsChargingRelevant: flag(order.orderIsChargingRelevant),
    alternateProductOffering: unlessEmpty(Array.from(names, (name) => ({ id: name, name }))),
    accessLineId: first(readLineId),
    productStartDate: first((product) => readTime(product.startDate)),
    productTerminationDate: first((product) => readTime(product.terminationDate)),
    // On our own order this is the losing provider's answer; on the seller's it only repeats ours.
    providerChangeInfo: ours ? readResponse(object(order.providerChangeInfo)) : undefined,
  };
  return hasValues(details) ? details : undefined;
}

function readResponse(info: JsonObject): JsonObject | undefined {
  const approval = flag(info.approval);
  return approval === undefined ? undefined : { approval, responseReason: readMessages(info.responseReason) };
}

function readMilestone(milestone: JsonObject): Milestone[] {
  const said = readMessage(list(milestone.milestoneMessage ?? milestone.message)[0]);
  const noReturn = word(milestone.name) === word(POINT_OF_NO_RETURN.name) || said?.code === POINT_OF_NO_RETURN.code;
  const name = noReturn ? POINT_OF_NO_RETURN.name : (text(milestone.name) ?? said?.code);
  if (name === undefined) return [];
  return [
    { name, date: readTime(milestone.milestoneDate), code: said?.code, message: said?.text, itemId: itemOf(milestone) },
  ];
}

/** FIT has no event that closes an alert, so one lasts as long as its order. */
function readAlerts(order: JsonObject, ended: boolean): Alert[] {
  return objects(order.productOrderJeopardyAlert).map((alert) => {
    const said = readMessage(list(alert.jeopardyAlertMessage ?? alert.alertMessage ?? alert.message)[0]);
    const name = text(alert.name) ?? text(alert.jeopardyType);
    const date = readTime(alert.alertDate);
    return {
      id: text(alert.id) ?? [name ?? said?.code ?? 'jeopardy', date].filter(Boolean).join('@'),
      kind: 'jeopardy',
      status: ended ? 'closed' : 'open',
      date,
      code: said?.code ?? name,
      message: said?.text ?? text(alert.exception) ?? name,
      itemId: itemOf(alert),
    };
  });
}

function itemOf(entry: JsonObject): string | undefined {
  const [item, another] = objects(entry.productOrderItem);
  return another ? undefined : text(item?.productOrderItemId ?? item?.id);
}

function readNote(note: JsonObject): Note[] {
  const said = text(note.text);
  return said === undefined ? [] : [{ text: said, author: text(note.author), date: readTime(note.date) }];
}
