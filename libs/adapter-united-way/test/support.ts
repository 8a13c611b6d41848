import type { OutgoingOrder } from '#adapter';
import { unitedWay } from '../src/united-way.dialect.js';
import { settings } from './fixtures.js';

export const adapter = unitedWay.adapter(settings);
export const now = new Date('2027-01-05T08:30:00.000Z');

export const asJson = (value: unknown): any => JSON.parse(JSON.stringify(value));
export const sent = (order: OutgoingOrder) => asJson(adapter.submit(order, now).body);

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
