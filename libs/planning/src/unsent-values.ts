import type { Dialect } from '#adapter';
import { isObject, type Fault, type OrderType, type Params, type Warning } from '#model';
import { dayOf } from './calendar.js';
import { leavesOnItsDay } from './order-dates.js';
import { valueAt } from './patch/edits.js';

// What becomes of a value that the provider does not get: the table "What a provider does not get" in docs/crm-guide.md.

/** An order or a task, as the CRM wrote it. */
export interface Request {
  content: { requestedCompletionDate?: string };
  orderType?: OrderType;
  dialect: Dialect;
}

/** `holder` is the object that has the value, or for an entry of a list the list. */
interface Unsent {
  path: string;
  value: unknown;
  holder: Record<string, unknown>;
}

const OUR_RECORDS =
  /\/(category|channel|notificationContact|billingAccount|payment|quote|quoteItem|orderTotalPrice|itemPrice|itemTotalPrice|productPrice|cancellationReason)$/;
const LABELS = /\/(product|productOffering|productSpecification|appointment)\/(name|description|href)$/;
const STREET_ADDRESS = /\/place\/\d+\/(name|postcode|city|locality|streetType|streetName|streetNr|streetNrSuffix)$/;

/** Values without which the provider does just the same. */
const KEPT_ONLY: ((unsent: Unsent) => boolean)[] = [
  ({ path }) => OUR_RECORDS.test(path) || LABELS.test(path),
  ({ path, value }) => /\/relatedParty\/\d+$/.test(path) && isObject(value) && value.role === 'customer',
  ({ path, holder }) => /\/relatedParty\/\d+\/\w+$/.test(path) && holder.role === 'customer',
  // The provider goes by the address's key, and by the appointment's id.
  ({ path, holder }) => STREET_ADDRESS.test(path) && holder.id !== undefined,
  ({ path, holder }) => path.endsWith('/requestedTimeSlot') && holder.appointment !== undefined,
];

/** Drops the warnings about values that the gateway acts on itself, and marks those that are only ours to keep. */
export function sortUnsent(warnings: readonly Warning[], { content, orderType, dialect }: Request): Warning[] {
  return warnings.flatMap((warning) => {
    const { path, code } = warning;
    if (code !== 'notSent') return warning;
    if (path === '/requestedCompletionDate' && orderType && leavesOnItsDay(orderType, dialect)) return [];
    const unsent = unsentAt(content, path);
    return KEPT_ONLY.some((fits) => fits(unsent)) ? { ...warning, code: 'keptOnly' } : warning;
  });
}

/** Of sorted warnings, the values without which the customer would get something else than was asked for. */
export function unsentFaults(warnings: readonly Warning[], request: Request, now: number): Fault[] {
  return warnings.flatMap(({ path, code }) => {
    const refusal = code === 'notSent' && refusalOf(unsentAt(request.content, path), request, now);
    if (!refusal) return [];
    const { message, ...params } = refusal;
    return { path, code: 'notCarried', params: { providerName: request.dialect.title, ...params }, message };
  });
}

function refusalOf(
  { path, value }: Unsent,
  { content, orderType, dialect }: Request,
  now: number,
): (Params & { variant: string; message: string }) | undefined {
  const { title } = dialect;
  const day = typeof value === 'string' ? dayOf(value, dialect) : '';
  const isAhead = day > dayOf(now, dialect);
  if (path === '/requestedCancellationDate' && isAhead)
    return {
      variant: 'laterCancellation',
      message: `${title} would cancel at once. Post the cancellation on that day.`,
    };
  const { requestedCompletionDate: due } = content;
  if (/\/product\/(startDate|terminationDate)$/.test(path) && isAhead && !(due && dayOf(due, dialect) === day)) {
    const message = `${title} would not wait for this day. Give it as the order’s requestedCompletionDate.`;
    return { variant: 'productDate', message };
  }
  if (orderType && path.endsWith('/requestedTimeSlot')) {
    const message = `${title} books no visit from a time slot. Book one with ${title}, and give its id as the appointment.`;
    return { variant: 'unbookedVisit', message };
  }
  if (path.endsWith('/product/status') && value === 'suspended')
    return { variant: 'suspension', message: `${title} cannot suspend a line, so it would stay in service.` };
  return undefined;
}

function unsentAt(content: object, path: string): Unsent {
  const holder = valueAt(content, path.slice(0, path.lastIndexOf('/')));
  return { path, value: valueAt(content, path), holder: isObject(holder) ? holder : {} };
}
