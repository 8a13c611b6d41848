import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DataSource } from 'typeorm';
import { migrations } from '#migrations';
import { timeOfId } from '#platform';
import { sql } from './bench.js';

// A large database in an earlier release's format: copies of the one that the tests keep of that release.

interface Release {
  migrations: number;
  tables: [name: string, rows: string][];
}

const FOLDER = join(import.meta.dirname, '../../../../apps/gateway/test');
const COPIES_AT_ONCE = 250;
/** Each copy has its number in this place. */
const MARK = '~~~~~~';

/** The tables that are copied, and the columns whose values each copy needs of its own. */
const UNIQUE: Record<string, string[]> = {
  product_order: ['id', 'external_id', 'provider_order_id', 'idempotency_key', 'fingerprint'],
  order_task: ['id', 'provider_task_id', 'fingerprint'],
  command: [],
  order_event: ['id'],
  timeline_entry: [],
  notification: ['id', 'hash'],
  attention: ['id'],
  product: ['id'],
};

/** Fills an empty database with at least this many orders, or lines. `file` is the path under the gateway's tests. */
export async function fillAsReleased(
  url: string,
  file: string,
  wanted: number,
  counted: 'orders' | 'lines',
): Promise<void> {
  const release = JSON.parse(gunzipSync(readFileSync(join(FOLDER, file))).toString()) as Release;
  const source = new DataSource({ type: 'postgres', url, migrations: migrations.slice(0, release.migrations) });
  await (await source.initialize()).runMigrations({ transaction: 'each' });
  await source.destroy();

  const tables = new Map(release.tables);
  const rowsOf = (table: string): Record<string, string | null>[] => JSON.parse(tables.get(table) ?? '[]') as [];
  const ids = Object.entries(UNIQUE).flatMap(([table, columns]) =>
    rowsOf(table).flatMap((row) => columns.flatMap((column) => row[column] ?? [])),
  );
  const each =
    counted === 'orders' ? rowsOf('product_order') : rowsOf('product').filter((row) => row.parent_id === null);
  const copies = Math.ceil(wanted / each.length);
  for (const table of Object.keys(UNIQUE)) {
    const rows = [...new Set(ids)].reduce(marked, tables.get(table) ?? '[]');
    // `USER VALUE` has Postgres number the rows afresh.
    const copy = `INSERT INTO ${table} OVERRIDING USER VALUE SELECT copy.* FROM generate_series($2::int, $3::int) AS n,
      json_populate_recordset(NULL::${table}, replace($1, '${MARK}', lpad(n::text, ${MARK.length}, '0'))::json) AS copy`;
    for (let first = 1; first <= copies; first += COPIES_AT_ONCE)
      await sql(url, copy, [rows, first, Math.min(first + COPIES_AT_ONCE - 1, copies)]);
  }
  await sql(url, 'VACUUM ANALYZE');
  await sql(url, 'CHECKPOINT');
}

function marked(json: string, id: string): string {
  if (timeOfId(id) !== undefined) return json.replaceAll(id, id.slice(0, 10) + MARK + id.slice(10 + MARK.length));
  // The only id that is also a word.
  if (id === 'queued') return json.replace('"idempotency_key":"queued"', `"idempotency_key":"${MARK}"`);
  return json.replaceAll(`${id}"`, `${id}${MARK}"`);
}
