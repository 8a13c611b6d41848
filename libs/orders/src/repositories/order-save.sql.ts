import {
  openKeysOf,
  same,
  searchableOrder,
  VIEW_VERSION,
  viewTask,
  type Command,
  type Order,
  type OrderEvent,
  type OrderView,
} from '#model';
import type { Queryable } from '#platform';
import { searchTerms } from '#query';
import { commandColumns, eventRow, INDEXED_COLUMNS, indexedColumns, storableJson } from './order-columns.js';

/** A request, reply or decision for the timeline. Events and notifications have tables of their own. */
export interface NewTimelineEntry {
  kind: 'request' | 'reply' | 'decision';
  summary: string;
  taskId?: string;
  detail?: unknown;
}

export interface OrderWrite {
  before: Order;
  after: Order;
  was: OrderView;
  view: OrderView;
  events: readonly OrderEvent[];
  entries: readonly NewTimelineEntry[];
  command: Command | undefined;
  actor: string | undefined;
  trace: string | undefined;
}

// `entries` is read before `events` is written so that a reply comes before the change that it caused.
const SAVE = `
  WITH given AS MATERIALIZED (
    SELECT * FROM json_to_record($3::json) AS given (${INDEXED_COLUMNS}, plan json, progress json, document jsonb,
      terms text[], open_keys text[], may_repeat boolean, command text, due_at timestamptz, deadline_at timestamptz, trace text, actor text, entries json, events json, tasks json)
  ), saved AS (
    UPDATE product_order o SET state = g.state, external_id = g.external_id, provider_order_id = g.provider_order_id,
      requested_completion_date = g.requested_completion_date, expected_completion_date = g.expected_completion_date,
      completion_date = g.completion_date, keys = g.keys, plan = coalesce(g.plan, o.plan), progress = g.progress,
      document = coalesce(g.document, o.document), revision = revision + (g.document IS NOT NULL)::int,
      repeat_key = CASE WHEN NOT g.may_repeat THEN repeat_key END
    FROM given g WHERE id = $1
  ), searchable AS (
    UPDATE order_search SET terms = array_to_tsvector(g.terms) FROM given g WHERE order_id = $1 AND g.terms IS NOT NULL
  ), unkeyed AS (
    DELETE FROM open_order_key USING given WHERE order_id = $1 AND open_keys IS NOT NULL AND key <> ALL(open_keys)
  ), keyed AS (
    INSERT INTO open_order_key SELECT $1, unnest(open_keys) FROM given ON CONFLICT DO NOTHING
  ), scheduled AS (
    INSERT INTO command (order_id, provider, kind, due_at, deadline_at, trace)
    SELECT $1, $2, command, due_at, deadline_at, trace FROM given WHERE command IS NOT NULL
    ON CONFLICT (order_id) DO UPDATE
      SET kind = excluded.kind, due_at = excluded.due_at, deadline_at = excluded.deadline_at, crashes = 0,
        trace = coalesce(excluded.trace, command.trace)
  ), finished AS (
    DELETE FROM command USING given WHERE order_id = $1 AND given.command IS NULL
  ), tasks AS (
    INSERT INTO order_task (id, order_id, type, provider, state, provider_task_id, request_date, document)
    SELECT t.id, $1, t.type, $2, t.state, t.provider_task_id, t.request_date, t.document
    FROM given, json_to_recordset(tasks) AS t (id text, type text, state text, provider_task_id text, request_date timestamptz, document jsonb)
    ON CONFLICT (id) DO UPDATE SET state = excluded.state, provider_task_id = excluded.provider_task_id, document = excluded.document
  ), entries AS (
    INSERT INTO timeline_entry (order_id, kind, summary, actor, task_id, detail)
    SELECT $1, e.kind, e.summary, given.actor, e."taskId", e.detail
    FROM given, json_to_recordset(entries) AS e (kind text, summary text, "taskId" text, detail json)
    RETURNING 1
  ), events AS (
    INSERT INTO order_event (order_id, id, type, provider, state, summary, actor, field_path, resource)
    SELECT $1, e.id, e.type, $2, e.state, e.summary, e.actor, e.field_path, e.resource
    FROM given, json_to_recordset(events) AS e (id text, type text, state text, summary text, actor text, field_path text, resource json)
    WHERE (SELECT count(*) FROM entries) >= 0
  )
  SELECT FROM command WHERE order_id = $1 AND crashes > 0`;

/** An order that has come back to life takes its repeats again, unless one has been placed meanwhile. */
const GUARD_AGAIN = `
  UPDATE product_order o SET repeat_key = fingerprint
  WHERE id = $1 AND external_id IS NOT NULL AND NOT EXISTS (SELECT FROM product_order WHERE repeat_key = o.fingerprint COLLATE "C")`;

/** Writes an order with its tasks, next command, events and timeline entries in one statement. */
export async function saveOrder(db: Queryable, write: OrderWrite): Promise<{ hadCrashed: boolean }> {
  const { before, after, was, view, events, entries, command, actor, trace } = write;
  const held = new Map(before.progress.tasks.map((task) => [task.id, viewTask(before, task)]));
  const tasks = after.progress.tasks
    .map((task) => viewTask(after, task))
    .filter((task) => !same(task, held.get(task.id)));
  const searchable = searchableOrder(after, view);
  const [hadKeys, keys] = [before, after].map((order) => openKeysOf(order).map(({ key }) => key));
  const given = {
    ...indexedColumns(view),
    plan: after.plan === before.plan ? undefined : after.plan,
    progress: { ...after.progress, viewVersion: VIEW_VERSION },
    document: same(view, was) && before.progress.viewVersion === VIEW_VERSION ? undefined : view,
    terms: same(searchable, searchableOrder(before, was)) ? undefined : searchTerms(searchable),
    open_keys: same(keys, hadKeys) ? undefined : keys,
    may_repeat: mayRepeat(after),
    ...commandColumns(command),
    trace,
    actor,
    entries,
    events: events.map((event) => eventRow(event, actor)),
    tasks: tasks.map((task) => ({
      id: task.id,
      type: task.kind ? 'change' : 'cancel',
      state: task.state,
      provider_task_id: task.providerTask.id,
      request_date: task.requestDate,
      document: task,
    })),
  };
  const crashed = await db.prepared(SAVE, [after.id, after.provider, storableJson(given)]);
  if (mayRepeat(before) && !mayRepeat(after)) await db.query(GUARD_AGAIN, [after.id]);
  return { hadCrashed: crashed.length > 0 };
}

/** Whether the same order, posted again, is a new one. An abandoned order may still exist at the provider. */
function mayRepeat({ progress }: Order): boolean {
  const { final } = progress.status;
  if (!final || (final.by === 'operator' && !final.ruling)) return false;
  return final.state !== 'completed' && final.state !== 'partial';
}
