import { Injectable } from '@nestjs/common';
import { decision, noSuchOrder, OrderStore } from '#orders';
import { Clock } from '#platform';
import type { DeskNote } from './inbox.dto.js';

/** Notes that desk staff leave on an order for each other. They are on the timeline, and are erased with the order. */
@Injectable()
export class DeskNoteService {
  constructor(
    private readonly store: OrderStore,
    private readonly clock: Clock,
  ) {}

  async add(orderId: string, text: string, actor: string): Promise<DeskNote> {
    const entries = [{ ...decision('noteLeft', { actor, note: text }), detail: { note: text } }];
    if (!(await this.store.change(orderId, () => ({ updates: [], entries, actor })))) noSuchOrder();
    // A copy of this reply may be stored for an Idempotency-Key. Erasing the order finds that copy by the order's id.
    return { orderId, at: this.clock.date().toISOString(), actor, text };
  }
}
