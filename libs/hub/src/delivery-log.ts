import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { pageOf, readBody } from '#input';
import { InvalidInput } from '#model';
import { EraseOrder } from '#orders';
import { Database } from '#platform';
import type { Page } from '#query';
import { attentionKeys } from './attention-keys.js';
import { ReplayRequest, type Delivery, type DeliveryFilter, type Replayed } from './hub.dto.js';
import { noSuchSubscription } from './subscriptions.js';

const MATCHING = 'subscription_id = $1 AND ($2::text IS NULL OR status = $2) AND ($3::text IS NULL OR order_id = $3)';

/** Each takes the subscription as $1, and gives the events to deliver again in their order. */
const SINCE = `SELECT e.order_id, e.seq FROM subscription s JOIN order_event e ON wants(s, e.type, e.provider, e.state)
  WHERE s.id = $1 AND e.at >= $2::timestamptz ORDER BY e.seq`;
const ONE = 'SELECT order_id, event_seq AS seq FROM delivery WHERE subscription_id = $1 AND id = $2::bigint';

/** An event's summary moves to the timeline, so that its order's story stays whole. */
const EXPIRE = `
  WITH old AS (
    SELECT order_id, seq FROM order_event e WHERE at < now() - make_interval(days => $1)
      AND NOT EXISTS (SELECT FROM delivery WHERE order_id = e.order_id AND event_seq = e.seq AND status = 'pending')
    LIMIT $2 FOR UPDATE SKIP LOCKED
  ), events AS (
    DELETE FROM order_event WHERE (order_id, seq) IN (SELECT * FROM old) RETURNING *
  ), deliveries AS (
    DELETE FROM delivery WHERE (order_id, event_seq) IN (SELECT * FROM old)
  )
  INSERT INTO timeline_entry (order_id, at, kind, summary, actor, task_id, detail)
  SELECT order_id, at, 'event', summary, actor, CASE WHEN type NOT LIKE 'ProductOrder%' THEN resource->>'id' END,
    json_build_object('eventId', id, 'eventType', type, 'state', state)
  FROM events WHERE type <> 'ProductOrderDeleteEvent' ORDER BY seq`;

/** What was delivered to whom, and delivering it again. */
@Injectable()
export class DeliveryLog {
  constructor(
    private readonly database: Database,
    private readonly attention: AttentionDesk,
    eraser: EraseOrder,
  ) {
    eraser.onErase(async (transaction, { id }) => {
      await transaction.query('DELETE FROM delivery WHERE order_id = $1', [id]);
    });
  }

  async list(subscriptionId: string, filter: DeliveryFilter): Promise<Page<Delivery>> {
    const { skip, take } = pageOf(filter);
    const parameters = [subscriptionId, filter.status, filter.orderId];
    const [counted] = await this.database.query<{ total: number }>(
      `SELECT (SELECT count(*)::int FROM delivery WHERE ${MATCHING}) AS total FROM subscription WHERE id = $1`,
      parameters,
    );
    if (!counted) noSuchSubscription();
    const rows = await this.database.query<
      Omit<Delivery, 'eventTime' | 'triedAt' | 'problem'> & { at: Date; tried_at: Date | null; problem: string | null }
    >(
      `SELECT d.id, e.id AS "eventId", e.type AS "eventType", e.at, d.order_id AS "orderId", status, attempts, tried_at, problem
       FROM (SELECT * FROM delivery WHERE ${MATCHING} ORDER BY id DESC OFFSET $4 LIMIT $5) d
       JOIN order_event e ON e.order_id = d.order_id AND e.seq = d.event_seq ORDER BY d.id DESC`,
      [...parameters, skip, take],
    );
    return {
      total: counted.total,
      rows: rows.map(({ at, tried_at: triedAt, problem, ...row }) => ({
        ...row,
        eventTime: at.toISOString(),
        triedAt: triedAt?.toISOString(),
        problem: problem ?? undefined,
      })),
    };
  }

  /** An event that a subscriber is still waiting for stays until it has been delivered or given up. */
  async expireEvents(olderThanDays: number, most: number): Promise<void> {
    await this.database.query(EXPIRE, [olderThanDays, most]);
  }

  /** The events queue behind what is pending, and take the place of any failed deliveries of themselves. */
  replay(subscriptionId: string, body: unknown): Promise<Replayed> {
    const { from, deliveryId } = readBody(ReplayRequest, body);
    const refuse = (path: string, message: string): InvalidInput =>
      new InvalidInput([{ path, code: 'invalidReplay', message }]);
    if ((from === undefined) === (deliveryId === undefined)) throw refuse('/from', 'Give either from or deliveryId.');

    return this.database.transaction(async (transaction) => {
      const known = await transaction.query('UPDATE subscription SET failures = 0 WHERE id = $1 RETURNING 1', [
        subscriptionId,
      ]);
      if (known.length === 0) noSuchSubscription();
      const [{ queued } = { queued: 0 }] = await transaction.query<Replayed>(
        `WITH again AS (INSERT INTO delivery (subscription_id, order_id, event_seq) SELECT $1, * FROM (${from ? SINCE : ONE}) events RETURNING event_seq),
           replaced AS (DELETE FROM delivery WHERE subscription_id = $1 AND status = 'failed' AND event_seq IN (SELECT event_seq FROM again))
         SELECT count(*)::int AS queued FROM again`,
        [subscriptionId, from ?? /^\d{1,18}$/.exec(deliveryId ?? '')?.[0] ?? '0'],
      );
      if (!from && queued === 0) throw refuse('/deliveryId', 'This subscription has no such delivery.');
      const failed = await transaction.query(
        `SELECT FROM delivery WHERE subscription_id = $1 AND status = 'failed' LIMIT 1`,
        [subscriptionId],
      );
      if (failed.length === 0) await this.attention.close(transaction, [attentionKeys(subscriptionId).gaveUp]);
      return { queued };
    });
  }
}
