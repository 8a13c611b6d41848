import type { OutgoingOrder } from '#adapter';
import { unitedWay } from '../src/united-way.dialect.js';
import { settings } from './fixtures.js';

export const adapter = unitedWay.adapter(settings);
export const now = new Date('2027-01-05T08:30:00.000Z');

export const asJson = (value: unknown): any => JSON.parse(JSON.stringify(value));
export const sent = (order: OutgoingOrder) => asJson(adapter.submit(order, now).request.body);

/** A copy with a value set at each pointer into the content; `undefined` removes it. */
export function edited(order: OutgoingOrder, edits: Record<string, unknown>): OutgoingOrder {
  const copy = asJson(order);
  for (const [pointer, value] of Object.entries(edits)) {
    const steps = pointer.split('/').slice(1);
    const last = steps.pop()!;
    steps.reduce((parent, step) => (parent[step] ??= {}), copy.content)[last] = value;
  }
  return asJson(copy);
}

export const read = (order: object) => asJson(adapter.readOrder({ id: 'uw-1', ...order }));
export const readWithItem = (item: object) =>
  read({ state: 'inProgress', productOrderItem: [{ id: 'access', ...item }] });
export const readEvent = (eventType: string, productOrder: object, more = {}) =>
  asJson(adapter.readNotification({ eventType, event: { productOrder: { id: 'uw-1', ...productOrder } }, ...more }))
    .report;

export const onDay = (day: number) => `2027-01-${day}T10:00:00+01:00`;
export const errorNote = (text: string, date?: string) => ({ '@type': 'errorNote', author: 'System', text, date });
export const error = (reason: string, message: string, status: string, day: number) => ({
  reason,
  message,
  status,
  timestamp: onDay(day),
});
