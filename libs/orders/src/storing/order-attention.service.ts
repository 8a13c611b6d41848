import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { attentionKey, type AttentionItem, type Order } from '#model';
import { sha256, type Transaction } from '#platform';
import type { NewTimelineEntry } from '../repositories/order-save.sql.js';

/** The item for an order whose job fails inside the gateway. It closes when the order is next saved. */
export function crashKey(orderId: string): string {
  return `order:${orderId}:crash`;
}

function byKey({ id, progress }: Order): Map<string, AttentionItem> {
  return new Map(progress.concerns.map((item) => [`order:${id}:${sha256(attentionKey(item))}`, item]));
}

/** The model keeps an order's attention items in its progress. This raises and closes them where a person sees them. */
@Injectable()
export class OrderAttentionService {
  constructor(private readonly attention: AttentionService) {}

  async update(transaction: Transaction, before: Order, after: Order, hadCrashed: boolean): Promise<void> {
    const [was, is] = [byKey(before), byKey(after)];
    const over = [...(hadCrashed ? [crashKey(after.id)] : []), ...was.keys()].filter((key) => !is.has(key));
    if (over.length > 0) await this.attention.close(transaction, over);
    for (const [key, { kind, message, fault, taskId, toldAt }] of is) {
      const held = was.get(key);
      if (held?.message === message && held.toldAt === toldAt) continue;
      await this.attention.raise(transaction, {
        key,
        kind,
        message,
        fault,
        taskId,
        orderId: after.id,
        provider: after.provider,
      });
    }
  }
}

/** For the timeline: the deadlines that have passed between two versions of an order. */
export function deadlineEntries(before: Order, after: Order): NewTimelineEntry[] {
  const known = new Set(before.progress.concerns.map(attentionKey));
  return after.progress.concerns
    .filter((item) => !known.has(attentionKey(item)))
    .map(({ message, taskId }) => ({ kind: 'decision', summary: message, taskId }));
}
