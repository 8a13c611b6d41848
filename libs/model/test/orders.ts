import {
  apply,
  newOrder,
  readProgress,
  viewOrder,
  type Order,
  type OrderState,
  type OrderUpdate,
  type Report,
} from '#model';

export const NOW = Date.parse('2027-03-01T08:00:00Z');
/** The provider's clock is ten minutes behind ours. */
export const minute = (n: number) => NOW + (n - 10) * 60_000;

export function queued(): Order {
  const productOrderItem = ['line', 'router'].map((id) => ({ id, action: 'add' as const }));
  const links = productOrderItem.map(({ id }, index) => ({ wireId: String(index + 1), itemId: id }));
  const plan = { orderType: 'new' as const, content: { productOrderItem }, links, warning: [] };
  return newOrder({ id: 'ORDER', provider: 'any', origin: 'crm', orderDate: new Date(NOW).toISOString(), plan });
}

/** Goes through JSON after each step, as a stored order does. */
export function after(order: Order, ...updates: OrderUpdate[]): Order {
  return updates.reduce((held, update) => {
    const stored = JSON.parse(JSON.stringify(apply(held, update, NOW).order));
    return { ...stored, progress: readProgress(stored.progress) };
  }, order);
}

export const shown = (order: Order, ...updates: OrderUpdate[]): any =>
  JSON.parse(JSON.stringify(viewOrder(after(order, ...updates))));

export const says = (state: OrderState, more: Report = {}): Report => ({
  providerOrderId: 'P1',
  state: { state, word: state },
  ...more,
});
export const at = (n: number, report: Report): OrderUpdate => ({ type: 'notified', at: minute(n), report });
export const claimed: OrderUpdate = { type: 'claimed', until: NOW + 1000 };
export const confirmed = () => after(queued(), claimed, { type: 'replied', seen: 0, report: says('acknowledged') });

export const task = (id: string, kind: any): OrderUpdate => ({
  type: 'taskRequested',
  task: {
    id,
    kind,
    content: { productOrder: { id: 'ORDER' }, kind: kind === 'cancel' ? undefined : kind },
    warning: [],
  },
});
