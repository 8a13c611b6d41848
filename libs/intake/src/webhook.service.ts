import { Injectable } from '@nestjs/common';
import { Batcher, Clock, newId, Tracing } from '#platform';
import { Providers } from '#providers';
import { NotificationQueue } from './notification.queue.js';
import { NotificationRepository, type NewNotification } from './notification.repository.js';
import { eventsIn } from './unpack.js';

/** Stores each event that a provider sends, and queues it to be processed after the answer. */
@Injectable()
export class WebhookService {
  private readonly inserts = new Batcher<NewNotification, boolean>((batch) => this.insert(batch));

  constructor(
    private readonly notifications: NotificationRepository,
    private readonly queue: NotificationQueue,
    private readonly providers: Providers,
    private readonly tracing: Tracing,
    private readonly clock: Clock,
  ) {}

  /** Resolves once each of its events is committed, or found to be a duplicate: the same bytes from the same provider. */
  async receive(incoming: Omit<NewNotification, 'id' | 'trace'>, contentEncoding?: string): Promise<void> {
    const trace = this.tracing.traceparent();
    const events = await eventsIn(incoming, contentEncoding);
    const { secrets } = this.providers.get(incoming.provider);
    const rows = events.map((event) => ({
      id: newId(),
      trace,
      ...incoming,
      ...event,
      body: secrets.maskInBytes(event.body),
    }));
    await Promise.all(rows.map((row) => this.inserts.add(row)));
  }

  private async insert(batch: NewNotification[]): Promise<boolean[]> {
    const now = this.clock.date();
    const stored = await this.notifications.insert(batch, now);
    for (const { id, provider } of batch) if (stored.has(id)) this.queue.offer(provider, id, now);
    return batch.map(({ id }) => stored.has(id));
  }
}
