import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { migrate } from '#platform';
import { API, ownHarness } from './support/harness.js';
import { migratedDatabase, sql } from './support/resources.js';

async function lock(url: string, what: string) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`BEGIN; LOCK TABLE ${what}`);
  return { release: () => client.query('COMMIT') };
}

it('starts while a backup is reading the tables', async () => {
  const url = await migratedDatabase();
  await lock(url, 'bullmq.migration, migrations IN ACCESS SHARE MODE');
  expect(await migrate(url)).toEqual([]);
});

it('builds new indexes without holding up orders, also after an interrupted try', async () => {
  const gateway = await ownHarness({ env: { ROLE: 'api' } });
  const url = gateway.env.DATABASE_URL!;
  await sql(url, `DELETE FROM migrations WHERE name LIKE 'ListIndexes%'`);
  // A write that is under way keeps the migration from finishing.
  const { release } = await lock(url, 'product_order IN ROW EXCLUSIVE MODE');
  const migrating = Promise.all([migrate(url), migrate(url)]);
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  await expect.poll(() => sql(url, waiting)).toHaveLength(1);
  await gateway.place(gateway.example('opl'));

  await release();
  expect((await migrating).flat()).toEqual(['ListIndexes1797600000000']);
});

it('does not store an order after it has answered that it could not', async () => {
  const gateway = await ownHarness({ env: { ROLE: 'api' } });
  const { release } = await lock(gateway.env.DATABASE_URL!, 'order_event IN SHARE MODE');
  const reply = await gateway.call('POST', `${API}/productOrder`, gateway.example('opl'));
  expect(reply.status).toBe(503);

  await release();
  // This lock is granted only after any insert that was still waiting.
  await lock(gateway.env.DATABASE_URL!, 'order_event IN SHARE MODE');
  expect(await gateway.get(`${API}/productOrder`)).toEqual([]);
});
