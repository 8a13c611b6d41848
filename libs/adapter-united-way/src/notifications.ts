import { millis, object, text, wordTable, type ParsedNotification, type Unreadable } from '#adapter';
import { unlessBlank, unlessEmpty, type JsonObject, type Report } from '#model';
import { TITLE, ZONE } from './buyer.js';
import { errorNotes } from './notes.js';
import { asksFor, informationRequest } from './questions.js';
import { readOrder, readReference, unknownState } from './read-order.js';
import { isInTrouble } from './reasons.js';
import type { Roles } from './roles.js';
import { readCancellation } from './tasks.js';
import { unmappedInEnvelope, unmappedInOrder } from './unmapped.js';

type Reading = { report: Report } | { problem: Unreadable };
type Reader = (payload: JsonObject, context: Context) => Reading;

interface Context {
  roles: Roles;
  fieldPath: string | undefined;
}

/** The document names its events but shows none, so each is read in TMF622 v4's envelope. */
const readerFor = wordTable<Reader>({
  ProductOrderCreateEvent: readOrderEvent,
  ProductOrderStateChangeEvent: orderMoved,
  ProductOrderAttributeValueChangeEvent: aboutSomethingElse,
  ProductOrderMilestoneEvent: readOrderEvent,
  ProductOrderErrorMessageEvent: aboutSomethingElse,
  ProductOrderJeopardyAlertEvent: aboutSomethingElse,
  ProductOrderInformationRequiredEvent: orderQuestion,
  ProductOrderDeleteEvent: orderDeleted,
  CancelProductOrderCreateEvent: readCancellationEvent,
  CancelProductOrderStateChangeEvent: readCancellationEvent,
  CancelProductOrderInformationRequiredEvent: cancellationQuestion,
});

const NO_ORDER: Reading = { problem: { code: 'noResource', message: 'The notification names no order.' } };

export function readNotification(body: unknown, roles: Roles, listener?: string): ParsedNotification {
  const envelope = object(body);
  const payload = object(envelope.event);
  const eventId = text(envelope.eventId) ?? text(envelope.id);
  const eventType = text(envelope.eventType) ?? text(envelope['@type']) ?? listener;
  const fieldPath = text(envelope.fieldPath) ?? text(payload.fieldPath);
  const reading: Reading = readerFor(eventType)?.(payload, { roles, fieldPath }) ?? {
    problem: eventType
      ? { code: 'unknownEventType', message: `The event type "${eventType}" is unknown.` }
      : { code: 'noEventType', message: 'The notification has no event type.' },
  };
  if ('problem' in reading) {
    const order = object(payload.productOrder ?? object(payload.cancelProductOrder).productOrder);
    return { eventId, eventType, about: 'unknown', problem: reading.problem, providerOrderId: text(order.id) };
  }
  const at = millis(envelope.eventTime, ZONE) ?? millis(envelope.timeOcurred, ZONE);
  const unmapped = unlessBlank({ ...reading.report.unmapped, ...unmappedInEnvelope(envelope) });
  return { eventId, eventType, about: 'order', at, report: { ...reading.report, unmapped } };
}

function readOrderEvent({ productOrder }: JsonObject, { roles }: Context): Reading {
  const report = readOrder(productOrder, roles);
  if (!report) return NO_ORDER;
  const message = unknownState(object(productOrder));
  return message ? { problem: { code: 'unknownState', message } } : { report };
}

/** The order is `inProgress` while Orange waits for us too, so an event that merely repeats that shows no progress. */
function aboutSomethingElse(payload: JsonObject, context: Context): Reading {
  const reading = readOrderEvent(payload, context);
  if ('problem' in reading || !reading.report.state) return reading;
  return { report: { ...reading.report, state: { ...reading.report.state, isRepeated: true } } };
}

/** The order is `inProgress` throughout its troubles, so only a change of state shows that its own notes are past. */
function orderMoved(payload: JsonObject, context: Context): Reading {
  const reading = readOrderEvent(payload, context);
  if ('problem' in reading || reading.report.items?.some(({ state }) => isInTrouble(state))) return reading;
  const { state, reasons = [], settled = [], notes = [] } = reading.report;
  const past = state?.state === 'inProgress' ? errorNotes(object(payload.productOrder)) : [];
  return {
    report: {
      ...reading.report,
      reasons: unlessEmpty(reasons.filter(({ token }) => !past.some((note) => note.token === token))),
      settled: unlessEmpty([...settled, ...past.map(({ token }) => token)]),
      notes: unlessEmpty([...notes, ...past.map(({ note }) => note)]),
    },
  };
}

/** A pending item or an open error is the question. Without one, it is the order that asks. */
function orderQuestion(payload: JsonObject, context: Context): Reading {
  const reading = aboutSomethingElse(payload, context);
  if ('problem' in reading) return reading;
  const { report } = reading;
  const { questions = [], items = [], alerts = [] } = report;
  const { fieldPath } = context;
  const isAsked = questions.some(
    ({ itemId }) =>
      fieldPath === undefined ||
      itemId === undefined ||
      items.some(({ id, state }) => id === itemId && state === 'pending'),
  );
  if (!isAsked)
    return { report: { ...report, questions: [...questions, informationRequest(fieldPath, alerts, items)] } };
  // The next poll repeats that question without the path, which therefore cannot be part of it.
  return { report: fieldPath ? { ...report, details: { ...report.details, informationRequired: fieldPath } } : report };
}

/** A deleted record does not say whether the line will be built, so a person must find out. */
function orderDeleted({ productOrder }: JsonObject): Reading {
  const order = object(productOrder);
  const providerOrderId = text(order.id);
  if (providerOrderId === undefined) return NO_ORDER;
  const remark = `${TITLE} has deleted its order ${providerOrderId}. Ask Orange what became of it.`;
  return { report: { providerOrderId, reference: readReference(order), remark, unmapped: unmappedInOrder(order) } };
}

function readCancellationEvent({ cancelProductOrder }: JsonObject): Reading {
  const report = readCancellation(object(cancelProductOrder));
  if (report.remark) return { problem: { code: 'unknownState', message: report.remark } };
  return (report.providerOrderId ?? report.task?.providerTaskId) ? { report } : NO_ORDER;
}

function cancellationQuestion(payload: JsonObject, { fieldPath }: Context): Reading {
  const reading = readCancellationEvent(payload);
  if ('problem' in reading) return reading;
  const remark = `${asksFor(fieldPath)} The cancellation waits for it, and the API takes no answer: contact Orange.`;
  return { report: { ...reading.report, remark } };
}
