import { Injectable } from '@nestjs/common';
import type { CountedPaging } from '#input';
import { LINE_EVENT_INDEX } from '#inventory';
import { EVENT_INDEX } from '#orders';
import { columnsOf, Database, type RowOf, type Transaction } from '#platform';
import { fetchEntities, type Page } from '#query';
import { DeliveryEntity } from './delivery.entity.js';
import type { HubApi } from './subscription.entity.js';

export type EventKey = Pick<DeliveryEntity, 'orderId' | 'eventSeq'>;

const EVENTS: Record<HubApi, string> = { ordering: EVENT_INDEX, inventory: LINE_EVENT_INDEX };

const DUE_COLUMNS = columnsOf(DeliveryEntity, 'id', 'orderId', 'eventSeq', 'attempts');
export type DueDelivery = RowOf<typeof DUE_COLUMNS>;

/** With a problem it stays pending, and is due again after `retryMs`. */
export interface Attempted extends Pick<DeliveryEntity, 'id'> {
  problem?: string;
  retryMs: number;
}

const PENDING = `FROM delivery d WHERE subscription_id = $1 AND status = 'pending'`;

// `waiting` steps through the index from one provider to the next, without reading their backlogs. The `||` and `OFFSET 0`
// leave Postgres only the order's own index for finding an earlier delivery.
const UNTRIED = `
  WITH RECURSIVE waiting AS (
    (SELECT provider ${PENDING} ORDER BY provider LIMIT 1)
    UNION ALL SELECT (SELECT provider ${PENDING} AND provider > waiting.provider ORDER BY provider LIMIT 1)
    FROM waiting WHERE provider IS NOT NULL
  )
  SELECT ${DUE_COLUMNS} FROM waiting, LATERAL (
    SELECT * ${PENDING} AND provider = waiting.provider AND due_at <= now() AND attempts = 0 AND id <> ALL($3)
      AND NOT EXISTS (SELECT FROM delivery earlier WHERE earlier.order_id = d.order_id AND earlier.id < d.id
                        AND earlier.subscription_id || earlier.status = $1 || 'pending' OFFSET 0)
    ORDER BY due_at, id LIMIT $2) due
  ORDER BY row_number() OVER (PARTITION BY waiting.provider ORDER BY due_at, id), due_at, id LIMIT $2`;

// A delivery that has been tried is the first of its order.
const RETRIES = `SELECT ${DUE_COLUMNS} ${PENDING} AND attempts > 0 AND due_at <= now() AND id <> ALL($3) ORDER BY due_at LIMIT $2`;

// A row that is locked is being deleted, by a transaction that may be waiting for another of these.
const RECORD_ATTEMPTS = `
  UPDATE delivery d SET status = CASE WHEN g.problem IS NULL THEN 'delivered' ELSE 'pending' END, problem = g.problem,
    attempts = attempts + 1, tried_at = now(), due_at = now() + make_interval(secs => g.ms / 1000)
  FROM unnest($1::bigint[], $2::text[], $3::float8[]) AS g (id, problem, ms)
  WHERE d.id = g.id AND d.id = ANY(ARRAY(SELECT id FROM delivery WHERE id = ANY($1) FOR UPDATE SKIP LOCKED))`;

// The later events of a failed delivery's order cannot go before it. Putting them off too keeps each search for what is
// due from reading them.
const PUT_OFF_FOLLOWERS = `
  UPDATE delivery d SET due_at = later.due_at FROM (
    SELECT follower.id, failed.due_at FROM delivery failed JOIN delivery follower USING (order_id, subscription_id)
    WHERE failed.id = ANY($1) AND follower.id > failed.id AND follower.status = 'pending' FOR UPDATE OF follower SKIP LOCKED) later
  WHERE d.id = later.id`;

const MAKE_DUE = `
  WITH moved AS (UPDATE delivery SET due_at = now() WHERE id IN (SELECT id ${PENDING} AND due_at > now() FOR UPDATE SKIP LOCKED))
  SELECT count(*)::int AS pending ${PENDING}`;

const EVENTS_LOCK = `hashtextextended('replay or expire events', 0)`;

const GIVE_UP = `
  UPDATE delivery SET status = 'failed' WHERE subscription_id = $1 AND status = 'pending' AND created_at < now() - $2::interval
    AND ($3 OR attempts > 0) RETURNING 1`;

/** `events` takes the subscription as $1, and gives the events to deliver again in their order. */
const replay = (events: string): string => `
  WITH again AS (INSERT INTO delivery (subscription_id, order_id, event_seq) SELECT $1, * FROM (${events}) events RETURNING event_seq),
    replaced AS (DELETE FROM delivery WHERE subscription_id = $1 AND status = 'failed' AND event_seq IN (SELECT event_seq FROM again))
  SELECT count(*)::int AS queued FROM again`;

const wantedSince = (api: HubApi): string => `
  SELECT e.subject, e.seq FROM subscription s JOIN ${EVENTS[api]} e ON wants(s, e.type, e.provider, e.state)
  WHERE s.id = $1 AND s.api = '${api}' AND e.at >= $2::timestamptz`;

const REPLAY_SINCE = replay(`${wantedSince('ordering')} UNION ALL ${wantedSince('inventory')} ORDER BY seq`);

const replayOf = (condition: string): string =>
  replay(
    `SELECT DISTINCT order_id, event_seq AS seq FROM delivery WHERE subscription_id = $1 AND ${condition} ORDER BY seq`,
  );

const REPLAY_THESE = replayOf('id = ANY($2::bigint[])');
const REPLAY_BY_STATUS = replayOf('status = $2');

const lockOldEvents = (api: HubApi): string => `
  SELECT subject AS "orderId", seq AS "eventSeq" FROM ${EVENTS[api]} e WHERE at < now() - make_interval(days => $1)
    AND NOT EXISTS (SELECT FROM delivery WHERE order_id = e.subject AND event_seq = e.seq AND status = 'pending')
  LIMIT $2 FOR UPDATE SKIP LOCKED`;

const PRUNE = `DELETE FROM delivery WHERE id IN (
  SELECT id FROM delivery WHERE status = 'delivered' AND created_at < now() - $1::interval LIMIT 20000 FOR UPDATE SKIP LOCKED)`;

/** A subscription's deliveries, `except` those that are out. */
interface Selection {
  subscriptionId: string;
  except: string[];
}

@Injectable()
export class DeliveryRepository {
  constructor(private readonly database: Database) {}

  /**
   * Each order's first pending delivery, if it is due and has not been tried. Providers take turns, so that one's
   * backlog delays no other's events.
   */
  async findUntried({ subscriptionId, except }: Selection, limit: number): Promise<DueDelivery[]> {
    return limit > 0 ? this.database.query(UNTRIED, [subscriptionId, limit, except]) : [];
  }

  async findRetries({ subscriptionId, except }: Selection, limit: number): Promise<DueDelivery[]> {
    return limit > 0 ? this.database.query(RETRIES, [subscriptionId, limit, except]) : [];
  }

  /** Newest first. */
  page(
    where: Partial<Pick<DeliveryEntity, 'subscriptionId' | 'status' | 'orderId'>>,
    paging: CountedPaging,
  ): Promise<Page<DeliveryEntity>> {
    return fetchEntities(this.database.manager, DeliveryEntity, { where }, paging);
  }

  count(subscriptionId: string, status: DeliveryEntity['status']): Promise<number> {
    return this.database.manager.countBy(DeliveryEntity, { subscriptionId, status });
  }

  hasFailed({ manager }: Transaction, subscriptionId: string): Promise<boolean> {
    return manager.existsBy(DeliveryEntity, { subscriptionId, status: 'failed' });
  }

  async recordAttempts(attempts: readonly Attempted[]): Promise<void> {
    const columns = (['id', 'problem', 'retryMs'] as const).map((name) => attempts.map((attempt) => attempt[name]));
    await this.database.query(RECORD_ATTEMPTS, columns);
    const failed = attempts.flatMap(({ id, problem }) => (problem ? id : []));
    if (failed.length > 0) await this.database.query(PUT_OFF_FOLLOWERS, [failed]);
  }

  /** Ends the back-off of all pending deliveries, and returns how many there are. */
  async makeDue(transaction: Transaction, subscriptionId: string): Promise<number> {
    return (await transaction.query<{ pending: number }>(MAKE_DUE, [subscriptionId]))[0]?.pending ?? 0;
  }

  /** Fails the pending deliveries that are older than the interval. Says whether there were any. */
  async giveUp(
    transaction: Transaction,
    subscriptionId: string,
    interval: string,
    alsoUntried: boolean,
  ): Promise<boolean> {
    return (await transaction.query(GIVE_UP, [subscriptionId, interval, alsoUntried])).length > 0;
  }

  /** Returns how many were queued. */
  async replay(
    transaction: Transaction,
    subscriptionId: string,
    { from, status, deliveryIds = [] }: { from?: string; status?: string; deliveryIds?: string[] },
  ): Promise<number> {
    await transaction.query(`SELECT pg_advisory_xact_lock_shared(${EVENTS_LOCK})`);
    const statement = from ? REPLAY_SINCE : status ? REPLAY_BY_STATUS : REPLAY_THESE;
    const [row] = await transaction.query<{ queued: number }>(statement, [
      subscriptionId,
      from ?? status ?? deliveryIds.filter((id) => /^\d{1,18}$/.test(id)),
    ]);
    return row?.queued ?? 0;
  }

  /** Locks old events for which no subscriber is waiting. During a replay it finds none, since that may be queuing them. */
  async lockOldEvents(transaction: Transaction, api: HubApi, olderThanDays: number, most: number): Promise<EventKey[]> {
    const isFree = (await transaction.query(`SELECT WHERE pg_try_advisory_xact_lock(${EVENTS_LOCK})`)).length > 0;
    return isFree ? transaction.query(lockOldEvents(api), [olderThanDays, most]) : [];
  }

  async delete(ids: string[]): Promise<void> {
    await this.database.manager.delete(DeliveryEntity, ids);
  }

  async deleteOfEvents(transaction: Transaction, events: readonly EventKey[]): Promise<void> {
    await transaction.query(
      'DELETE FROM delivery WHERE (order_id, event_seq) IN (SELECT * FROM unnest($1::text[], $2::bigint[]))',
      [events.map(({ orderId }) => orderId), events.map(({ eventSeq }) => eventSeq)],
    );
  }

  async deleteOfOrder({ manager }: Transaction, orderId: string): Promise<void> {
    await manager.delete(DeliveryEntity, { orderId });
  }

  async deleteOfSubscription({ manager }: Transaction, subscriptionId: string): Promise<void> {
    await manager.delete(DeliveryEntity, { subscriptionId });
  }

  async deleteDelivered(olderThanInterval: string): Promise<void> {
    await this.database.query(PRUNE, [olderThanInterval]);
  }
}
