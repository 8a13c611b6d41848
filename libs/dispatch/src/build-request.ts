import type { ProviderRequest } from '#adapter';
import type { Order, Task } from '#model';
import { adjustOutgoing, outgoingOrder, outgoingTask, placedOrder, type Provider } from '#providers';

export function buildRequest(provider: Provider, order: Order, task: Task | undefined, now: Date): ProviderRequest {
  const { adapter } = provider;
  if (!task) return adapter.submit(outgoingOrder(order), now);
  return adapter.tasks.request(outgoingTask(order, task), placedOrder(order, task), now);
}

/** Applies the provider's `outgoing` adjustment. Throws `AdjustmentFailed`. */
export function adjustRequest(
  { account }: Provider,
  order: Order,
  task: Task | undefined,
  request: ProviderRequest,
): Promise<ProviderRequest> {
  return adjustOutgoing(account.adjustments, task?.kind ?? 'submit', request, task ? [order.id, task.id] : [order.id]);
}
