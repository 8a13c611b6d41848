import {
  isGiven,
  millis,
  object,
  text,
  withUnreadEnvelope,
  wordTable,
  type OpenedOrder,
  type ParsedNotification,
  type Unreadable,
  type WireObject,
} from '#adapter';
import type { JsonObject, Report, TaskReport } from '#model';
import type { Buyer } from './buyer.js';
import { readFieldPaths } from './field-paths.js';
import {
  asksForApproval,
  impliedQuestions,
  mayBeProviderChange,
  providerChangeQuestion,
  questionsAbout,
} from './questions.js';
import { readOrder } from './read-order.js';
import { readTask } from './read-task.js';
import { asking, openedBySeller, withCurrentQuestion } from './sellers-orders.js';
import { readTime, wireObject, ZONE } from './time.js';

interface Meaning {
  report: Report;
  opened?: OpenedOrder;
}

interface EventRule {
  /** The key under `event` that holds the resource. */
  payload: string;
  task?: TaskReport['type'];
  needsState?: boolean;
  /** True if the event's `fieldPath` lists the attributes that the seller has changed. */
  namesChanges?: boolean;
  /** What the event means beyond the resource that it carries. */
  refine?: (report: Report, order: JsonObject, fieldPaths: string[]) => Meaning;
}

const eventRule = wordTable<EventRule>({
  ProductOrderCreateEvent: { payload: 'productOrder', refine: created },
  ProductOrderStateChangeEvent: { payload: 'productOrder', needsState: true, refine: stateChanged },
  ProductOrderAttributeValueChangeEvent: { payload: 'productOrder', namesChanges: true, refine: attributeChanged },
  ProductOrderInformationRequiredEvent: { payload: 'productOrder', refine: informationRequired },
  ProductOrderJeopardyAlertEvent: { payload: 'productOrder' },
  ProductOrderMilestoneEvent: { payload: 'productOrder' },
  CancelProductOrderStateChangeEvent: { payload: 'cancelProductOrder', task: 'cancel', needsState: true },
  InflightChangeProductOrderStateChangeEvent: {
    payload: 'inflightChangeProductOrder',
    task: 'change',
    needsState: true,
  },
});

export function readNotification(body: unknown, listener: string | undefined, buyer: Buyer): ParsedNotification {
  const envelope = wireObject(body);
  const event = envelope.object('event');
  const eventType = envelope.text('eventType') ?? envelope.text('@type') ?? text(listener);
  const head = { eventId: envelope.text('eventId'), eventType };
  const unknown = (code: Unreadable['code'], message: string, providerOrderId?: string): ParsedNotification => ({
    ...head,
    about: 'unknown',
    problem: { code, message },
    providerOrderId,
  });

  const rule = eventRule(eventType);
  if (!rule) {
    const problem = eventType ? `FIT has no event of type "${eventType.slice(0, 80)}".` : 'This names no event type.';
    return unknown(eventType ? 'unknownEventType' : 'noEventType', problem, text(object(event.raw.productOrder).id));
  }
  const resource = takeResource(event, rule.payload);
  const fieldPaths = readFieldPaths(isGiven(envelope.raw.fieldPath) ? envelope : event);
  const report = rule.task
    ? readTask(rule.task, resource, buyer)
    : readOrder(resource, buyer, rule.namesChanges ? fieldPaths : []);
  if (!report) return unknown('noResource', `The event holds no ${rule.payload} with an id.`);
  if (report.remark) return unknown('unknownState', report.remark, report.providerOrderId);
  if (rule.needsState && !text(resource.state))
    return unknown('noState', 'The state change names no state.', report.providerOrderId);

  const at = envelope.read('eventTime', readMillis) ?? envelope.read('timeOccurred', readMillis);
  const whole = withEnvelope(report, envelope);
  return { ...head, about: 'order', at, ...(rule.refine?.(whole, resource, fieldPaths) ?? { report: whole }) };
}

/** Extracts the order or task from `event`. Some sellers put its attributes directly in `event`. */
function takeResource(event: WireObject, name: string): JsonObject {
  const { fieldPath, ...attributes } = event.raw;
  return event.read(name, object) ?? event.whole(() => attributes) ?? {};
}

function readMillis(value: unknown): number | undefined {
  return millis(value, ZONE);
}

/**
 * Adds the event envelope's data to the report. Its description becomes a note without a date, so that a repeated
 * description is not stored as a second note.
 */
function withEnvelope(report: Report, envelope: WireObject): Report {
  // The webhook's address already says which seller it is, and `eventTime` when it happened.
  envelope.skip('source', isGiven);
  envelope.skip('reportingSystem', isGiven);
  envelope.skip('timeOccurred', readTime);
  envelope.skip('$schema');
  const description = envelope.text('description');
  const notes = description === undefined ? report.notes : [...(report.notes ?? []), { text: description }];
  return withUnreadEnvelope({ ...report, notes }, envelope);
}

/** A seller sends a create event for the orders that we placed too, so check who opened this one. */
function created(report: Report, order: JsonObject): Meaning {
  const opened = openedBySeller(order, report);
  return { opened, report: asking(report, opened && mayBeProviderChange(order) ? providerChangeQuestion(order) : []) };
}

function stateChanged(report: Report): Meaning {
  return { report: asking(report, impliedQuestions(report)) };
}

function attributeChanged(report: Report, order: JsonObject): Meaning {
  return { report: withCurrentQuestion(report, order) };
}

function informationRequired(report: Report, order: JsonObject, fieldPaths: string[]): Meaning {
  const asked = asking(report, questionsAbout(fieldPaths, report.reasons, order));
  if (!asksForApproval(fieldPaths)) return { report: asked };
  // The create event usually asks for this approval first, but it may be late or lost. One answer closes both.
  return { report: asking(asked, providerChangeQuestion(order)), opened: openedBySeller(order, report) };
}
