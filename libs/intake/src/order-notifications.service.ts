import { Injectable } from '@nestjs/common';
import { readRaw } from '#input';
import type { Order } from '#model';
import type { NotificationSummary, NotificationsPort } from '#orders';
import { Clock, Logger, type Transaction } from '#platform';
import { isStartedAfresh, keysLinked } from './awaited-keys.js';
import { NotificationQueue } from './notification.queue.js';
import { NotificationRepository } from './notification.repository.js';

/** What `orders` asks of notifications, when it saves an order and when it shows a timeline. */
@Injectable()
export class OrderNotificationsService implements NotificationsPort {
  constructor(
    private readonly notifications: NotificationRepository,
    private readonly queue: NotificationQueue,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {}

  async requeue(transaction: Transaction, changes: readonly { before: Order; after: Order }[]): Promise<void> {
    const keys = changes.flatMap(({ before, after }) => keysLinked(before, after));
    const afresh = changes.filter(({ before, after }) => isStartedAfresh(before, after)).map(({ after }) => after.id);
    if (keys.length === 0 && afresh.length === 0) return;
    const now = this.clock.date();
    const found = await this.notifications.requeueAwaiting(transaction, keys, afresh, now);
    transaction.afterCommit(() => {
      for (const { id, provider, isBusy } of found) {
        if (isBusy) this.requeueWhenFree(id);
        else this.queue.offer(provider, id, now);
      }
    });
  }

  summaries(orderId: string): Promise<NotificationSummary[]> {
    return this.notifications.findSummaries(orderId);
  }

  async bodies(ids: readonly string[]): Promise<Map<string, unknown>> {
    const found = await this.notifications.findBodies(ids);
    return new Map(
      found.map(({ id, body, contentType }) => [id, body ? readRaw(body, contentType ?? undefined) : undefined]),
    );
  }

  /** Whoever is reading it cannot have seen the change, and that look may be its last. If this fails, it stays flagged. */
  private requeueWhenFree(notificationId: string): void {
    this.notifications
      .requeue({ ids: [notificationId] })
      .catch((error: unknown) => this.logger.warn({ notificationId, error }, 'a notification could not be requeued'));
  }
}
