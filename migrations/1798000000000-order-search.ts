import type { MigrationInterface, QueryRunner } from 'typeorm';
import { isCustomer, openKeysOf, productsOf, searchableOrder, type Order, type OrderView, type Plan } from '#model';
import { searchTerms } from '#query';

// The terms and keys are made by today's code, because today's search must find them.

type Row = Order & { document: OrderView };
type Line = Required<NonNullable<Plan['onLine']>>;

const PAGE = 'SELECT id, provider, plan, progress, document FROM product_order WHERE id > $1 ORDER BY id LIMIT 1000';

/** A line whose parties came from a later order may have another customer by now. */
const LINES = `
  SELECT named.id, coalesce(record->'parties'->'list', '[]') AS "relatedParty", coalesce(record->'place', '[]') AS place
  FROM json_to_recordset($1::json) AS named (id text, provider text, product text), LATERAL (
    SELECT provider, record FROM product WHERE id = named.product COLLATE "C"
    UNION ALL SELECT provider, record FROM product WHERE other_ids @> ARRAY[named.product COLLATE "C"] OFFSET 0
  ) line
  WHERE line.provider = named.provider AND record->'parties' IS NOT NULL
    AND NOT EXISTS (SELECT FROM json_array_elements(record->'orders') AS entry
      WHERE entry->>'orderItemAction' = 'add' AND entry->>'productOrderId' > named.id COLLATE "C")`;

const SAVE = `
  WITH given AS (SELECT * FROM json_to_recordset($1::json) AS given (id text, terms text[], keys text[], plan json)),
    keyed AS (INSERT INTO open_order_key SELECT id, unnest(keys) FROM given),
    planned AS (
      UPDATE product_order o SET plan = given.plan FROM given
      WHERE o.id = ANY($2::text[]) AND o.id = given.id COLLATE "C" AND given.plan IS NOT NULL)
  INSERT INTO order_search SELECT id, array_to_tsvector(terms) FROM given`;

export class OrderSearch1798000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Starting parallel workers takes far longer than the search that they would share.
      CREATE TABLE order_search (order_id text COLLATE "C" PRIMARY KEY, terms tsvector NOT NULL) WITH (parallel_workers = 0);
      CREATE TABLE open_order_key (order_id text COLLATE "C", key text COLLATE "C", PRIMARY KEY (order_id, key))`);
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows = (await runner.query(PAGE, [after])) as Row[];
      await save(runner, rows);
      after = rows.at(-1)?.id;
    }
    await runner.query(`
      CREATE INDEX ON order_search USING gin (terms) WITH (gin_pending_list_limit = 512);
      CREATE INDEX ON open_order_key (key, order_id);
      CREATE INDEX product_order_due_idx ON product_order ((
        CASE WHEN state NOT IN ('completed', 'partial', 'cancelled', 'rejected', 'failed')
        THEN coalesce(expected_completion_date, requested_completion_date) END), id)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE order_search, open_order_key; DROP INDEX product_order_due_idx');
  }
}

async function save(runner: QueryRunner, rows: readonly Row[]): Promise<void> {
  const named = rows
    .filter(({ plan }) => plan.orderType !== 'new' && plan.orderType !== 'switch')
    .flatMap((row) => productsOf(row).map((product) => ({ id: row.id, provider: row.provider, product })));
  const found = (await runner.query(LINES, [JSON.stringify(named)])) as (Line & { id: string })[];
  const lines = new Map(
    found.map(({ id, relatedParty, place }) => [id, { relatedParty: relatedParty.filter(isCustomer), place }]),
  );
  const given = rows.map((row) => {
    const onLine = lines.get(row.id);
    const plan = { ...row.plan, onLine };
    return {
      id: row.id,
      terms: searchTerms(searchableOrder({ ...row, plan }, row.document)),
      keys: openKeysOf(row).map(({ key }) => key),
      plan: onLine && plan,
    };
  });
  await runner.query(SAVE, [JSON.stringify(given), [...lines.keys()]]);
}
