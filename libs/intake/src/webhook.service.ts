import { Injectable } from '@nestjs/common';
import { Batcher, Clock, newId, Tracing } from '#platform';
import { NotificationQueue } from './notification.queue.js';
import { NotificationRepository, type NewNotification } from './notification.repository.js';

/** Stores what providers send, exactly as it came, and queues it to be processed after the answer. */
@Injectable()
export class WebhookService {
  private readonly inserts = new Batcher<NewNotification, boolean>((batch) => this.insert(batch));

  constructor(
    private readonly notifications: NotificationRepository,
    private readonly queue: NotificationQueue,
    private readonly tracing: Tracing,
    private readonly clock: Clock,
  ) {}

  /** Resolves once it is committed. False for a duplicate: the same bytes from the same provider. */
  receive(incoming: Omit<NewNotification, 'id' | 'trace'>): Promise<boolean> {
    return this.inserts.add({ id: newId(), trace: this.tracing.traceparent(), ...incoming });
  }

  private async insert(batch: NewNotification[]): Promise<boolean[]> {
    const now = this.clock.date();
    const stored = await this.notifications.insert(batch, now);
    for (const { id, provider } of batch) if (stored.has(id)) this.queue.offer(provider, id, now);
    return batch.map(({ id }) => stored.has(id));
  }
}
