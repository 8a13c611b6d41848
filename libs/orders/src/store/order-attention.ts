import type { AttentionDesk } from '#attention';
import { concernKey, type Concern, type Order } from '#model';
import { sha256, type Sql } from '#platform';
import type { Entry } from './save-order.js';

// Each of an order's concerns is an attention item.

/** The item for an order whose job fails inside the gateway. It closes when the order is next saved. */
export function crashKey(orderId: string): string {
  return `order:${orderId}:crash`;
}

function byKey({ id, progress }: Order): Map<string, Concern> {
  return new Map(progress.concerns.map((concern) => [`order:${id}:${sha256(concernKey(concern))}`, concern]));
}

export async function mirrorConcerns(attention: AttentionDesk, sql: Sql, before: Order, after: Order): Promise<void> {
  const [was, is] = [byKey(before), byKey(after)];
  const over = [...was.keys()].filter((key) => !is.has(key));
  if (over.length > 0) await attention.close(sql, over);
  for (const [key, concern] of is) {
    const held = was.get(key);
    if (held?.message === concern.message && held.toldAt === concern.toldAt) continue;
    const { kind, message, fault, taskId } = concern;
    await attention.raise(sql, { key, kind, message, fault, taskId, orderId: after.id, provider: after.provider });
  }
}

/** For the timeline: the deadlines that have passed between two versions of an order. */
export function deadlineEntries(before: Order, after: Order): Entry[] {
  const known = new Set(before.progress.concerns.map(concernKey));
  return after.progress.concerns
    .filter((concern) => !known.has(concernKey(concern)))
    .map(({ message, taskId }) => ({ kind: 'decision', summary: message, taskId }));
}
