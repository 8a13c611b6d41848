import { isDiscarded, type Order, type OrderUpdate, type Report } from '#model';
import { decision, type NewTimelineEntry } from '#orders';
import { backoff } from '#platform';
import type { Provider } from '#providers';
import { retryAt } from './after-failure.js';
import type { DueCommand } from './due-command.service.js';
import type { LookupResult } from './lookup.service.js';
import { outcomeUnknownItem, replyNotAppliedItem } from './unknown-outcome-items.js';

/** One look-up at the provider of an order or task whose outcome is unknown. */
export interface LookupAttempt extends DueCommand<'reconcile'> {
  provider: Provider;
  order: Order;
  startedAt: number;
  endedAt: number;
}

interface Decided {
  entry: NewTimelineEntry;
  updates: OrderUpdate[];
}

/** A look-up that fails outright gets this many tries before a person is told. */
const QUIET_LOOKS = 3;
/** If the provider has it but we cannot save what it says, it is looked up this many times, in case the cause passes. */
const MAX_UNAPPLIED_LOOKS = 4;
/** The wait between look-ups grows up to this many times the settle time. */
const MAX_LOOK_BACKOFF = 12;

/** Decides what a look-up proves: follow the provider's copy, send again, accept an earlier refusal, or look again. */
export function afterLookup(lookupAttempt: LookupAttempt, result: LookupResult): Decided {
  if (result.result === 'unproven') return unproven(lookupAttempt, result);
  const { provider, order, task, taskId, sending, startedAt, endedAt } = lookupAttempt;
  const about = { taskId, attempt: sending.attempts };
  const reports = result.result === 'found' ? result.reports : [];
  const live = task ? reports : reports.filter((report) => !isDiscarded(order.progress, report.providerOrderId));
  if (live.length > 0) {
    // Of several copies, follow one that is alive; the others are noted as duplicates.
    const isRejected = (report: Report): number =>
      Number(report.state?.state === 'rejected' || report.task?.state === 'terminatedWithError');
    const copies = live.toSorted((a, b) => isRejected(a) - isRejected(b)).slice(0, task ? 1 : undefined);
    return {
      entry: decision('foundByLookUp'),
      updates: [
        ...copies.map((report): OrderUpdate => ({
          type: 'replied',
          report,
          taskId,
          seen: order.progress.notifications,
        })),
        // Ignored if a report above has confirmed it. If none has, this keeps the next look-up from being due at once.
        { type: 'stillUnknown', ...about, lookAt: nextLookAt(lookupAttempt) },
      ],
    };
  }

  const { refusal, absentAt = endedAt, failure } = sending;
  if (refusal && (refusal.maybeDuplicate === true || reports.some((report) => report.maybeDuplicate)))
    return unproven(lookupAttempt, { why: 'it refuses a repeat as a duplicate, but does not list the first' });
  // One empty list may come from a replica that is behind, or from a provider that is still working on the request.
  const secondLookAt = absentAt + provider.account.settleMs;
  if (startedAt < secondLookAt) {
    return {
      entry: decision('absentOnce'),
      updates: [{ type: 'stillUnknown', ...about, lookAt: secondLookAt, absentAt }],
    };
  }
  if (sending.taken)
    return unproven(lookupAttempt, { why: 'it replied that it took it, but does not list it' }, absentAt);
  if (!refusal)
    return {
      entry: decision('provenAbsent'),
      updates: [
        { type: 'resend', ...about, retryAt: (failure?.count ?? 0) > 1 ? retryAt(failure, endedAt) : undefined },
      ],
    };
  const reasons = reports.find((report) => report.reasons?.length)?.reasons ?? refusal.reasons;
  return {
    entry: decision('refusalStands'),
    updates: [{ type: 'refused', ...about, reasons }],
  };
}

/** The updates to save in place of `afterLookup`'s, if saving those has failed. */
export function afterUnappliedLookup(
  lookupAttempt: LookupAttempt,
  { result }: LookupResult,
  cause: string,
): OrderUpdate[] {
  if (result !== 'found') return unproven(lookupAttempt, { why: `the look-up could not be applied: ${cause}` }).updates;
  const { provider, taskId, sending } = lookupAttempt;
  const lookAt = sending.looks < MAX_UNAPPLIED_LOOKS ? nextLookAt(lookupAttempt) : undefined;
  const attention = replyNotAppliedItem(provider, lookupAttempt, cause);
  return [{ type: 'stillUnknown', taskId, attempt: sending.attempts, lookAt, attention, taken: true }];
}

function unproven(
  lookupAttempt: LookupAttempt,
  { why, requestFailed, failure }: Omit<LookupResult & { result: 'unproven' }, 'result'>,
  absentAt = requestFailed ? lookupAttempt.sending.absentAt : undefined,
): Decided {
  const { provider, order, taskId, sending } = lookupAttempt;
  // Nobody is told of this order during an outage, because the provider has one attention item for all of its orders.
  const isQuiet =
    requestFailed === true && (failure?.blame === 'provider' || (failure?.count ?? sending.looks + 1) < QUIET_LOOKS);
  const cause = { problem: why, lookUpQuote: failure?.quote };
  const step: OrderUpdate = {
    type: 'stillUnknown',
    taskId,
    attempt: sending.attempts,
    lookAt: nextLookAt(lookupAttempt),
    attention: isQuiet ? undefined : outcomeUnknownItem(provider, order.id, lookupAttempt, cause),
    absentAt,
    lookFailure: failure,
  };
  return { entry: decision('stillUnknown', { problem: why }), updates: [step] };
}

function nextLookAt({ provider: { account }, sending, endedAt }: LookupAttempt): number {
  return endedAt + backoff(sending.looks + 1, account.settleMs, account.settleMs * MAX_LOOK_BACKOFF);
}
