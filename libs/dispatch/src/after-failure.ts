import type { SendResult } from '#adapter';
import { orderAttention, readyAt, type Failure, type Order, type OrderUpdate, type Task } from '#model';
import { backoff } from '#platform';
import {
  AdjustmentFailed,
  MAX_COOL_DOWN_MS,
  nextFailure,
  type AdjustedCall,
  type Call,
  type Provider,
  type Verdict,
} from '#providers';
import type { DueCommand } from './due-command.service.js';

/** One attempt to send an order or task. `order`, `task` and `sending` are as they were before the attempt was claimed. */
export interface Attempt extends DueCommand<'send'> {
  provider: Provider;
  order: Order;
  call: AdjustedCall<SendResult>;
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

export function isRepeatable({ operation }: Call<unknown>): boolean {
  return operation.effect === 'repeatableWrite';
}

/** The updates that record an attempt which brought no reply that we could read as the provider's order or task. */
export function afterUnconfirmed(
  attempt: Attempt,
  outcome: Exclude<Verdict, { kind: 'accepted' }>,
  failure: Failure | undefined,
  now: number,
): OrderUpdate[] {
  const { provider, order, task, taskId, sending, call } = attempt;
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
    case 'taken':
      return [{ type: 'outcomeUnknown', ...about, lookAt, taken: true }];
    case 'refused': {
      const { refusal } = outcome;
      // The provider may be refusing only because it has an earlier copy. Then that is looked up before we give up.
      const isHinted = provider.adapter.lookup ? refusal.maybeDuplicate : refusal.referenceExists;
      if ((sending.uncertain || isHinted) && !isRepeatable(call))
        return [{ type: 'outcomeUnknown', ...about, lookAt, refusal }];
      return [{ type: 'refused', ...about, reasons: refusal.reasons }];
    }
    case 'notTaken':
      // A request that we held back ourselves has not failed, so it keeps its place in the queue.
      return outcome.withheld
        ? [{ type: 'notTaken', ...about, retryAt: task ? Date.parse(task.requestDate) : readyAt(order) }]
        : [retry()];
    case 'misconfigured':
      return task && outcome.reply?.status === 404 ? [retry(), orderMissing(failure?.quote, task)] : [retry()];
    case 'unknown':
      return [isRepeatable(call) ? retry(true) : { type: 'outcomeUnknown', ...about, lookAt, failure }];
  }
}

/** Tells a person that the provider has answered 404 to this task, or without one to a poll. `quote` is what it said. */
export function orderMissing(quote: string | undefined, task?: Task): OrderUpdate {
  const item = orderAttention('orderMissing', { taskKind: task?.kind, quote });
  return { type: 'flagged', attention: { ...item, subject: task?.id, taskId: task?.id, fault: '404' } };
}

/** An adjustment failed, so no request was sent. A person is told at once, and it is retried in case the file is mended. */
export function afterFailedAdjustment(
  { provider, task, taskId, sending, number }: Omit<Attempt, 'call'>,
  error: AdjustmentFailed,
  now: number,
): OrderUpdate[] {
  const failure = nextFailure(sending.failure, error.message, now);
  const item = orderAttention('adjustmentFailed', { provider: provider.id, taskKind: task?.kind, problem: error.full });
  return [
    { type: 'notTaken', taskId, attempt: number, retryAt: retryAt(failure, now), failure },
    { type: 'flagged', attention: { ...item, subject: taskId, taskId } },
  ];
}

export function asFailedAdjustment(error: unknown): AdjustmentFailed {
  if (error instanceof AdjustmentFailed) return error;
  throw error;
}
