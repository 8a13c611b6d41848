import { millis, object, objects, text, wordTable, type ParsedNotification } from '#adapter';
import { unlessEmpty, type JsonObject, type Question, type Report, type TaskReport } from '#model';
import type { Buyer } from './buyer.js';
import { buyerRole, readParties } from './parties.js';
import {
  asksForApproval,
  mayBeProviderChange,
  providerChangeQuestion,
  questionsAbout,
  readFieldPaths,
} from './questions.js';
import { readLocation } from './read-items.js';
import { readOrder } from './read-order.js';
import { readTask } from './tasks.js';
import { readTime, ZONE } from './time.js';

type OrderNotification = Omit<Extract<ParsedNotification, { about: 'order' }>, 'about'>;

interface EventRule {
  /** The key under `event` that holds the resource. */
  payload: string;
  task?: TaskReport['type'];
  needsState?: boolean;
  /** What the event means beyond the resource that it carries. */
  refine?: (parsed: OrderNotification, order: JsonObject, fieldPaths: string[]) => OrderNotification;
}

const eventRule = wordTable<EventRule>({
  ProductOrderCreateEvent: { payload: 'productOrder', refine: created },
  ProductOrderStateChangeEvent: { payload: 'productOrder', needsState: true },
  ProductOrderAttributeValueChangeEvent: { payload: 'productOrder', refine: attributeChanged },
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

/** The guide's category, then the wiki's older ones. */
const isTermination = wordTable({
  termination: true,
  terminationByProvider: true,
  terminationBySeller: true,
  terminationProviderChange: true,
});

export function readNotification(body: unknown, listener: string | undefined, buyer: Buyer): ParsedNotification {
  const envelope = object(body);
  const event = object(envelope.event);
  const eventType = text(envelope.eventType) ?? text(envelope['@type']) ?? text(listener);
  const head = { eventId: text(envelope.eventId), eventType };
  const unknown = (problem: string, providerOrderId?: string): ParsedNotification => ({
    ...head,
    about: 'unknown',
    problem,
    providerOrderId,
  });

  const rule = eventRule(eventType);
  if (!rule) {
    const problem = eventType ? `FIT has no event of type "${eventType.slice(0, 80)}".` : 'This names no event type.';
    return unknown(problem, text(object(event.productOrder).id));
  }
  const resource = object(event[rule.payload] ?? event);
  const report = rule.task ? readTask(rule.task, resource, buyer) : readOrder(resource, buyer);
  if (!report) return unknown(`The event holds no ${rule.payload} with an id.`);
  if (report.remark) return unknown(report.remark, report.providerOrderId);
  if (rule.needsState && !text(resource.state))
    return unknown('The state change names no state.', report.providerOrderId);

  const parsed = { at: millis(envelope.eventTime, ZONE) ?? millis(envelope.timeOccurred, ZONE), report };
  const fieldPaths = readFieldPaths(envelope.fieldPath ?? event.fieldPath);
  return { ...head, about: 'order', ...(rule.refine?.(parsed, resource, fieldPaths) ?? parsed) };
}

/** A seller announces our own orders too. */
function created(parsed: OrderNotification, order: JsonObject): OrderNotification {
  if (!isSellersTermination(parsed.report, order)) return parsed;
  return openedBySeller(asking(parsed, mayBeProviderChange(order) ? providerChangeQuestion(order) : []), order);
}

/** A seller proposes another address beside ours, which every order is read for, or corrects ours in place. */
function attributeChanged(parsed: OrderNotification, order: JsonObject, fieldPaths: string[]): OrderNotification {
  if (parsed.report.details?.correctedAddress || !fieldPaths.some((path) => /place/i.test(path))) return parsed;
  const correctedAddress = objects(order.productOrderItem)
    .map((item) => readLocation(object(item.product)))
    .find(Boolean);
  return {
    ...parsed,
    report: { ...parsed.report, details: { ...parsed.report.details, correctedAddress } },
  };
}

function informationRequired(parsed: OrderNotification, order: JsonObject, fieldPaths: string[]): OrderNotification {
  const asked = asking(parsed, questionsAbout(fieldPaths, parsed.report.reasons?.[0]));
  if (!asksForApproval(fieldPaths)) return asked;
  // The create event has usually asked this already, but it may be late or lost. One answer closes both.
  const withApproval = asking(asked, providerChangeQuestion(order));
  return isSellersTermination(parsed.report, order) ? openedBySeller(withApproval, order) : withApproval;
}

function asking(parsed: OrderNotification, questions: Question[]): OrderNotification {
  const { report } = parsed;
  return { ...parsed, report: { ...report, questions: unlessEmpty([...(report.questions ?? []), ...questions]) } };
}

function isSellersTermination(report: Report, order: JsonObject): boolean {
  return report.reference === undefined && isTermination(order.category) === true;
}

function openedBySeller(parsed: OrderNotification, order: JsonObject): OrderNotification {
  const content = {
    description: text(order.description),
    requestedCompletionDate: readTime(order.requestedCompletionDate),
    relatedParty: unlessEmpty(readParties(order.relatedParty).filter((party) => buyerRole(party.role))),
  };
  return { ...parsed, opened: { orderType: 'terminate', content } };
}
