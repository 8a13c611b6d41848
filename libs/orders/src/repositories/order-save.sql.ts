import { storableJson } from '#input';
import {
  openKeysOf,
  same,
  searchableOrder,
  searchedPartsOf,
  VIEW_VERSION,
  viewTask,
  type Command,
  type JsonObject,
  type Order,
  type OrderEvent,
  type OrderUpdate,
  type OrderView,
  type Params,
} from '#model';
import { LATEST_MOVE, newId, type Queryable } from '#platform';
import { searchTerms } from '#query';
import { commandColumns, INDEXED_COLUMNS, indexedColumns } from './order-columns.js';

/** A request, reply or decision for the timeline. Events and notifications have tables of their own. */
export interface NewTimelineEntry {
  kind: 'request' | 'reply' | 'decision';
  summary: string;
  /** A decision has a code and params, from which `decision` writes its summary. */
  code?: string;
  params?: Params;
  taskId?: string;
  detail?: unknown;
}

export interface OrderWrite {
  before: Order;
  after: Order;
  was: OrderView;
  view: OrderView;
  updates: readonly OrderUpdate[];
  events: readonly OrderEvent[];
  entries: readonly NewTimelineEntry[];
  command: Command | undefined;
  actor: string | undefined;
  trace: string | undefined;
}

// The `provider = $1` filter is always true. It lowers the planner's row estimate, so that it reaches each order by its
// primary key and not by a sequential scan.
//
// The `count(*) FROM entries` test is always true too. It makes Postgres insert the timeline entries before the events,
// so that the timeline shows a reply before the change that it caused.
const SAVE = `
  WITH given AS MATERIALIZED (
    SELECT * FROM json_to_recordset($2::json) AS given (id text COLLATE "C", provider text, ${INDEXED_COLUMNS}, plan json, progress json,
      document json, terms text[], open_keys text[], may_repeat boolean, command text, due_at timestamptz, deadline_at timestamptz, trace text)
    WHERE provider = $1
  ), saved AS (
    UPDATE product_order o SET state = g.state, external_id = g.external_id, provider_order_id = g.provider_order_id,
      requested_completion_date = g.requested_completion_date, expected_completion_date = g.expected_completion_date,
      completion_date = g.completion_date, keys = g.keys, plan = coalesce(g.plan, o.plan), progress = g.progress,
      document = coalesce(g.document::jsonb, o.document), revision = revision + (g.document IS NOT NULL)::int,
      repeat_key = CASE WHEN NOT g.may_repeat THEN repeat_key END
    FROM given g WHERE o.id = g.id
  ), searchable AS (
    UPDATE order_search SET terms = array_to_tsvector(g.terms) FROM given g
    WHERE order_id = g.id AND g.terms IS NOT NULL AND order_search.terms <> array_to_tsvector(g.terms)
  ), unkeyed AS (
    DELETE FROM open_order_key USING given WHERE order_id = id AND open_keys IS NOT NULL AND key <> ALL(open_keys)
  ), keyed AS (
    INSERT INTO open_order_key SELECT id, unnest(open_keys) FROM given ON CONFLICT DO NOTHING
  ), scheduled AS (
    INSERT INTO command (order_id, provider, kind, due_at, deadline_at, trace, move)
    SELECT id, provider, command, due_at, deadline_at, trace, ${LATEST_MOVE} FROM given WHERE command IS NOT NULL
    ON CONFLICT (order_id) DO UPDATE
      SET kind = excluded.kind, due_at = excluded.due_at, deadline_at = excluded.deadline_at, crashes = 0,
        trace = coalesce(excluded.trace, command.trace)
  ), finished AS (
    DELETE FROM command USING given WHERE order_id = id AND given.command IS NULL
  ), tasks AS (
    INSERT INTO order_task (id, order_id, type, provider, state, provider_task_id, request_date, document)
    SELECT id, order_id, type, $1, state, provider_task_id, request_date, document FROM json_to_recordset($3::json)
      AS t (id text, order_id text, type text, state text, provider_task_id text, request_date timestamptz, document jsonb)
    ON CONFLICT (id) DO UPDATE SET state = excluded.state, provider_task_id = excluded.provider_task_id, document = excluded.document
  ), entries AS (
    INSERT INTO timeline_entry (order_id, kind, summary, code, params, actor, task_id, detail)
    SELECT * FROM json_to_recordset($4::json)
      AS e (order_id text, kind text, summary text, code text, params jsonb, actor text, "taskId" text, detail json)
    RETURNING 1
  ), events AS (
    INSERT INTO order_event (provider, order_id, id, type, state, summary, actor, field_path, resource)
    SELECT $1, order_id, id, type, state, summary, actor, field_path,
      coalesce(resource, (SELECT document FROM given WHERE given.id = order_id))
    FROM json_to_recordset($5::json)
      AS e (order_id text, id text, type text, state text, summary text, actor text, field_path text, resource json)
    WHERE (SELECT count(*) FROM entries) >= 0
  )
  SELECT id FROM given JOIN command ON order_id = id WHERE crashes > 0`;

/**
 * When an operator reopens a failed order, restores its `repeat_key`, so that the same POST is again treated as a
 * duplicate. This is skipped if a newer order holds that key.
 */
const GUARD_AGAIN = `
  UPDATE product_order o SET repeat_key = fingerprint
  WHERE id = $1 AND external_id IS NOT NULL AND NOT EXISTS (SELECT FROM product_order WHERE repeat_key = o.fingerprint COLLATE "C")`;

/** Writes orders with their tasks, next commands, events and timeline entries in one statement. */
export async function saveOrders(db: Queryable, writes: readonly OrderWrite[]): Promise<Set<string>> {
  const overall = overallWrites(writes);
  const rows = overall.map(orderRow);
  const documents = new Set(rows.map(({ document }) => document));
  const lists = [
    rows,
    overall.flatMap(taskRows),
    writes.flatMap(({ after, entries, actor }) => entries.map((entry) => ({ order_id: after.id, actor, ...entry }))),
    writes.flatMap(({ after, events, actor }) => events.map((event) => eventRow(after.id, event, actor, documents))),
  ];
  const crashed = await db.prepared<{ id: string }>(SAVE, [writes[0]?.after.provider, ...lists.map(storableJson)]);
  for (const { before, after } of overall)
    if (mayRepeat(before) && !mayRepeat(after)) await db.query(GUARD_AGAIN, [after.id]);
  return new Set(crashed.map(({ id }) => id));
}

/** Merges the writes into one for each order, which goes from before its first change to after its last. */
function overallWrites(writes: readonly OrderWrite[]): OrderWrite[] {
  const byId = new Map<string, OrderWrite>();
  for (const write of writes) {
    const first = byId.get(write.after.id);
    byId.set(write.after.id, first ? { ...write, before: first.before, was: first.was } : write);
  }
  return [...byId.values()];
}

/** The order's row for SAVE. A large column that has not changed is left out, so that it is not written again. */
function orderRow({ before, after, was, view, command, trace }: OrderWrite): JsonObject {
  const isFoundAsBefore = same(searchedPartsOf(after, view), searchedPartsOf(before, was));
  return {
    id: after.id,
    provider: after.provider,
    plan: after.plan === before.plan ? undefined : after.plan,
    progress: { ...after.progress, viewVersion: VIEW_VERSION },
    document: same(view, was) && before.progress.viewVersion === VIEW_VERSION ? undefined : view,
    terms: isFoundAsBefore ? undefined : searchTerms(searchableOrder(after, view)),
    open_keys: changedOpenKeys(before, after),
    may_repeat: mayRepeat(after),
    trace,
    ...indexedColumns(view),
    ...commandColumns(command),
  };
}

/** The order's open keys, if they have changed. They depend only on its plan, and on whether it has ended. */
function changedOpenKeys(before: Order, after: Order): string[] | undefined {
  const hasEnded = ({ progress }: Order): boolean => progress.status.final !== undefined;
  if (after.plan === before.plan && hasEnded(after) === hasEnded(before)) return undefined;
  return openKeysOf(after).map(({ key }) => key);
}

function taskRows({ before, after }: OrderWrite): JsonObject[] {
  const held = new Map(before.progress.tasks.map((task) => [task.id, viewTask(before, task)]));
  return after.progress.tasks
    .map((task) => viewTask(after, task))
    .filter((task) => !same(task, held.get(task.id)))
    .map((task) => ({
      id: task.id,
      order_id: after.id,
      type: task.kind ? 'change' : 'cancel',
      state: task.state,
      provider_task_id: task.providerTask.id,
      request_date: task.requestDate,
      document: task,
    }));
}

/**
 * The event's row for SAVE. A `resource` that is one of the orders' new `documents` is left out, so that it is not sent
 * to Postgres twice. SAVE copies it from the order's row.
 */
function eventRow(
  orderId: string,
  { type, resource, summary, fieldPath }: OrderEvent,
  actor: string | undefined,
  documents: ReadonlySet<unknown>,
): JsonObject {
  return {
    order_id: orderId,
    id: newId(),
    type,
    state: resource.state,
    summary,
    actor,
    field_path: fieldPath,
    resource: documents.has(resource) ? undefined : resource,
  };
}

/**
 * Whether an identical POST now counts as a new order and not as a duplicate. It does once this order has ended without
 * delivering anything, unless an operator abandoned it: an abandoned order may still exist at the provider.
 */
function mayRepeat({ progress }: Order): boolean {
  const { final } = progress.status;
  if (!final || (final.by === 'operator' && !final.ruling)) return false;
  return final.state !== 'completed' && final.state !== 'partial';
}
