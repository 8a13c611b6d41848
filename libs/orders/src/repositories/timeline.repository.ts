import { Injectable } from '@nestjs/common';
import type { OrderEvent } from '#model';
import { Database, type Transaction } from '#platform';
import type { Page } from '#query';
import type { TimelineEntry } from '../reading/timeline.dto.js';
import type { TimelineEntryEntity } from '../entities/timeline-entry.entity.js';
import type { NotificationSummary } from '../storing/notifications.port.js';

/** An order's id, and the parts of its timeline that are in neither `timeline_entry` nor `order_event`. */
export interface TimelineSource {
  orderId: string;
  isExpanded: boolean;
  notifications: readonly NotificationSummary[];
}

/** Limits on the bytes of `detail`: `each` for one entry, and `all` for the entries that are read together. */
export interface ByteLimits {
  each: number;
  all: number;
}

export interface TimelineRow extends Pick<
  TimelineEntryEntity,
  'at' | 'summary' | 'code' | 'params' | 'actor' | 'taskId' | 'detail'
> {
  id: string;
  kind: TimelineEntry['kind'];
  notificationId: string | null;
  omittedBytes: number | null;
}

/**
 * Defines `places`: the id and sort key of each entry in the timeline of order $1, without reading any body. If $2 is
 * true, the order was expanded into the provider's items, and an `expansion` entry follows the first entry. $3 is the
 * order's notifications, as JSON.
 */
const INDEX = `
  WITH notified AS (
    SELECT * FROM json_to_recordset($3::json) AS n (id text COLLATE "C", at timestamptz, summary text, code text, params jsonb, bytes int)
  ), written AS (
    SELECT 'e' || seq AS id, at, CASE kind WHEN 'event' THEN 2 ELSE 1 END AS rank, seq AS entry, NULL::bigint AS event, NULL AS notification
    FROM timeline_entry WHERE order_id = $1
    UNION ALL SELECT 'v' || seq, at, 2, NULL, seq, NULL FROM order_event WHERE order_id = $1
    UNION ALL SELECT 'n' || id, at, 0, NULL, NULL, id FROM notified
  ), places AS (
    SELECT * FROM written UNION ALL SELECT 'expansion', min(at), 3, NULL, NULL, NULL FROM written HAVING $2
  )`;

const IN_SEQUENCE = 'at, rank, entry, event, notification';

/**
 * Reads the entries that the clause `chosen` picks from `places`. An entry's `detail` is left out if it is over $4
 * bytes, or takes the running total over $5.
 */
const withContent = (chosen: string): string => `${INDEX},
  chosen AS (SELECT * FROM places ${chosen}),
  sized AS (
    SELECT c.*, coalesce(t.kind, CASE WHEN v.id IS NOT NULL THEN 'event' WHEN n.id IS NOT NULL THEN 'notification' ELSE 'expansion' END) AS kind,
      coalesce(t.summary, v.summary, n.summary, '') AS summary,
      coalesce(t.code, n.code) AS code, coalesce(t.params, n.params) AS params,
      coalesce(t.actor, v.actor) AS actor,
      coalesce(t.task_id, CASE WHEN v.type NOT LIKE 'ProductOrder%' THEN v.resource->>'id' END) AS task_id,
      CASE WHEN v.id IS NULL THEN t.detail
        ELSE json_strip_nulls(json_build_object('eventId', v.id, 'eventType', v.type, 'state', v.state, 'fieldPath', v.field_path)) END AS detail,
      coalesce(octet_length(t.detail::text), n.bytes) AS bytes
    FROM chosen c
    LEFT JOIN timeline_entry t ON t.order_id = $1 AND t.seq = c.entry
    LEFT JOIN order_event v ON v.order_id = $1 AND v.seq = c.event
    LEFT JOIN notified n ON n.id = c.notification
  ), fitted AS (
    SELECT *, bytes IS NULL OR (bytes <= $4 AND sum(bytes) FILTER (WHERE bytes <= $4) OVER (ORDER BY ${IN_SEQUENCE}) <= $5) AS fits FROM sized
  )
  SELECT id, at, kind, summary, code, params, actor, task_id AS "taskId", notification AS "notificationId",
    CASE WHEN NOT fits THEN bytes END AS "omittedBytes", CASE WHEN fits THEN detail END AS detail
  FROM fitted ORDER BY ${IN_SEQUENCE}`;

const READ_PAGE = withContent(`ORDER BY ${IN_SEQUENCE} OFFSET $6 LIMIT $7`);
const READ_ONE = withContent('WHERE id = $6');
const COUNT = `${INDEX} SELECT count(*)::int AS total FROM places`;

/** An event or a decision. `eventSeq` is set until the event has expired. */
export interface StoryRow extends Pick<TimelineRow, 'id' | 'at' | 'summary' | 'code' | 'params' | 'actor' | 'taskId'> {
  eventSeq: string | null;
  eventType: OrderEvent['type'] | null;
  state: string | null;
  /** The attributes that an event changed, separated by commas. Null if release 0.3.0 or an earlier one expired it. */
  fieldPath: string | null;
}

const STORY = `
  SELECT 'e' || seq AS id, at, (kind = 'event')::int AS rank, seq, summary, code, params, actor, task_id AS "taskId", NULL::bigint AS "eventSeq",
    CASE kind WHEN 'event' THEN detail->>'eventType' END AS "eventType", CASE kind WHEN 'event' THEN detail->>'state' END AS state,
    CASE kind WHEN 'event' THEN detail->>'fieldPath' END AS "fieldPath"
  FROM timeline_entry WHERE order_id = $1 AND kind IN ('event', 'decision')
  UNION ALL SELECT 'v' || seq, at, 1, seq, summary, NULL, NULL, actor, CASE WHEN type NOT LIKE 'ProductOrder%' THEN resource->>'id' END,
    seq, type, state, field_path
  FROM order_event WHERE order_id = $1`;

/** Merges an order's timeline entries, events and notifications by time. */
@Injectable()
export class TimelineRepository {
  constructor(private readonly database: Database) {}

  async page(
    source: TimelineSource,
    { each, all }: ByteLimits,
    offset: number,
    limit: number,
  ): Promise<Page<TimelineRow>> {
    const order = parametersOf(source);
    const rows = await this.database.query<TimelineRow>(READ_PAGE, [...order, each, all, offset, limit]);
    const [counted] = await this.database.query<{ total: number }>(COUNT, order);
    return { rows, total: counted?.total ?? 0 };
  }

  /** The events and decisions, newest first. */
  async story(orderId: string, { skip, take }: { skip: number; take: number }): Promise<Page<StoryRow>> {
    const rows = await this.database.query<StoryRow>(
      `${STORY} ORDER BY at DESC, rank DESC, seq DESC OFFSET $2 LIMIT $3`,
      [orderId, skip, take],
    );
    const [counted] = await this.database.query<{ total: number }>(
      `SELECT count(*)::int AS total FROM (${STORY}) story`,
      [orderId],
    );
    return { rows, total: counted?.total ?? 0 };
  }

  /** Each order's latest decision that carries a person's note. */
  latestNotes(orderIds: readonly string[]): Promise<{ orderId: string; at: Date; actor: string; text: string }[]> {
    return this.database.query(
      `SELECT DISTINCT ON (order_id) order_id AS "orderId", at, actor, detail->>'note' AS text FROM timeline_entry
       WHERE order_id = ANY($1) AND kind = 'decision' AND detail->>'note' IS NOT NULL ORDER BY order_id, seq DESC`,
      [orderIds],
    );
  }

  async find(source: TimelineSource, { each, all }: ByteLimits, id: string): Promise<TimelineRow | undefined> {
    return (await this.database.query<TimelineRow>(READ_ONE, [...parametersOf(source), each, all, id]))[0];
  }

  /** Erases the stored requests and replies of old entries. The entries themselves stay, with their summaries. */
  async eraseMessages(olderThanDays: number, most: number): Promise<void> {
    await this.database.query(
      `UPDATE timeline_entry SET detail = NULL WHERE (order_id, seq) IN (
         SELECT order_id, seq FROM timeline_entry
         WHERE detail IS NOT NULL AND kind IN ('request', 'reply') AND at < now() - make_interval(days => $1)
         LIMIT $2 FOR UPDATE SKIP LOCKED)`,
      [olderThanDays, most],
    );
  }

  /** Erases those of the order's requests and replies whose JSON `matches`. Their summaries stay. */
  async eraseMatching(transaction: Transaction, orderId: string, matches: (json: string) => boolean): Promise<void> {
    const rows = await transaction.query<{ seq: string; json: string }>(
      `SELECT seq, detail::text AS json FROM timeline_entry WHERE order_id = $1 AND kind IN ('request', 'reply') AND detail IS NOT NULL`,
      [orderId],
    );
    const seqs = rows.filter(({ json }) => matches(json)).map(({ seq }) => seq);
    await transaction.query('UPDATE timeline_entry SET detail = NULL WHERE order_id = $1 AND seq = ANY($2)', [
      orderId,
      seqs,
    ]);
  }
}

function parametersOf({ orderId, isExpanded, notifications }: TimelineSource): unknown[] {
  return [orderId, isExpanded, JSON.stringify(notifications)];
}
