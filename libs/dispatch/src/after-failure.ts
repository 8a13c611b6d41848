import type { ProviderRequest } from '#adapter';
import type { Failure, Order, OrderUpdate } from '#model';
import { backoff } from '#platform';
import { MAX_COOL_DOWN_MS, nextFailure, type AdjustmentFailed, type Provider } from '#providers';
import type { DueCommand } from './due-command.service.js';
import type { Call } from './provider-call.service.js';

/** A claimed command. `order`, `task` and `sending` are as they were before the claim. */
export interface Attempt extends DueCommand {
  provider: Provider;
  order: Order;
  request: ProviderRequest;
  number: number;
}

const FIRST_RETRY_MS = 500;
/** In an outage the breaker does the waiting. An order that fails alone has a person on it, who can send it sooner. */
const MAX_RETRY_MS: Record<Failure['blame'], number> = {
  provider: MAX_COOL_DOWN_MS,
  unclear: 5 * 60_000,
  order: 60 * 60_000,
};

export function retryAt(failure: Failure | undefined, now: number): number {
  const { count = 1, blame = 'unclear', notBefore = 0 } = failure ?? {};
  return Math.max(now + backoff(count, FIRST_RETRY_MS, MAX_RETRY_MS[blame]), notBefore);
}

/** What follows from each outcome other than a reply that could be read. */
export function afterFailure(attempt: Attempt, { outcome, failure }: Call, now: number): OrderUpdate[] {
  const { provider, order, task, taskId, sending, request } = attempt;
  const about = { taskId, attempt: attempt.number };
  const lookAt = now + provider.account.settleMs;
  const retry = (uncertain?: boolean): OrderUpdate => ({
    type: 'notTaken',
    ...about,
    retryAt: retryAt(failure, now),
    uncertain,
    failure,
  });

  switch (outcome.kind) {
    case 'refused': {
      const refusal = provider.adapter.readError(outcome.reply);
      if (refusal.reasons.length === 0)
        refusal.reasons = [{ code: String(outcome.reply.status), text: 'The provider gave no reason.' }];
      // It may be refusing only because it already has what we sent before.
      const suspect =
        sending.uncertain === true || (refusal.maybeDuplicate === true && provider.adapter.lookup !== undefined);
      if (suspect && !request.repeatable) return [{ type: 'outcomeUnknown', ...about, lookAt, refusal }];
      return [{ type: 'refused', ...about, reasons: refusal.reasons }];
    }
    case 'notTaken':
      return outcome.withheld
        ? [{ type: 'notTaken', ...about, retryAt: Date.parse(task?.requestDate ?? order.orderDate) }]
        : [retry()];
    case 'misconfigured':
      return task && outcome.reply?.status === 404
        ? [retry(), orderMissing(`the ${task.kind} task`, failure?.quote, taskId)]
        : [retry()];
    case 'accepted':
    case 'unknown':
      return [request.repeatable ? retry(true) : { type: 'outcomeUnknown', ...about, lookAt, failure }];
  }
}

export function orderMissing(asked: string, quote: string | undefined, taskId?: string): OrderUpdate {
  const message =
    `The provider answered 404 to ${asked}, as if it did not have the order${quote ? `: "${quote}"` : ''}. The gateway ` +
    'keeps trying. Ask the provider, then resolve the order with "link" if it has another id, or "abandon" if it is lost.';
  return { type: 'flagged', attention: { kind: 'orderMissing', subject: taskId, taskId, fault: '404', message } };
}

/** Nothing left. A person is told at once, and it is tried again in case the file has been mended. */
export function afterFailedAdjustment(
  { provider, task, taskId, sending, number }: Omit<Attempt, 'request'>,
  error: AdjustmentFailed,
  now: number,
): OrderUpdate[] {
  const failure = nextFailure(sending.failure, error.message, now);
  const message =
    `The ${task ? `${task.kind} task` : 'order'} was not sent, because ${error.full}. Mend the adjustments file of ${provider.id} ` +
    'and restart. It then leaves at its next try, or at once if you resolve it with "resend".';
  return [
    { type: 'notTaken', taskId, attempt: number, retryAt: retryAt(failure, now), failure },
    { type: 'flagged', attention: { kind: 'adjustmentFailed', subject: taskId, taskId, message } },
  ];
}
