import type { Order, OrderUpdate } from '#model';
import { backoff } from '#platform';
import type { Provider, ProviderRequest } from '#providers';
import type { Due } from './due-command.js';
import type { Call } from './provider-calls.js';

/** A claimed command. `order`, `task` and `sending` are as they were before the claim. */
export interface Attempt extends Due {
  provider: Provider;
  order: Order;
  request: ProviderRequest;
  number: number;
  sendBy: number;
}

const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 5 * 60_000;

/** What follows from each outcome other than a reply that could be read. */
export function afterFailure(attempt: Attempt, { outcome, held }: Call): OrderUpdate[] {
  const { provider, order, task, taskId, sending, request } = attempt;
  const about = { taskId, attempt: attempt.number };
  const lookAt = Date.now() + provider.account.settleMs;
  const retry = (retryAfterMs = 0, uncertain?: boolean): OrderUpdate => {
    // While the breaker does the waiting, the command keeps its place, so that the backlog drains oldest first.
    const place = Date.parse(task?.requestDate ?? order.orderDate);
    const retryAt = held
      ? place
      : Date.now() + Math.max(backoff(attempt.number, FIRST_RETRY_MS, MAX_RETRY_MS), retryAfterMs);
    return { type: 'notTaken', ...about, retryAt, uncertain };
  };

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
      return [retry(outcome.retryAfterMs)];
    case 'misconfigured':
      return task && outcome.reply?.status === 404
        ? [retry(MAX_RETRY_MS), orderMissing(`the ${task.kind} task`)]
        : [retry()];
    case 'accepted':
    case 'unknown':
      return [request.repeatable ? retry(0, true) : { type: 'outcomeUnknown', ...about, lookAt }];
  }
}

export function orderMissing(asked: string): OrderUpdate {
  const message = `The provider answered 404 to ${asked}, as if it did not have the order. Ask it whether it does. The gateway keeps trying.`;
  return { type: 'flagged', concern: { kind: 'orderMissing', message } };
}
