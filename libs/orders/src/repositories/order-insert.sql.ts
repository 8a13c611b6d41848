import {
  compareText,
  CREATED_SUMMARY,
  openKeysOf,
  searchableOrder,
  VIEW_VERSION,
  viewOrder,
  type Command,
  type Order,
  type OrderView,
} from '#model';
import { LATEST_MOVE, newId, type Queryable } from '#platform';
import { searchTerms } from '#query';
import { commandColumns, INDEXED_COLUMNS, indexedColumns } from './order-columns.js';

/** The values by which a repeated POST of an order is recognised. `OrderEntity` explains each. */
export interface DuplicateKeys {
  idempotencyKey?: string;
  fingerprint?: string;
  repeatKey?: string;
}

export interface NewRow {
  id: string;
  view: OrderView;
  /** A batch is inserted sorted by this unique key, so that two batches with the same keys cannot deadlock. */
  lockOrder: string;
  json: string;
}

export function newRow(
  order: Order,
  command: Command | undefined,
  duplicateKeys: DuplicateKeys,
  by: { actor?: string; trace?: string },
): NewRow {
  const view = viewOrder(order);
  const json = JSON.stringify({
    id: order.id,
    provider: order.provider,
    origin: order.origin,
    order_date: order.orderDate,
    ...indexedColumns(view),
    idempotency_key: duplicateKeys.idempotencyKey,
    fingerprint: duplicateKeys.fingerprint,
    repeat_key: duplicateKeys.repeatKey,
    plan: order.plan,
    progress: { ...order.progress, viewVersion: VIEW_VERSION },
    document: view,
    terms: searchTerms(searchableOrder(order, view)),
    open_keys: openKeysOf(order).map(({ key }) => key),
    ...commandColumns(command),
    ...by,
    event_id: newId(),
    summary: CREATED_SUMMARY[order.origin],
  });
  return { id: order.id, view, lockOrder: duplicateKeys.idempotencyKey ?? duplicateKeys.repeatKey ?? '', json };
}

const INSERT = `
  WITH given AS MATERIALIZED (
    SELECT * FROM json_to_recordset($1::json) AS given (
      id text, provider text, origin text, order_date timestamptz, ${INDEXED_COLUMNS}, idempotency_key text,
      fingerprint text, repeat_key text, plan json, progress json, document json, command text, due_at timestamptz,
      terms text[], open_keys text[], actor text, trace text, event_id text, summary text)
  ), stored AS (
    INSERT INTO product_order (id, provider, origin, order_date, state, external_id, provider_order_id,
      requested_completion_date, expected_completion_date, completion_date, keys, idempotency_key, fingerprint,
      repeat_key, plan, progress, document)
    SELECT id, provider, origin, order_date, state, external_id, provider_order_id, requested_completion_date,
      expected_completion_date, completion_date, keys, idempotency_key, fingerprint, repeat_key, plan, progress,
      document::jsonb
    FROM given
    WHERE NOT EXISTS (SELECT FROM erased_order erased WHERE erased.idempotency_key = given.idempotency_key)
      AND NOT EXISTS (SELECT FROM erased_order erased WHERE erased.repeat_key = given.repeat_key)
    ON CONFLICT DO NOTHING
    RETURNING id
  ), searchable AS (
    INSERT INTO order_search SELECT id, array_to_tsvector(terms) FROM given JOIN stored USING (id)
  ), keyed AS (
    INSERT INTO open_order_key SELECT id, unnest(open_keys) FROM given JOIN stored USING (id)
  ), commands AS (
    INSERT INTO command (order_id, provider, kind, due_at, trace, move)
    SELECT id, provider, command, due_at, trace, ${LATEST_MOVE} FROM given JOIN stored USING (id) WHERE command IS NOT NULL
  ), events AS (
    INSERT INTO order_event (order_id, id, type, provider, state, summary, actor, resource)
    SELECT id, event_id, 'ProductOrderCreateEvent', provider, state, summary, actor, document FROM given JOIN stored USING (id)
  )
  SELECT id FROM stored`;

/** Stores orders with their commands and events in one statement. */
export async function insertOrders(db: Queryable, rows: readonly NewRow[]): Promise<boolean[]> {
  const sorted = rows.toSorted((a, b) => compareText(a.lockOrder, b.lockOrder));
  const stored = await db.prepared<{ id: string }>(INSERT, [`[${sorted.map(({ json }) => json).join(',')}]`]);
  const ids = new Set(stored.map(({ id }) => id));
  return rows.map(({ id }) => ids.has(id));
}
