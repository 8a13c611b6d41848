import { Injectable } from '@nestjs/common';
import { Any, ArrayOverlap, In, IsNull, Not } from 'typeorm';
import { storableJson, type CountedPaging } from '#input';
import { chunks, compareText, type Params } from '#model';
import type { NotificationSummary } from '#orders';
import { columnsOf, Database, sha256, type Queryable, type RowOf, type Transaction } from '#platform';
import { fetchEntities, type Page } from '#query';
import { NotificationEntity } from './notification.entity.js';

export type NewNotification = Pick<NotificationEntity, 'id' | 'provider'> & {
  body: Buffer;
  contentType?: string;
  listener?: string;
  trace?: string;
};
type Selection = Partial<Pick<NotificationEntity, 'status' | 'provider'>> & { orderId?: string; attentionId?: string };

/** What processing found. `dueAt` is set if it is to be tried again. */
export interface Processed extends Pick<NotificationEntity, 'id' | 'provider' | 'status' | 'dueAt'> {
  orderId?: string;
  problem?: string;
  problemCode?: string;
  problemParams?: Params;
  awaits?: string[];
  terms?: string[];
  eventId?: string;
  eventType?: string;
  attentionId?: string;
  eraseBody: boolean;
  /** The same bytes are to be stored again if they come again. */
  mayRecur: boolean;
}

const LOCKED_COLUMNS = columnsOf(
  NotificationEntity,
  'id',
  'provider',
  'receivedAt',
  'listener',
  'contentType',
  'trace',
  'status',
  'tries',
  'orderId',
  'problemCode',
  'problemParams',
  'attentionId',
);
export type LockedNotification = RowOf<typeof LOCKED_COLUMNS> & Pick<NotificationEntity, 'body'>;
export type NotificationBody = Pick<NotificationEntity, 'id' | 'body' | 'contentType'>;

const LISTED = {
  id: true,
  provider: true,
  receivedAt: true,
  status: true,
  eventId: true,
  eventType: true,
  orderId: true,
  problem: true,
  problemCode: true,
  problemParams: true,
};

// The `due_at` condition keeps a duplicate job from processing a notification that has just been postponed.
const LOCK = `
  SELECT found.* FROM json_array_elements_text($1) AS wanted, LATERAL (
    SELECT ${LOCKED_COLUMNS}, CASE WHEN octet_length(body) <= $2 THEN body END AS body FROM notification
    WHERE id = wanted COLLATE "C" AND (due_at <= now()) IS TRUE FOR UPDATE SKIP LOCKED) found`;

// The `g.provider = $1` filter is always true. It lowers the planner's row estimate, so that it uses the primary key
// and not a sequential scan.
const SAVE_RESULTS = `
  UPDATE notification n SET status = g.status, order_id = "orderId", problem = g.problem, problem_code = "problemCode",
    problem_params = "problemParams", awaits = g.awaits, terms = g.terms, event_id = "eventId",
    event_type = "eventType", due_at = "dueAt", tries = tries + 1, body = CASE WHEN NOT "eraseBody" THEN body END, attention_id = "attentionId",
    hash = CASE WHEN "mayRecur" THEN n.id ELSE hash END
  FROM json_to_recordset($2::json) AS g (id text COLLATE "C", provider text, status text, "orderId" text, problem text, "problemCode" text,
    "problemParams" jsonb, awaits text[], terms text[], "eventId" text, "eventType" text, "dueAt" timestamptz, "eraseBody" boolean, "mayRecur" boolean, "attentionId" text)
  WHERE n.id = g.id AND g.provider = $1`;

const SUMMARIES = `
  SELECT id, listener, to_json(received_at) AS at, octet_length(body) AS bytes, problem_code AS code, problem_params AS params,
    concat('The provider sent ', coalesce(event_type, 'a notification'), '.', ' ' || problem) AS summary
  FROM notification WHERE order_id = $1`;

const ANY_OVERDUE = `
  SELECT FROM unnest($1::text[]) AS p (provider)
  WHERE (SELECT min(due_at) FROM notification WHERE notification.provider = p.provider) < now() - $2::interval`;

const ANY_TO_READ = `
  SELECT FROM notification WHERE provider = $1 AND due_at IS NOT NULL AND (status = 'received' OR due_at <= now()) LIMIT 1`;

// The bodies travel as one binary parameter, because a bytea inside an array or JSON has to be spelt out in hex.
const INSERT = `
  INSERT INTO notification (id, provider, hash, listener, content_type, trace, body, due_at)
  SELECT id, provider, hash, listener, "contentType", trace, substring($2::bytea FROM start FOR length), $3
  FROM json_to_recordset($1::json) AS given (id text, provider text, hash text, listener text, "contentType" text, trace text, start int, length int)
  ON CONFLICT DO NOTHING RETURNING id`;

const AWAITING =
  'SELECT id, provider FROM notification WHERE (awaits && $1::text[] OR order_id = ANY($2)) AND body IS NOT NULL';

// This runs under an order's lock. A worker that has locked a notification may be waiting for that order, so locked
// notifications are skipped, which avoids a deadlock.
const REQUEUE_FREE = `
  UPDATE notification SET due_at = $2 WHERE id IN (SELECT id FROM notification WHERE id = ANY($1) FOR UPDATE SKIP LOCKED) RETURNING id`;

const WITH_TERMS = `
  SELECT DISTINCT id FROM json_array_elements($2) AS wanted, LATERAL (
    SELECT id, provider FROM notification WHERE terms @> ARRAY(SELECT json_array_elements_text(wanted) COLLATE "C") OFFSET 0) found
  WHERE provider = $1`;
const BODIES_AT_ONCE = 50;

const ERASE = `
  DELETE FROM notification WHERE order_id = ANY($1) OR (awaits && $2::text[] AND order_id IS NULL) OR id = ANY($3)
  RETURNING attention_id AS "attentionId"`;

@Injectable()
export class NotificationRepository {
  constructor(private readonly database: Database) {}

  /** Returns the ids of the notifications that were stored. The rest are duplicates. */
  async insert(notifications: readonly NewNotification[], dueAt: Date): Promise<Set<string>> {
    let start = 1;
    const rows = notifications.map(({ body, ...notification }) => {
      const row = { hash: `${notification.provider} ${sha256(body)}`, start, length: body.length, ...notification };
      start += body.length;
      return row;
    });
    // Sort by the unique key, so that concurrent batches lock keys in the same order and cannot deadlock.
    rows.sort((a, b) => compareText(a.hash, b.hash));
    const bodies = Buffer.concat(notifications.map(({ body }) => body));
    const stored = await this.database.prepared<Pick<NotificationEntity, 'id'>>(INSERT, [
      JSON.stringify(rows),
      bodies,
      dueAt,
    ]);
    return new Set(stored.map(({ id }) => id));
  }

  /** Locks the notifications that are due and not locked yet, in the order of `ids`. A body over `maxBytes` is null. */
  lockDue(transaction: Transaction, ids: readonly string[], maxBytes = 2 ** 30): Promise<LockedNotification[]> {
    return transaction.prepared(LOCK, [JSON.stringify([...new Set(ids)]), maxBytes]);
  }

  /** All results must belong to the same provider. */
  async saveResults(transaction: Transaction, results: readonly Processed[]): Promise<void> {
    if (results[0]) await transaction.prepared(SAVE_RESULTS, [results[0].provider, storableJson(results)]);
  }

  /**
   * Requeues the notifications that await one of `keys` or belong to one of `orderIds`. Those that a worker has locked
   * are skipped, and returned with `isBusy`.
   */
  async requeueAwaiting(
    transaction: Transaction,
    keys: readonly string[],
    orderIds: readonly string[],
    dueAt: Date,
  ): Promise<{ id: string; provider: string; isBusy: boolean }[]> {
    // Not a prepared statement: a plan cached while the table was small would keep using a sequential scan.
    const found = await transaction.query<{ id: string; provider: string }>(AWAITING, [keys, orderIds]);
    if (found.length === 0) return [];
    const requeued = await transaction.query<{ id: string }>(REQUEUE_FREE, [found.map(({ id }) => id), dueAt]);
    const ids = new Set(requeued.map(({ id }) => id));
    return found.map((row) => ({ ...row, isBusy: !ids.has(row.id) }));
  }

  /** Requeues the matching notifications that still have their body. Returns their number. */
  async requeue({ ids, ...wanted }: Selection & { ids?: string[] }): Promise<number> {
    const where = { ...wanted, ...(ids && { id: In(ids) }), body: Not(IsNull()) };
    return (await this.database.manager.update(NotificationEntity, where, { dueAt: () => 'now()' })).affected ?? 0;
  }

  /** Oldest first. */
  findDue(provider: string, now: Date, limit: number): Promise<{ id: string; dueAt: Date }[]> {
    return this.database.query(
      'SELECT id, due_at AS "dueAt" FROM notification WHERE provider = $1 AND due_at <= $2 ORDER BY due_at, id LIMIT $3',
      [provider, now, limit],
    );
  }

  async oldestDueSeconds(): Promise<number> {
    const [row] = await this.database.query<{ age: number }>(
      'SELECT greatest(extract(epoch FROM now() - min(due_at)), 0)::float8 AS age FROM notification',
    );
    return row?.age ?? 0;
  }

  /** Whether any of these providers has a notification that has been due for longer than `interval`. */
  async anyOverdue(providers: readonly string[], interval: string): Promise<boolean> {
    return (await this.database.query(ANY_OVERDUE, [providers, interval])).length > 0;
  }

  /** Whether one of the provider's notifications has yet to be read, or is due to be read again. */
  async anyToRead(provider: string): Promise<boolean> {
    return (await this.database.query(ANY_TO_READ, [provider])).length > 0;
  }

  find(id: string): Promise<NotificationEntity | null> {
    return this.database.manager.findOneBy(NotificationEntity, { id });
  }

  /** Newest first, without their bodies. */
  page(wanted: Selection, awaits: string[], paging: CountedPaging): Promise<Page<NotificationEntity>> {
    const where = {
      ...wanted,
      ...(awaits.length > 0 && { awaits: ArrayOverlap(awaits), orderId: IsNull() }),
      // Every `received` notification has a `due_at`. The redundant condition lets Postgres use that column's index.
      ...(wanted.status === 'received' && { dueAt: Not(IsNull()) }),
    };
    return fetchEntities(this.database.manager, NotificationEntity, { select: LISTED, where }, paging);
  }

  findSummaries(orderId: string): Promise<NotificationSummary[]> {
    return this.database.query(SUMMARIES, [orderId]);
  }

  findBodies(ids: readonly string[], db: Queryable = this.database): Promise<NotificationBody[]> {
    return db.manager.find(NotificationEntity, {
      select: { id: true, body: true, contentType: true },
      where: { id: Any(ids) },
    });
  }

  /**
   * The ids of the provider's notifications that are tied to no order or product, and whose body `matches`. Only those
   * with all the terms of one of the `termSets` are read. One that has yet to be processed has no terms, and processing
   * will find that its order is erased.
   */
  async findLoose(
    transaction: Transaction,
    provider: string,
    termSets: readonly string[][],
    matches: (notification: NotificationBody) => boolean,
  ): Promise<string[]> {
    const candidates = await transaction.query<{ id: string }>(WITH_TERMS, [provider, JSON.stringify(termSets)]);
    const found: string[] = [];
    for (const some of chunks(candidates, BODIES_AT_ONCE)) {
      const bodies = await this.findBodies(
        some.map(({ id }) => id),
        transaction,
      );
      found.push(...bodies.filter(matches).map(({ id }) => id));
    }
    return found;
  }

  /**
   * Deletes the orders' notifications, those without an order that await one of `keys`, and those in `ids`. Returns the
   * ids of their attention items.
   */
  async erase(
    transaction: Transaction,
    orderIds: readonly string[],
    keys: readonly string[],
    ids: readonly string[],
  ): Promise<string[]> {
    const erased = await transaction.query<Pick<NotificationEntity, 'attentionId'>>(ERASE, [orderIds, keys, ids]);
    return erased.flatMap(({ attentionId }) => attentionId ?? []);
  }

  /** Erases those bodies of the order's processed notifications for which `matches` is true. */
  async eraseMatchingBodies(
    { manager }: Transaction,
    orderId: string,
    matches: (notification: NotificationBody) => boolean,
  ): Promise<void> {
    const where = { orderId, dueAt: IsNull() };
    const found = await manager.find(NotificationEntity, {
      select: { id: true, body: true, contentType: true },
      where,
    });
    await manager.update(
      NotificationEntity,
      { id: Any(found.filter(matches).map(({ id }) => id)) },
      { body: null, awaits: null },
    );
  }

  /** It leaves alone a notification that is due to be processed, for the first time or again. */
  async eraseBodies(olderThanDays: number, most: number): Promise<void> {
    await this.database.query(
      `UPDATE notification SET body = NULL, awaits = NULL, terms = NULL WHERE id IN (
         SELECT id FROM notification
         WHERE body IS NOT NULL AND status <> 'received' AND due_at IS NULL AND received_at < now() - make_interval(days => $1)
         LIMIT $2 FOR UPDATE SKIP LOCKED)`,
      [olderThanDays, most],
    );
  }
}
