import { unlessEmpty } from '../common/json.js';
import type { Statement } from '../common/statement.js';
import type { Reason } from '../order/content.js';
import type { Conditions, Hold } from '../order/hold.js';
import type { Order, Plan } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import type { OrderState } from '../order/states.js';

export type HoldUpdate =
  /** An order that this one waits for has ended, or has been reopened. */
  | { type: 'awaitedOrderChanged'; orderId: string; endedAs: OrderState | undefined }
  /** `mayPass` is set if the cause can go away by itself, as with a line that is busy. */
  | { type: 'releaseFailed'; problem: Statement; mayPass: boolean }
  /** `plan` is what the order leaves with. */
  | { type: 'released'; plan: Plan };

const WAIT_IS_OVER: Reason = {
  code: 'waitIsOver',
  text: 'Its wait is over. It leaves as soon as the provider takes orders.',
};

const FIRST_RETRY_MS = 1000;
const MAX_RETRY_MS = 5 * 60_000;

export function newHold({ time, orders }: Conditions, now: number): Hold {
  return { time, orders, changedAt: now };
}

export function updateHold(progress: Progress, update: HoldUpdate, now: number): Progress {
  const { hold } = progress;
  if (!hold) return progress;
  switch (update.type) {
    case 'awaitedOrderChanged': {
      const { orderId: id, endedAs } = update;
      const orders = hold.orders.map((each) => (each.id === id ? { id, endedAs } : each));
      return { ...progress, hold: { ...hold, orders, changedAt: now } };
    }
    case 'releaseFailed': {
      const since = hold.obstacle?.since ?? now;
      // The wait is a tenth of the time for which the obstacle has lasted.
      const retryAt = now + Math.min(Math.max((now - since) / 10, FIRST_RETRY_MS), MAX_RETRY_MS);
      const obstacle = { problem: update.problem, since, retryAt: update.mayPass ? Math.ceil(retryAt) : undefined };
      return { ...progress, hold: { ...hold, obstacle } };
    }
    case 'released':
      return { ...progress, hold: undefined, releasedAt: now };
  }
}

export function awaitedOrders({ orders }: Conditions): Conditions['orders'] {
  return orders.filter(({ endedAs }) => endedAs !== 'completed');
}

/** When to try to release the order. Infinity while only another order or a person can bring that about. */
export function releaseAt(hold: Hold): number {
  if (awaitedOrders(hold).length > 0) return Infinity;
  if (hold.obstacle) return hold.obstacle.retryAt ?? Infinity;
  return Math.max(hold.time?.at ?? 0, hold.changedAt);
}

/** When the order was first free to leave. Its place in the queue and its lateness count from then. */
export function readyAt({ orderDate, progress }: Order): number {
  return progress.hold ? Infinity : (progress.releasedAt ?? Date.parse(orderDate));
}

export function sendAtOf({ time, obstacle }: Hold): string | undefined {
  return time && !obstacle ? new Date(time.at).toISOString() : undefined;
}

/** Why the order waits, for its `stateReason`. */
export function holdReasons(hold: Hold): Reason[] {
  const { time, obstacle } = hold;
  const forOrders = awaitedOrders(hold).map(({ id: orderId, endedAs: state }): Reason => {
    if (!state)
      return { code: 'waitsForOrder', params: { orderId }, text: `It leaves when order ${orderId} is complete.` };
    const text = `It waits for order ${orderId}, which ended as ${state}.`;
    return { code: 'awaitedOrderEnded', params: { orderId, state }, text };
  });
  if (obstacle) {
    const { code: cause, message, params } = obstacle.problem;
    return [...forOrders, { code: 'cannotLeave', params: { ...params, cause }, text: message }];
  }
  const sendAt = sendAtOf(hold);
  const params = { attribute: time?.attribute, sendAt };
  const forTime = time
    ? [{ code: 'waitsForDate', params, text: `It does not leave before its ${time.attribute}.` }]
    : [];
  return unlessEmpty([...forTime, ...forOrders]) ?? [WAIT_IS_OVER];
}
