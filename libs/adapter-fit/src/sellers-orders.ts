import { object, text, type OpenedOrder } from '#adapter';
import { unlessEmpty, type JsonObject, type Question, type Report } from '#model';
import { readReference, type Buyer } from './buyer.js';
import { originOf } from './origin.js';
import { buyerRole } from './parties.js';
import { isProviderChange, mayBeProviderChange, providerChangeQuestion } from './questions.js';
import { readOrder } from './read-order.js';
import { readParties } from './read-parties.js';
import { readTime, wireObject } from './time.js';

/** The data with which the gateway records a termination that the seller started. Undefined for any other order. */
export function openedBySeller(order: JsonObject, { reference }: Report): OpenedOrder | undefined {
  if (originOf(order, reference) !== 'seller') return undefined;
  const content = {
    description: text(order.description),
    requestedCompletionDate: readTime(order.requestedCompletionDate),
    relatedParty: unlessEmpty(readParties(wireObject(order)).filter((party) => buyerRole(party.role))),
  };
  return { orderType: 'terminate', content };
}

/**
 * Reads a row of the seller's order list in place of a lost create event. It includes the request for approval only if
 * the order may still be waiting for that.
 */
export function readListedOrder(row: unknown, buyer: Buyer): { report: Report; opened: OpenedOrder } | undefined {
  const order = object(row);
  // Check the origin before reading the whole order, because the list is long and most rows are orders that we placed.
  if (originOf(order, readReference(wireObject(order), buyer)) !== 'seller') return undefined;
  const report = readOrder(order, buyer);
  const opened = report && openedBySeller(order, report);
  if (!opened) return undefined;
  const asks = mayBeProviderChange(order) && (!report.state || isWaiting(report));
  return { opened, report: asking(report, asks ? providerChangeQuestion(order) : []) };
}

/**
 * While a leaving customer's order awaits our approval, rebuild the question from each report, because accepting agrees
 * to the order's current date.
 */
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
