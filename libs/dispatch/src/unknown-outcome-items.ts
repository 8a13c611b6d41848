import { orderAttention, type OrderAttention } from '#model';
import type { Provider } from '#providers';
import type { DueCommand } from './due-command.service.js';

// The two attention items of kind `unknownOutcome`, each with the facts that a person needs to ask the provider.

/** The gateway cannot find out whether the provider has the order or task. `cause` says what stands in the way. */
export function outcomeUnknownItem(
  { id: provider, adapter: { lookup } }: Provider,
  orderId: string,
  { task, sending: { failure, refusal, restored } }: DueCommand<'reconcile' | 'escalate'>,
  cause: { problem: string; lookUpQuote?: string },
): OrderAttention {
  return orderAttention('outcomeUnknown', {
    provider,
    orderId,
    taskKind: task?.kind,
    ...cause,
    sendProblem: failure?.problem,
    sendQuote: failure?.quote,
    refusalCodes: refusal?.reasons.flatMap(({ code }) => code ?? []),
    restored,
    keepsLooking: (task ? lookup?.tasks : lookup) !== undefined,
  });
}

/** The provider has replied that it has the order or task, and that reply could not be saved. */
export function replyNotAppliedItem({ id }: Provider, { task }: DueCommand, problem: string): OrderAttention {
  return orderAttention('replyNotApplied', { provider: id, taskKind: task?.kind, problem });
}
