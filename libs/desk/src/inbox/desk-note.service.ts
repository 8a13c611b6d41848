import { Injectable } from '@nestjs/common';
import { noSuchOrder, OrderStore, type NewTimelineEntry } from '#orders';
import { Clock } from '#platform';
import type { DeskNote } from './inbox.dto.js';

/** `did` completes "<actor> ...". */
export function noteEntry(actor: string, did: string, note: string, taskId?: string): NewTimelineEntry {
  return { kind: 'decision', summary: `${actor} ${did}. Note: ${note}`, taskId, detail: { note } };
}

/** What one person at the desk tells the next. It is on the timeline, and so is erased with its order. */
@Injectable()
export class DeskNoteService {
  constructor(
    private readonly store: OrderStore,
    private readonly clock: Clock,
  ) {}

  async add(orderId: string, text: string, actor: string): Promise<DeskNote> {
    const entries = [noteEntry(actor, 'left a note', text)];
    if (!(await this.store.change(orderId, () => ({ updates: [], entries, actor })))) noSuchOrder();
    // The id is what has a stored copy of this reply erased with the order.
    return { orderId, at: this.clock.date().toISOString(), actor, text };
  }
}
