import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { pageOf, readRaw } from '#input';
import { Conflict, InvalidInput, NotFound } from '#model';
import { OrderStore } from '#orders';
import { Database, Logger } from '#platform';
import type { Page } from '#query';
import { NotificationProcessor } from './notification-processor.js';
import type { BulkReplay, Notification, NotificationFilter, ReplayQueued } from './notification.dto.js';
import { StoredNotification } from './notification.entity.js';

const LISTED = {
  id: true,
  provider: true,
  receivedAt: true,
  status: true,
  eventId: true,
  eventType: true,
  orderId: true,
  problem: true,
};

/** Notifications as an operator sees and replays them. */
@Injectable()
export class NotificationDesk {
  constructor(
    private readonly database: Database,
    private readonly processor: NotificationProcessor,
    private readonly store: OrderStore,
    private readonly logger: Logger,
  ) {}

  async list(filter: NotificationFilter): Promise<Page<Notification>> {
    const { offset, limit, ...where } = filter;
    const [found, total] = await this.database.manager.findAndCount(StoredNotification, {
      select: LISTED,
      where,
      order: { id: 'DESC' },
      ...pageOf(filter),
    });
    return { rows: found.map(present), total };
  }

  async get(id: string): Promise<Notification> {
    const found = await this.database.manager.findOneBy(StoredNotification, { id });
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
      const summary = `${actor} replayed notification ${id}.`;
      await this.store.change(orderId, () => ({ updates: [], entries: [{ kind: 'decision', summary }], actor }));
    }
    await this.database.query('UPDATE notification SET due_at = now() WHERE id = $1', [id]);
    await this.processor.process(id);
    return this.get(id);
  }

  /** The workers process them in the background. */
  async replayAll({ ids, ...wanted }: BulkReplay, actor: string): Promise<ReplayQueued> {
    if (!ids && !wanted.status && !wanted.orderId && !wanted.attentionId) {
      const message = 'Say which notifications: give ids, status, orderId or attentionId.';
      throw new InvalidInput([{ path: '/ids', code: 'required', message }]);
    }
    const { affected: queued = 0 } = await this.database.manager.update(
      StoredNotification,
      { ...wanted, ...(ids && { id: In(ids) }), body: Not(IsNull()) },
      { dueAt: () => 'now()' },
    );
    this.logger.warn({ actor, queued, ...wanted }, 'notifications replayed');
    return { queued };
  }

  async eraseBodies(olderThanDays: number, most: number): Promise<void> {
    await this.database.query(
      `UPDATE notification SET body = NULL, awaits = NULL WHERE id IN (
         SELECT id FROM notification
         WHERE body IS NOT NULL AND status <> 'received' AND received_at < now() - make_interval(days => $1)
         LIMIT $2 FOR UPDATE SKIP LOCKED)`,
      [olderThanDays, most],
    );
  }
}

function present({
  id,
  provider,
  receivedAt,
  status,
  eventId,
  eventType,
  orderId,
  problem,
}: StoredNotification): Notification {
  return {
    id,
    provider,
    receivedAt: receivedAt.toISOString(),
    status,
    eventId: eventId ?? undefined,
    eventType: eventType ?? undefined,
    orderId: orderId ?? undefined,
    problem: problem ?? undefined,
  };
}
