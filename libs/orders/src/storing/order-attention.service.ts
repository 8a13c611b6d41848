import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { attentionKey, same, type AttentionItem, type Order } from '#model';
import { sha256, type Transaction } from '#platform';
import type { NewTimelineEntry } from '../repositories/order-save.sql.js';

/**
 * The key of the attention item for an order whose job fails inside the gateway. The item closes when the order is next
 * saved.
 */
export function crashKey(orderId: string): string {
  return `order:${orderId}:crash`;
}

function byKey({ id, progress }: Order): Map<string, AttentionItem> {
  return new Map(progress.concerns.map((item) => [`order:${id}:${sha256(attentionKey(item))}`, item]));
}

/**
 * The model keeps an order's attention items in `progress.concerns`. This service raises and closes the matching items
 * in the `attention` table, which is where people see them.
 */
@Injectable()
export class OrderAttentionService {
  constructor(private readonly attention: AttentionService) {}

  async update(transaction: Transaction, before: Order, after: Order, hadCrashed: boolean): Promise<void> {
    const [was, is] = [byKey(before), byKey(after)];
    const over = [...(hadCrashed ? [crashKey(after.id)] : []), ...was.keys()].filter((key) => !is.has(key));
    if (over.length > 0) await this.attention.close(transaction, over);
    for (const [key, item] of is) {
      // A reminder changes only `toldAt`. That counts as a change, so the item is raised again, which reopens it if its
      // dismissal has expired.
      if (same(was.get(key), item)) continue;
      await this.attention.raise(transaction, { ...item, key, orderId: after.id, provider: after.provider });
    }
  }
}

/** A timeline entry for each attention item that a passed deadline has added between two versions of an order. */
export function deadlineEntries(before: Order, after: Order): NewTimelineEntry[] {
  const known = new Set(before.progress.concerns.map(attentionKey));
  return after.progress.concerns
    .filter((item) => !known.has(attentionKey(item)))
    .map(({ code, params, message, taskId }) => ({ kind: 'decision', code, params, summary: message, taskId }));
}
