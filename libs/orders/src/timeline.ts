import { Injectable } from '@nestjs/common';
import { readRaw } from '#input';
import { NotFound, type Plan } from '#model';
import { Database } from '#platform';
import type { Page } from '#query';
import type { TimelineEntry, TimelinePaging } from './dto/desk.js';
import { OrderStore } from './store/order-store.js';

interface Row {
  id: string;
  at: Date;
  kind: TimelineEntry['kind'];
  summary: string;
  actor: string | null;
  task_id: string | null;
  notification_id: string | null;
  bytes: number | null;
  detail: unknown;
  body: Buffer | null;
  content_type: string | null;
}

const PAGE = 1000;
/** A page holds the details up to this size each, until they add up to its own limit. */
const DETAIL_BYTES = 256 * 1024;
const PAGE_BYTES = 2 * 1024 * 1024;

/** Every entry's place, without reading a body. $2 says whether the order was expanded, which follows its first entry. */
const INDEX = `
  WITH written AS (
    SELECT 'e' || seq AS id, at, CASE kind WHEN 'event' THEN 2 ELSE 1 END AS rank, seq AS entry, NULL::bigint AS event, NULL AS notification
    FROM timeline_entry WHERE order_id = $1
    UNION ALL SELECT 'v' || seq, at, 2, NULL, seq, NULL FROM order_event WHERE order_id = $1
    UNION ALL SELECT 'n' || id, received_at, 0, NULL, NULL, id FROM notification WHERE order_id = $1
  ), places AS (
    SELECT * FROM written UNION ALL SELECT 'expansion', min(at), 3, NULL, NULL, NULL FROM written HAVING $2
  )`;

const IN_SEQUENCE = 'at, rank, entry, event, notification';

/** Of the chosen entries, $3 is the most bytes for one detail and $4 for all. */
const withContent = (chosen: string): string => `${INDEX},
  chosen AS (SELECT * FROM places ${chosen}),
  sized AS (
    SELECT c.*, coalesce(t.kind, CASE WHEN v.id IS NOT NULL THEN 'event' WHEN n.id IS NOT NULL THEN 'notification' ELSE 'expansion' END) AS kind,
      coalesce(t.summary, v.summary, concat('The provider sent ', coalesce(n.event_type, 'a notification'), '.', ' ' || n.problem)) AS summary,
      coalesce(t.actor, v.actor) AS actor,
      coalesce(t.task_id, CASE WHEN v.type NOT LIKE 'ProductOrder%' THEN v.resource->>'id' END) AS task_id,
      CASE WHEN v.id IS NULL THEN t.detail ELSE json_build_object('eventId', v.id, 'eventType', v.type, 'state', v.state) END AS detail,
      n.body, n.content_type, coalesce(octet_length(t.detail::text), octet_length(n.body)) AS bytes
    FROM chosen c
    LEFT JOIN timeline_entry t ON t.order_id = $1 AND t.seq = c.entry
    LEFT JOIN order_event v ON v.order_id = $1 AND v.seq = c.event
    LEFT JOIN notification n ON n.id = c.notification
  ), judged AS (
    SELECT *, bytes IS NULL OR (bytes <= $3 AND sum(bytes) FILTER (WHERE bytes <= $3) OVER (ORDER BY ${IN_SEQUENCE}) <= $4) AS fits FROM sized
  )
  SELECT id, at, kind, summary, actor, task_id, notification AS notification_id, content_type,
    CASE WHEN NOT fits THEN bytes END AS bytes, CASE WHEN fits THEN detail END AS detail, CASE WHEN fits THEN body END AS body
  FROM judged ORDER BY ${IN_SEQUENCE}`;

const READ_PAGE = withContent(`ORDER BY ${IN_SEQUENCE} OFFSET $5 LIMIT $6`);
const READ_ONE = withContent('WHERE id = $5');
const COUNT = `${INDEX} SELECT count(*)::int AS total FROM places`;
const NO_LIMIT = 2 ** 30;

/** Everything that happened to an order, from the three places where it was written as it happened. */
@Injectable()
export class Timeline {
  constructor(
    private readonly store: OrderStore,
    private readonly database: Database,
  ) {}

  async page(orderId: string, { offset = 0, limit = PAGE }: TimelinePaging): Promise<Page<TimelineEntry>> {
    const { plan } = await this.store.get(orderId);
    const order = [orderId, plan.expanded !== undefined];
    const rows = await this.database.query<Row>(READ_PAGE, [...order, DETAIL_BYTES, PAGE_BYTES, offset, limit]);
    const [counted] = await this.database.query<{ total: number }>(COUNT, order);
    return { rows: rows.map((row) => present(row, plan, DETAIL_BYTES)), total: counted?.total ?? 0 };
  }

  async entry(orderId: string, id: string): Promise<TimelineEntry> {
    const { plan } = await this.store.get(orderId);
    const [row] = await this.database.query<Row>(READ_ONE, [
      orderId,
      plan.expanded !== undefined,
      NO_LIMIT,
      NO_LIMIT,
      id,
    ]);
    if (!row) throw new NotFound('This order’s timeline has no such entry.');
    return present(row, plan, NO_LIMIT);
  }

  /** Keeps the entries, without their requests and replies. */
  async eraseMessages(olderThanDays: number, most: number): Promise<void> {
    await this.database.query(
      `UPDATE timeline_entry SET detail = NULL WHERE (order_id, seq) IN (
         SELECT order_id, seq FROM timeline_entry
         WHERE detail IS NOT NULL AND kind IN ('request', 'reply') AND at < now() - make_interval(days => $1)
         LIMIT $2 FOR UPDATE SKIP LOCKED)`,
      [olderThanDays, most],
    );
  }
}

function present(row: Row, plan: Plan, mostBytes: number): TimelineEntry {
  const entry: TimelineEntry = {
    id: row.id,
    at: row.at.toISOString(),
    kind: row.kind,
    summary: row.summary,
    actor: row.actor ?? undefined,
    taskId: row.task_id ?? undefined,
    notificationId: row.notification_id ?? undefined,
    detail: row.body ? readRaw(row.body, row.content_type ?? undefined) : (row.detail ?? undefined),
    omittedBytes: row.bytes ?? undefined,
  };
  if (row.kind !== 'expansion') return entry;
  const detail = { order: plan.expanded, links: plan.links };
  const bytes = Buffer.byteLength(JSON.stringify(detail));
  const summary = `The order became ${plan.links.length} of the provider's own items.`;
  return Object.assign(entry, { summary }, bytes > mostBytes ? { omittedBytes: bytes } : { detail });
}
