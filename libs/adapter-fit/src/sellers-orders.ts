import { object, text, type OpenedOrder } from '#adapter';
import { unlessEmpty, type JsonObject, type Question, type Report } from '#model';
import { readReference, type Buyer } from './buyer.js';
import { originOf } from './origin.js';
import { buyerRole } from './parties.js';
import { isProviderChange, mayBeProviderChange, providerChangeQuestion } from './questions.js';
import { readOrder } from './read-order.js';
import { readParties } from './read-parties.js';
import { readTime, wireObject } from './time.js';

/** What the gateway needs to open a termination that the seller has begun. Nothing for any other order. */
export function openedBySeller(order: JsonObject, { reference }: Report): OpenedOrder | undefined {
  if (originOf(order, reference) !== 'seller') return undefined;
  const content = {
    description: text(order.description),
    requestedCompletionDate: readTime(order.requestedCompletionDate),
    relatedParty: unlessEmpty(readParties(wireObject(order)).filter((party) => buyerRole(party.role))),
  };
  return { orderType: 'terminate', content };
}

/** A row of the seller's list is read as the create event that was lost, unless the order has gone past asking. */
export function readListedOrder(row: unknown, buyer: Buyer): { report: Report; opened: OpenedOrder } | undefined {
  const order = object(row);
  // Most rows are our own orders, and a list is long.
  if (originOf(order, readReference(wireObject(order), buyer)) !== 'seller') return undefined;
  const report = readOrder(order, buyer);
  const opened = report && openedBySeller(order, report);
  if (!opened) return undefined;
  const asks = mayBeProviderChange(order) && (!report.state || isWaiting(report));
  return { opened, report: asking(report, asks ? providerChangeQuestion(order) : []) };
}

/** While a leaving customer's order waits, the question follows it: a yes accepts the date that it has now. */
export function withCurrentQuestion(report: Report, order: JsonObject): Report {
  const asks = originOf(order, report.reference) === 'seller' && isProviderChange(order) && isWaiting(report);
  return asks ? asking(report, providerChangeQuestion(order)) : report;
}

export function asking(report: Report, questions: Question[]): Report {
  return { ...report, questions: unlessEmpty([...(report.questions ?? []), ...questions]) };
}

function isWaiting({ state }: Report): boolean {
  return state?.state === 'acknowledged' || state?.state === 'pending';
}
