import { object, objects, readNote, text, unmappedIn, word } from '#adapter';
import {
  isFinal,
  unlessBlank,
  unlessEmpty,
  type Alert,
  type JsonObject,
  type Milestone,
  type Party,
  type ProviderDates,
  type Report,
} from '#model';
import { readReference, type Buyer } from './buyer.js';
import { MEANING, POINT_OF_NO_RETURN, readMessages } from './codes.js';
import { KNOWN } from './known-paths.js';
import { contextOf, originOf, type Context } from './origin.js';
import { buyerRole, readParties } from './parties.js';
import { APPROVAL, FOLLOW_UP, showsAnswer } from './questions.js';
import { readAttributes, readDocuments, readRelatedOrders } from './read-attributes.js';
import { readDetails } from './read-details.js';
import { readItems } from './read-items.js';
import { orderState, unknownState } from './states.js';
import { readTime, ZONE } from './time.js';

/** `changedPaths` are the attributes that an event says the seller has changed. */
export function readOrder(body: unknown, buyer: Buyer, changedPaths: readonly string[] = []): Report | undefined {
  const order = object(body);
  const providerOrderId = text(order.id);
  if (providerOrderId === undefined) return undefined;
  const { state } = orderState(order.state) ?? {};
  const reference = readReference(order, buyer);
  const context = contextOf(originOf(order, reference), changedPaths);
  const meaning = state && (state.state === 'completed' ? MEANING.onClosing : MEANING.beforeDelivery);
  const reasons = readMessages(order.stateChangeMessage ?? order.stateChangeReason, meaning);
  const parties = readParties(order.relatedParty);
  return {
    providerOrderId,
    reference,
    state,
    reasons,
    dates: readDates(order),
    attributes: readAttributes(order, context, buyer, state?.state === 'cancelled' ? reasons?.[0]?.text : undefined),
    documents: unlessEmpty(readDocuments(order)),
    relatedOrders: unlessEmpty(readRelatedOrders(order)),
    details: readDetails(order, context, buyer),
    unmapped: unmappedIn(order, KNOWN.order),
    items: unlessEmpty(readItems(order, context)),
    milestones: unlessEmpty(objects(order.productOrderMilestone).flatMap(readMilestone)),
    alerts: unlessEmpty(readAlerts(order, state !== undefined && isFinal(state.state))),
    questions: state?.word === 'readyForActivation' ? [FOLLOW_UP] : undefined,
    settled: showsAnswer(order) ? [APPROVAL] : undefined,
    notes: unlessEmpty(objects(order.note).flatMap((note) => readNote(note, ZONE) ?? [])),
    parties: unlessEmpty(parties.filter((party) => isWorthShowing(party, context))),
    echoedParties: unlessEmpty(parties.filter(({ role }) => buyerRole(role))),
    remark: !state && text(order.state) ? unknownState('order', order.state) : undefined,
  };
}

/** The people on our own order come back with less than we know of them, and the buyer's contact is always our own. */
function isWorthShowing({ role }: Party, { origin }: Context): boolean {
  if (origin === 'seller' || !buyerRole(role)) return true;
  return origin === 'unknown' && role !== 'orderContact';
}

function readDates(order: JsonObject): ProviderDates | undefined {
  const changes = [order, ...objects(order.stateChangeHistory)];
  const reached = (state: string): string | undefined =>
    readTime(changes.find((change) => orderState(change.state)?.state.word === state)?.stateChangeDate);
  const dates = {
    requestedCompletionDate: readTime(order.requestedCompletionDate),
    expectedCompletionDate: readTime(order.expectedCompletionDate),
    completionDate: readTime(order.completionDate) ?? reached('completed') ?? reached('readyForActivation'),
    cancellationDate: reached('cancelled'),
    respondTime: readTime(object(order.providerChangeInfo).respondTime),
  };
  return unlessBlank(dates);
}

/** A milestone with several messages is shown once for each. */
function readMilestone(milestone: JsonObject): Milestone[] {
  const messages = readMessages(milestone.milestoneMessage ?? milestone.message, MEANING.beforeDelivery) ?? [{}];
  const date = readTime(milestone.milestoneDate);
  return messages.flatMap(({ code, text: message }) => {
    const noReturn = word(milestone.name) === word(POINT_OF_NO_RETURN.name) || code === POINT_OF_NO_RETURN.code;
    const name = noReturn ? POINT_OF_NO_RETURN.name : (text(milestone.name) ?? code);
    return name === undefined ? [] : [{ name, date, code, message, itemId: itemOf(milestone) }];
  });
}

/** FIT has no event that closes an alert, so one lasts as long as its order. */
function readAlerts(order: JsonObject, ended: boolean): Alert[] {
  return objects(order.productOrderJeopardyAlert).map((alert) => {
    const [said, ...others] = readMessages(alert.jeopardyAlertMessage ?? alert.message, MEANING.beforeDelivery) ?? [];
    const words = [said?.text, ...others.map((other) => [other.code, other.text].filter(Boolean).join(': '))];
    const name = text(alert.name) ?? text(alert.jeopardyType);
    const date = readTime(alert.alertDate);
    return {
      id: text(alert.id) ?? [name ?? said?.code ?? 'jeopardy', date].filter(Boolean).join('@'),
      kind: 'jeopardy',
      status: ended ? 'closed' : 'open',
      date,
      code: said?.code ?? name,
      message: text(words.filter(Boolean).join('; ')) ?? text(alert.exception) ?? name,
      itemId: itemOf(alert),
    };
  });
}

function itemOf(entry: JsonObject): string | undefined {
  const [item, another] = objects(entry.productOrderItem);
  return another ? undefined : text(item?.productOrderItemId ?? item?.id);
}
