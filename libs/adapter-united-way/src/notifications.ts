import { millis, object, text, wordTable, type ParsedNotification } from '#adapter';
import type { JsonObject, Report } from '#model';
import { TITLE, ZONE } from './buyer.js';
import { openErrors, questionFor } from './progress.js';
import { readOrder, readReference, unknownState } from './read-order.js';
import { readCancellation } from './tasks.js';

type Reading = { report: Report } | { problem: string };
type Reader = (payload: JsonObject, fieldPath: string | undefined) => Reading;

/** The document names its events but shows none, so each is read in TMF622 v4's envelope. */
const readerFor = wordTable<Reader>({
  ProductOrderCreateEvent: readOrderEvent,
  ProductOrderStateChangeEvent: readOrderEvent,
  ProductOrderAttributeValueChangeEvent: readOrderEvent,
  ProductOrderMilestoneEvent: readOrderEvent,
  ProductOrderErrorMessageEvent: readOrderEvent,
  ProductOrderJeopardyAlertEvent: readOrderEvent,
  ProductOrderInformationRequiredEvent: orderQuestion,
  ProductOrderDeleteEvent: orderDeleted,
  CancelProductOrderCreateEvent: readCancellationEvent,
  CancelProductOrderStateChangeEvent: readCancellationEvent,
  CancelProductOrderInformationRequiredEvent: cancellationQuestion,
});

const NO_ORDER = { problem: 'The notification names no order.' };

export function readNotification(body: unknown, listener?: string): ParsedNotification {
  const envelope = object(body);
  const payload = object(envelope.event);
  const eventId = text(envelope.eventId) ?? text(envelope.id);
  const eventType = text(envelope.eventType) ?? text(envelope['@type']) ?? listener;
  const reading = readerFor(eventType)?.(payload, text(envelope.fieldPath)) ?? {
    problem: eventType ? `The event type "${eventType}" is unknown.` : 'The notification has no event type.',
  };
  if ('problem' in reading) {
    const order = object(payload.productOrder ?? object(payload.cancelProductOrder).productOrder);
    return { eventId, eventType, about: 'unknown', problem: reading.problem, providerOrderId: text(order.id) };
  }
  const at = millis(envelope.eventTime, ZONE) ?? millis(envelope.timeOcurred, ZONE);
  return { eventId, eventType, about: 'order', at, report: reading.report };
}

function readOrderEvent({ productOrder }: JsonObject): Reading {
  const report = readOrder(productOrder);
  if (!report) return NO_ORDER;
  const problem = unknownState(object(productOrder));
  return problem ? { problem } : { report };
}

/** A pending item is the question. Without one, it is the order that asks. */
function orderQuestion(payload: JsonObject, fieldPath: string | undefined): Reading {
  const reading = readOrderEvent(payload);
  if ('problem' in reading || reading.report.questions) return reading;
  const reason = openErrors(reading.report.alerts ?? [])[0] ?? { text: asksFor(fieldPath) };
  return { report: { ...reading.report, questions: [questionFor(reason)] } };
}

/** A deleted record does not say whether the line will be built, so a person must find out. */
function orderDeleted({ productOrder }: JsonObject): Reading {
  const order = object(productOrder);
  const providerOrderId = text(order.id);
  if (providerOrderId === undefined) return NO_ORDER;
  const remark = `${TITLE} has deleted its order ${providerOrderId}. Ask Orange what became of it.`;
  return { report: { providerOrderId, reference: readReference(order), remark } };
}

function readCancellationEvent({ cancelProductOrder }: JsonObject): Reading {
  const report = readCancellation(object(cancelProductOrder));
  if (report.remark) return { problem: report.remark };
  return (report.providerOrderId ?? report.task?.providerTaskId) ? { report } : NO_ORDER;
}

function cancellationQuestion(payload: JsonObject, fieldPath: string | undefined): Reading {
  const reading = readCancellationEvent(payload);
  if ('problem' in reading) return reading;
  const remark = `${asksFor(fieldPath)} The cancellation waits for it, and the API takes no answer: contact Orange.`;
  return { report: { ...reading.report, remark } };
}

function asksFor(fieldPath: string | undefined): string {
  return `${TITLE} asks for more information${fieldPath ? ` (${fieldPath})` : ''}.`;
}
