import { Injectable } from '@nestjs/common';
import { readRaw } from '#input';
import { Database } from '#platform';
import type { TimelineEntry } from './dto/desk.js';
import { OrderStore } from './store/order-store.js';

interface Row {
  at: Date;
  kind: TimelineEntry['kind'];
  summary: string;
  actor: string | null;
  task_id: string | null;
  notification_id: string | null;
  detail: unknown;
  body: Buffer | null;
  content_type: string | null;
}

const SELECT = `
  SELECT at, 1 AS rank, seq, kind, summary, actor, task_id, NULL AS notification_id, detail, NULL::bytea AS body, NULL AS content_type
  FROM timeline_entry WHERE order_id = $1
  UNION ALL
  SELECT at, 2, seq, 'event', summary, actor, nullif(resource->>'id', $1), NULL,
    json_build_object('eventId', id, 'eventType', type, 'state', state), NULL, NULL
  FROM order_event WHERE order_id = $1
  UNION ALL
  SELECT received_at, 0, 0, 'notification',
    concat('The provider sent ', coalesce(event_type, 'a notification'), '.', ' ' || problem), NULL, NULL, id, NULL, body, content_type
  FROM notification WHERE order_id = $1
  ORDER BY at, rank, seq`;

/** Everything that happened to an order, from the three places where it was written as it happened. */
@Injectable()
export class Timeline {
  constructor(
    private readonly store: OrderStore,
    private readonly database: Database,
  ) {}

  async of(orderId: string): Promise<TimelineEntry[]> {
    const { plan } = await this.store.get(orderId);
    const entries = (await this.database.query<Row>(SELECT, [orderId])).map(present);
    const [accepted] = entries;
    if (accepted && plan.expanded) {
      const summary = `The order became ${plan.links.length} of the provider's own items.`;
      entries.splice(1, 0, {
        at: accepted.at,
        kind: 'expansion',
        summary,
        detail: { order: plan.expanded, links: plan.links },
      });
    }
    return entries;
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

function present(row: Row): TimelineEntry {
  return {
    at: row.at.toISOString(),
    kind: row.kind,
    summary: row.summary,
    actor: row.actor ?? undefined,
    taskId: row.task_id ?? undefined,
    notificationId: row.notification_id ?? undefined,
    detail: row.body ? readRaw(row.body, row.content_type ?? undefined) : (row.detail ?? undefined),
  };
}
