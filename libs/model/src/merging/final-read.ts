import type { Order } from '../order/order.js';
import { reasonsOf } from '../viewing/derived-state.js';
import { providerItems, type ProviderItem } from '../viewing/provider-items.js';

/** One read, and two more tries if it fails. */
export const FINAL_READS = 3;

export function needsFinalRead(order: Order): boolean {
  return order.progress.finalReadsLeft !== 0 && endedIncomplete(order);
}

/** Whether the provider's final event left out why the order ended, or the ids of what it delivered. */
export function endedIncomplete(order: Order): boolean {
  const { status, tasks, items = [] } = order.progress;
  if (status.final?.by !== 'provider' || status.final.ruling) return false;
  const { state } = status.final;
  const hasId = ({ wireId, ordered }: ProviderItem): boolean =>
    ordered.product?.id !== undefined ||
    items.some((item) => item.wireId === wireId && item.productId && !item.productId.isFallback);
  if (state === 'completed' || state === 'partial')
    return (
      order.origin === 'crm' &&
      providerItems(order, state).some(
        (item) => item.state === 'completed' && item.current.action === 'add' && !hasId(item),
      )
    );
  const wasAskedFor = tasks.some((task) => task.kind === 'cancel' && task.state === 'done');
  return !wasAskedFor && !reasonsOf(order.progress, state)?.length;
}
