import { sql, type Bench } from '../bench.js';
import { perRequest, since } from '../cpu.js';
import { report, whole } from '../report.js';
import { Stage } from '../stage.js';
import { millis } from '../statistics.js';

const WARM_UP = 100;

const SIZES = `SELECT relname AS name, pg_total_relation_size(relid)::float8 AS bytes
  FROM pg_stat_user_tables WHERE schemaname = 'public' ORDER BY 2 DESC`;

/** From the first POST until every order is completed, with a provider that takes no time. */
export async function completing(bench: Bench): Promise<void> {
  for (const workers of [1, 2]) {
    const stage = await Stage.open(bench, 1);
    await stage.gateway('api');
    for (let started = 0; started < workers; started++) await stage.gateway('worker');
    await stage.complete(WARM_UP);
    const before = stage.cpuTime();
    const ms = await millis(() => stage.complete(bench.orders));
    const usage = since(before, stage.cpuTime());
    report(`Orders completed a second, ${workers} worker${workers > 1 ? 's' : ''}`, whole((bench.orders * 1000) / ms));
    report('  CPU for each, µs', perRequest([{ requests: bench.orders, usage }]));
    if (workers === 2) await showBytes(stage, WARM_UP + bench.orders);
    await stage.close();
  }
}

async function showBytes({ databaseUrl }: Stage, orders: number): Promise<void> {
  await sql(databaseUrl, 'VACUUM FULL');
  const tables = await sql<{ name: string; bytes: number }>(databaseUrl, SIZES);
  const parts = tables.slice(0, 5).map(({ name, bytes }) => `${name} ${whole(bytes / orders)}`);
  report('Bytes stored for a completed order', whole(tables.reduce((sum, { bytes }) => sum + bytes, 0) / orders));
  report('  by table', parts.join(', '));
}
