import { Injectable } from '@nestjs/common';
import { readRaw } from '#input';
import { Conflict, InvalidInput, NotFound } from '#model';
import { decision, OrderStore } from '#orders';
import { Logger } from '#platform';
import type { Page } from '#query';
import { keysNamedBy } from './awaited-keys.js';
import type { BulkReplay, Notification, NotificationFilter, ReplayQueued } from './notification.dto.js';
import { NotificationEntity } from './notification.entity.js';
import { NotificationProcessor } from './notification.processor.js';
import { NotificationRepository } from './notification.repository.js';

/** Notifications as an operator sees and replays them. */
@Injectable()
export class NotificationService {
  constructor(
    private readonly notifications: NotificationRepository,
    private readonly processor: NotificationProcessor,
    private readonly store: OrderStore,
    private readonly logger: Logger,
  ) {}

  async list(filter: NotificationFilter): Promise<Page<Notification>> {
    const { offset, limit, count, providerOrderId, ...where } = filter;
    if (providerOrderId !== undefined && where.provider === undefined)
      throw new InvalidInput([{ path: '?provider', code: 'required', message: 'Say whose id providerOrderId is.' }]);
    const awaits = keysNamedBy(where.provider ?? '', { providerOrderId });
    const page = await this.notifications.page(where, awaits, filter);
    return { ...page, rows: page.rows.map(present) };
  }

  async get(id: string): Promise<Notification> {
    const found = await this.notifications.find(id);
    if (!found) throw new NotFound('There is no notification with this id.');
    return Object.assign(present(found), {
      body: found.body ? readRaw(found.body, found.contentType ?? undefined) : undefined,
    });
  }

  /** Safe for any notification: applying one again changes nothing that it has changed before. */
  async replay(id: string, actor: string): Promise<Notification> {
    const { body, orderId } = await this.get(id);
    if (body === undefined)
      throw new Conflict('bodyErased', 'This notification’s body has been erased, so it cannot be replayed.');
    if (orderId) {
      const entries = [decision('notificationReplayed', { actor, notificationId: id })];
      await this.store.change(orderId, () => ({ updates: [], entries, actor }));
    }
    await this.notifications.requeue({ ids: [id] });
    await this.processor.process(id);
    return this.get(id);
  }

  /** Only requeues the notifications. The workers process them in the background. */
  async replayAll({ ids, ...wanted }: BulkReplay, actor: string): Promise<ReplayQueued> {
    if (!ids && !wanted.status && !wanted.orderId && !wanted.attentionId) {
      const message = 'Say which notifications: give ids, status, orderId or attentionId.';
      throw new InvalidInput([{ path: '/ids', code: 'required', message }]);
    }
    const queued = await this.notifications.requeue({ ids, ...wanted });
    this.logger.warn({ actor, queued, ...wanted }, 'notifications replayed');
    return { queued };
  }
}

function present(row: NotificationEntity): Notification {
  return {
    id: row.id,
    provider: row.provider,
    receivedAt: row.receivedAt.toISOString(),
    status: row.status,
    eventId: row.eventId ?? undefined,
    eventType: row.eventType ?? undefined,
    orderId: row.orderId ?? undefined,
    problem: row.problem ?? undefined,
    problemCode: row.problemCode ?? undefined,
    problemParams: row.problemParams ?? undefined,
  };
}
