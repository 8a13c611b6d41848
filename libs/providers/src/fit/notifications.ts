import { isFinal, type JsonObject, type Report, type TaskReport } from '#model';
import { millis, object, objects, text, word, wordTable, type Notice } from '../contract/index.js';
import type { Buyer } from './buyer.js';
import { buyerRole, readParties } from './parties.js';
import { asksForApproval, providerChangeQuestion, questionsAbout, readFieldPaths } from './questions.js';
import { readLocation } from './read-items.js';
import { readOrder } from './read-order.js';
import { orderState } from './states.js';
import { readTask } from './tasks.js';
import { readTime, ZONE } from './time.js';
import { unlessEmpty } from './wire.js';

type News = Omit<Extract<Notice, { about: 'order' }>, 'about'>;

interface EventRule {
  /** The key under `event` that holds the resource. */
  payload: string;
  task?: TaskReport['type'];
  needsState?: boolean;
  /** What the event means beyond the resource that it carries. */
  refine?: (news: News, order: JsonObject, fieldPaths: string[]) => News;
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

export function readNotification(body: unknown, listener: string | undefined, buyer: Buyer): Notice {
  const envelope = object(body);
  const event = object(envelope.event);
  const eventType = text(envelope.eventType) ?? text(envelope['@type']) ?? text(listener);
  const head = { eventId: text(envelope.eventId), eventType };
  const unknown = (problem: string, providerOrderId?: string): Notice => ({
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
  if (report.concern) return unknown(report.concern, report.providerOrderId);
  if (rule.needsState && !text(resource.state))
    return unknown('The state change names no state.', report.providerOrderId);

  const news = { at: millis(envelope.eventTime, ZONE) ?? millis(envelope.timeOccurred, ZONE), report };
  const fieldPaths = readFieldPaths(envelope.fieldPath ?? event.fieldPath);
  return { ...head, about: 'order', ...(rule.refine?.(news, resource, fieldPaths) ?? news) };
}

/** A seller announces our own orders too. */
function created(news: News, order: JsonObject): News {
  if (!isSellersTermination(news.report, order)) return news;
  const ended = isFinal(news.report.state?.state ?? 'acknowledged');
  return openedBySeller(ended ? news : withApprovalQuestion(news, order), order);
}

function attributeChanged(news: News, order: JsonObject, fieldPaths: string[]): News {
  if (!fieldPaths.some((path) => /place/i.test(path))) return news;
  const correctedAddress = objects(order.productOrderItem)
    .map((item) => readLocation(object(item.product)))
    .find(Boolean);
  return { ...news, report: { ...news.report, details: { ...news.report.details, correctedAddress } } };
}

function informationRequired(news: News, order: JsonObject, fieldPaths: string[]): News {
  const { report } = news;
  const asked = { ...news, report: asking(report, questionsAbout(fieldPaths, report.reasons?.[0])) };
  if (!asksForApproval(fieldPaths)) return asked;
  const withApproval = withApprovalQuestion(asked, order);
  return isSellersTermination(report, order) ? openedBySeller(withApproval, order) : withApproval;
}

/**
 * A seller may ask for approval by creating the order, by InformationRequired, or by both, and either may be lost.
 * A question that is repeated at a later time is asked anew, so both are dated to the order's creation. That is
 * too early only if the order has been under way since, which has closed the first question.
 */
function withApprovalQuestion(news: News, order: JsonObject): News {
  const question = providerChangeQuestion(order);
  if (!question) return news;
  const wasUnderWay = [order, ...objects(order.stateChangeHistory)].some(({ state }) => isUnderWay(state));
  const asksOnlyThis = !news.report.questions;
  const createdAt = asksOnlyThis && !wasUnderWay ? millis(order.creationDate, ZONE) : undefined;
  return { at: createdAt ?? news.at, report: asking(news.report, [question]) };
}

/** An order that is reported as under way waits for nothing, so that state must not come with a question. */
function asking(report: Report, questions: NonNullable<Report['questions']>): Report {
  if (questions.length === 0) return report;
  const state = isUnderWay(report.state?.word) ? undefined : report.state;
  return { ...report, state, questions: [...(report.questions ?? []), ...questions] };
}

function isUnderWay(said: unknown): boolean {
  const state = orderState(said)?.state;
  return state === 'inProgress' || state === 'held';
}

function isSellersTermination(report: Report, order: JsonObject): boolean {
  const category = word(order.category);
  return report.reference === undefined && (category === 'termination' || category === 'terminationbyprovider');
}

function openedBySeller(news: News, order: JsonObject): News {
  const content = {
    description: text(order.description),
    requestedCompletionDate: readTime(order.requestedCompletionDate),
    relatedParty: unlessEmpty(readParties(order.relatedParty).filter((party) => buyerRole(party.role))),
  };
  return { ...news, opened: { orderType: 'terminate', content } };
}
