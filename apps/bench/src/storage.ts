import { sql } from './bench.js';
import { report, whole } from './report.js';
import type { Stage } from './stage.js';

const SIZES = `SELECT relname AS name, pg_total_relation_size(relid)::float8 AS bytes
  FROM pg_stat_user_tables WHERE schemaname = 'public' ORDER BY 2 DESC`;

/** With indexes, and without the room that updates have left behind. */
export async function reportStorage(measure: string, { databaseUrl }: Stage, orders: number): Promise<void> {
  await sql(databaseUrl, 'VACUUM FULL');
  const tables = await sql<{ name: string; bytes: number }>(databaseUrl, SIZES);
  const value = tables.reduce((sum, { bytes }) => sum + bytes, 0) / orders;
  report(measure, whole(value), { value, atMost: 25_000 });
  const parts = tables.slice(0, 6).map(({ name, bytes }) => `${name} ${whole(bytes / orders)}`);
  report('  by table', parts.join(', '));
}
