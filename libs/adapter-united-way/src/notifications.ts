import {
  millis,
  object,
  text,
  withUnreadEnvelope,
  wordTable,
  type ParsedNotification,
  type Unreadable,
  type WireObject,
} from '#adapter';
import { unlessEmpty, type Report } from '#model';
import { TITLE, wireObject, ZONE } from './buyer.js';
import { errorNotes } from './notes.js';
import { asksFor, informationRequest } from './questions.js';
import { readOrder, unknownState } from './read-order.js';
import { isInTrouble } from './reasons.js';
import type { Roles } from './roles.js';
import { readCancellation } from './tasks.js';

type Reading = { report: Report } | { problem: Unreadable };
type Reader = (payload: WireObject, context: Context) => Reading;

interface Context {
  roles: Roles;
  fieldPath: string | undefined;
}

/** United Way's documentation names its events but has no sample, so TMF622 v4's envelope is assumed. */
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
  const envelope = wireObject(body);
  const payload = envelope.object('event');
  const eventId = envelope.text('eventId') ?? envelope.text('id');
  const eventType = envelope.text('eventType') ?? envelope.text('@type') ?? listener;
  const fieldPath = envelope.text('fieldPath') ?? payload.text('fieldPath');
  const reading: Reading = readerFor(eventType)?.(payload, { roles, fieldPath }) ?? {
    problem: eventType
      ? { code: 'unknownEventType', message: `The event type "${eventType}" is unknown.` }
      : { code: 'noEventType', message: 'The notification has no event type.' },
  };
  if ('problem' in reading) {
    const order = object(payload.raw.productOrder ?? object(payload.raw.cancelProductOrder).productOrder);
    return { eventId, eventType, about: 'unknown', problem: reading.problem, providerOrderId: text(order.id) };
  }
  // TMF622 v4 gives an event two ids and two times. `eventId` and `eventTime` take precedence.
  envelope.skip('id');
  const occurred = envelope.read('timeOcurred', readMillis);
  const at = envelope.read('eventTime', readMillis) ?? occurred;
  return { eventId, eventType, about: 'order', at, report: withUnreadEnvelope(reading.report, envelope) };
}

function readMillis(value: unknown): number | undefined {
  return millis(value, ZONE);
}

function readOrderEvent(payload: WireObject, { roles }: Context): Reading {
  const order = payload.read('productOrder', object);
  const report = readOrder(order, roles);
  if (!order || !report) return NO_ORDER;
  const message = unknownState(order);
  return message ? { problem: { code: 'unknownState', message } } : { report };
}

/**
 * Reads an event that is not about the state, and marks the state as repeated. The order stays `inProgress` while
 * Orange waits for us, so that state here is no sign of progress.
 */
function aboutSomethingElse(payload: WireObject, context: Context): Reading {
  const reading = readOrderEvent(payload, context);
  if ('problem' in reading || !reading.report.state) return reading;
  return { report: { ...reading.report, state: { ...reading.report.state, isRepeated: true } } };
}

/**
 * Reads a state change. The order stays `inProgress` during a problem, so only a state change event shows that the
 * order's own error notes no longer apply.
 */
function orderMoved(payload: WireObject, context: Context): Reading {
  const reading = readOrderEvent(payload, context);
  if ('problem' in reading || reading.report.items?.some(({ state }) => isInTrouble(state))) return reading;
  const { state, reasons = [], settled = [], notes = [] } = reading.report;
  const past = state?.state === 'inProgress' ? errorNotes(wireObject(payload.raw.productOrder)) : [];
  return {
    report: {
      ...reading.report,
      reasons: unlessEmpty(reasons.filter(({ token }) => !past.some((note) => note.token === token))),
      settled: unlessEmpty([...settled, ...past.map(({ token }) => token)]),
      notes: unlessEmpty([...notes, ...past.map(({ note }) => note)]),
    },
  };
}

/**
 * Reads an InformationRequired event. A pending item or an open error already yields the question; otherwise a question
 * about the whole order is added.
 */
function orderQuestion(payload: WireObject, context: Context): Reading {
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
  // Put the path in `details` and not in the question, because the next poll repeats the question without the path.
  return { report: fieldPath ? { ...report, details: { ...report.details, informationRequired: fieldPath } } : report };
}

/**
 * A deleted record does not say whether the line will be built, so a person must find out. The order's last state and
 * content are not applied, and only the attributes that no reader knows are kept.
 */
function orderDeleted(payload: WireObject, { roles }: Context): Reading {
  const { providerOrderId, reference, unmapped } = readOrder(payload.read('productOrder', object), roles) ?? {};
  if (providerOrderId === undefined) return NO_ORDER;
  const remark = `${TITLE} has deleted its order ${providerOrderId}. Ask Orange what became of it.`;
  return { report: { providerOrderId, reference, remark, unmapped } };
}

function readCancellationEvent(payload: WireObject): Reading {
  const report = readCancellation(payload.read('cancelProductOrder', object));
  if (report.remark) return { problem: { code: 'unknownState', message: report.remark } };
  return (report.providerOrderId ?? report.task?.providerTaskId) ? { report } : NO_ORDER;
}

function cancellationQuestion(payload: WireObject, { fieldPath }: Context): Reading {
  const reading = readCancellationEvent(payload);
  if ('problem' in reading) return reading;
  const remark = `${asksFor(fieldPath)} The cancellation waits for it, and the API takes no answer: contact Orange.`;
  return { report: { ...reading.report, remark } };
}
