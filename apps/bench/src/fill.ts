import { until } from '#rig';
import { sql, type Bench } from './bench.js';
import { SLOW_STEP_MS, Stage } from './stage.js';

// Placing a million orders would take hours, so they are copies of two that went through the gateway: one completed,
// one waiting at the provider. Each copy has ids, keys, a customer and a date of its own.

const BATCH = 25_000;
const DAYS = 730;
/** The newest are open, and each has a poll scheduled. */
const OPEN_SHARE = 0.2;
export const ORDERS_OF_A_CUSTOMER = 5;

/** Sorts like a ULID from before any real one. */
export function storedId(number: number): string {
  return String(number).padStart(26, '0');
}

/** A customer's number spells their family name, and its last two digits one of a hundred given names. */
const LETTERS = 'abcdefghij';

/** What a clerk might type for the customer of a stored order: the start of their name, and their phone number. */
export function typedFor(order: number): { name: string; phone: string } {
  const customer = Math.floor(order / ORDERS_OF_A_CUSTOMER);
  const name = String(customer)
    .padStart(7, '0')
    .replace(/\d/g, (digit) => LETTERS.charAt(Number(digit)));
  return { name: `${name.slice(-2)}n ${name}`, phone: `0${500_000_000 + customer}`.replace(/\d{3}/g, '$& ') };
}

const TEMPLATE = `
  SELECT to_json(o) AS "order", (SELECT to_json(e) FROM order_event e WHERE order_id = o.id ORDER BY seq LIMIT 1) AS event
  FROM product_order o WHERE provider_order_id IS NOT NULL LIMIT 1`;

const COPY = `
  WITH copies AS MATERIALIZED (
    SELECT lpad(n::text, 26, '0') AS id, n, n > $3 * ${1 - OPEN_SHARE} AS open, md5(n::text) AS key,
      'customer-' || n / ${ORDERS_OF_A_CUSTOMER} AS customer, now() - interval '${DAYS} days' * (1 - n::float8 / $3) AS at,
      translate(lpad((n / ${ORDERS_OF_A_CUSTOMER})::text, 7, '0'), '0123456789', '${LETTERS}') AS name
    FROM generate_series($1::int, $2::int) AS n
  ), orders AS (
    INSERT INTO product_order (id, provider, origin, state, external_id, provider_order_id, order_date, completion_date,
      idempotency_key, fingerprint, repeat_key, keys, plan, progress, document)
    SELECT c.id, provider, origin, state, key, key, at, CASE WHEN NOT open THEN at + interval '20 days' END,
      key, key, key, keys || ('p:' || customer), plan, progress,
      jsonb_set(document, '{relatedParty,0,id}', to_jsonb(customer)) || jsonb_build_object('id', c.id, 'externalId', key, 'orderDate', at)
    FROM copies c JOIN template.orders t ON (t.state <> 'completed') = c.open
  ), searchable AS (
    INSERT INTO order_search SELECT c.id, array_to_tsvector(ARRAY['#' || c.id, '#' || key, '#' || customer,
      right(name, 2) || 'nna', name || 'ski', '+' || 500000000 + n / ${ORDERS_OF_A_CUSTOMER}])
    FROM copies c
  ), keyed AS (
    INSERT INTO open_order_key SELECT id, 'x:' || key FROM copies WHERE open
  ), commands AS (
    INSERT INTO command SELECT c.id, provider, 'poll', now() + interval '1 day' + interval '1 second' * (n % 86400)
    FROM copies c JOIN template.orders t ON t.state <> 'completed' WHERE open
  )
  INSERT INTO order_event (order_id, id, at, type, provider, state, summary, resource)
  SELECT c.id, c.id, c.at, type, provider, state, summary, resource FROM copies c, (SELECT * FROM template.events LIMIT 1) AS event`;

interface Template {
  order: object;
  event: object;
}

/** Does nothing to a database that has been filled. */
export async function fill(bench: Bench, { databaseUrl }: Stage, orders: number): Promise<void> {
  if ((await sql(databaseUrl, 'SELECT FROM product_order LIMIT 1')).length > 0) return;
  await sql(
    databaseUrl,
    'CREATE SCHEMA template CREATE TABLE orders (LIKE public.product_order) CREATE TABLE events (LIKE public.order_event)',
  );
  for (const { order, event } of [await template(bench, true), await template(bench, false)]) {
    await sql(
      databaseUrl,
      `WITH event AS (INSERT INTO template.events SELECT * FROM json_populate_record(NULL::order_event, $2))
       INSERT INTO template.orders SELECT * FROM json_populate_record(NULL::product_order, $1)`,
      [order, event],
    );
  }
  let next = 1;
  const copy = async (): Promise<void> => {
    while (next <= orders) await sql(databaseUrl, COPY, [next, Math.min((next += BATCH) - 1, orders), orders]);
  };
  await Promise.all([copy(), copy()]);
  await sql(databaseUrl, 'VACUUM ANALYZE');
  await sql(databaseUrl, 'CHECKPOINT');
}

async function template(bench: Bench, completed: boolean): Promise<Template> {
  const stage = await Stage.open(bench, completed ? 1 : SLOW_STEP_MS);
  await stage.gateway('all');
  await (completed ? stage.complete(32) : stage.order());
  let rows: Template[] = [];
  await until(30_000, async () => (rows = await sql<Template>(stage.databaseUrl, TEMPLATE)).length > 0);
  await stage.close();
  if (!rows[0]) throw new Error('No order reached the provider.');
  return rows[0];
}
