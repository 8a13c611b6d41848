import type { ProviderRequest } from '#adapter';
import type { Failure, Order, OrderUpdate } from '#model';
import { backoff } from '#platform';
import { MAX_COOL_DOWN_MS, nextFailure, type AdjustmentFailed, type Provider } from '#providers';
import type { DueCommand } from './due-command.service.js';
import type { Call } from './provider-call.service.js';

/** One attempt to send an order or task. `order`, `task` and `sending` are as they were before the attempt was claimed. */
export interface Attempt extends DueCommand<'send'> {
  provider: Provider;
  order: Order;
  request: ProviderRequest;
  number: number;
}

const FIRST_RETRY_MS = 500;
/**
 * The longest back-off, by who is to blame. In an outage it is short, since the circuit breaker holds requests back.
 * An order that fails alone can wait long, since a person has been told and can have it sent sooner.
 */
const MAX_RETRY_MS: Record<Failure['blame'], number> = {
  provider: MAX_COOL_DOWN_MS,
  unclear: 5 * 60_000,
  order: 60 * 60_000,
};

export function retryAt(failure: Failure | undefined, now: number): number {
  const { count = 1, blame = 'unclear', notBefore = 0 } = failure ?? {};
  return Math.max(now + backoff(count, FIRST_RETRY_MS, MAX_RETRY_MS[blame]), notBefore);
}

/** The updates that record an attempt which brought no reply that we could read as the provider's order or task. */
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
      // The provider may be refusing only because it has an earlier copy. Then that is looked up before we give up.
      const suspect = sending.uncertain || (refusal.maybeDuplicate === true && provider.adapter.lookup !== undefined);
      if (suspect && !request.repeatable) return [{ type: 'outcomeUnknown', ...about, lookAt, refusal }];
      return [{ type: 'refused', ...about, reasons: refusal.reasons }];
    }
    case 'notTaken':
      // A request that we held back ourselves has not failed, so it keeps its place in the queue.
      return outcome.withheld
        ? [{ type: 'notTaken', ...about, retryAt: Date.parse(task?.requestDate ?? order.orderDate) }]
        : [retry()];
    case 'misconfigured':
      return task && outcome.reply?.status === 404
        ? [retry(), orderMissing(`the ${task.kind} task`, failure?.quote, taskId)]
        : [retry()];
    // A timeout, a 5xx, or a 2xx that cannot be read: the provider may have the request.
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

/** An adjustment failed, so no request was sent. A person is told at once, and it is retried in case the file is mended. */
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
