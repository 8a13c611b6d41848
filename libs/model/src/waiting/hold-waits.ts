import type { Wait } from '../order/attention-item.js';
import type { Hold } from '../order/hold.js';
import { awaitedOrders } from '../sending/hold.js';
import { orderAttention } from './attention-messages.js';

/**
 * When a person is told of a held order. Waiting for a date needs no deadline, and an order that it waits for has
 * deadlines of its own. `patienceMs` is how long a passing obstacle may last.
 */
export function holdWaits(hold: Hold, patienceMs: number): Wait[] {
  const waits = awaitedOrders(hold).flatMap(({ id: orderId, endedAs: state }): Wait[] => {
    if (!state) return [];
    const attention = { ...orderAttention('awaitedOrderEnded', { orderId, state }), subject: orderId };
    return [{ dueAt: hold.changedAt, attention }];
  });
  if (!hold.obstacle) return waits;
  const { problem, since, retryAt } = hold.obstacle;
  const keepsTrying = retryAt !== undefined;
  const attention = orderAttention('orderCannotLeave', { cause: problem.code, problem: problem.message, keepsTrying });
  return [...waits, { dueAt: keepsTrying ? since + patienceMs : since, attention }];
}
