import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startEmbeddedPostgres } from '#embedded-postgres';
import { Database } from '#platform';
import { promote, Replica } from '#rig';
import { check } from '../src/commands/check.js';
import { finishInProcess, providers } from './support/command.js';
import { API, forAll, ownHarness, PROVIDERS, type Harness } from './support/harness.js';
import { temporaryFolder } from './support/programs.js';
import { migratedDatabase, newDatabase, sql } from './support/resources.js';
import { TcpProxy } from './support/tcp-proxy.js';

const NO_POLLS = forAll('POLL_MS', 3_600_000);
const lossless = (gateway: Harness, move: number | string, as: any = 'operator') =>
  gateway.call('POST', `/gateway/v1/database/moves/${move}/lossless`, { note: 'Planned' }, { as });
const submission = async (gateway: Harness, { id }: any) => (await gateway.order(id)).providerOrder.submission;
const steer = (gateway: Harness, action: string) =>
  Promise.all(PROVIDERS.map((id) => gateway.call('POST', `/gateway/v1/providers/${id}/${action}`)));

async function ownPostgres(settings: Record<string, string> = {}) {
  const dataDir = join(temporaryFolder(), 'data');
  const postgres = await startEmbeddedPostgres({ dataDir, settings: { fsync: 'off', ...settings } });
  onTestFinished(() => postgres.stop());
  return { url: postgres.url, dataDir };
}

/** Goes on with a copy of the database, as after a dump and a restore, and nobody runs `recover`. */
async function move(gateway: Harness, env = {}) {
  await gateway.stop();
  await gateway.restart({ DATABASE_URL: await newDatabase(gateway.env.DATABASE_URL), ...env });
}

/** Writes the installation's row anew under the gateway's open connections, as loading a dump in place does. */
const loadDump = (gateway: Harness) =>
  gateway.sql('WITH dumped AS (DELETE FROM installation RETURNING *) INSERT INTO installation SELECT * FROM dumped');

it('sends nothing twice after a replica that was behind is promoted, and gives up its read-only connections', async () => {
  const [primary, address] = [await ownPostgres(), new TcpProxy()];
  const gateway = await ownHarness({
    env: { ...NO_POLLS, DATABASE_URL: await address.before(primary.url), ROLE: 'api' },
  });
  const queued = await Promise.all(PROVIDERS.map((provider) => gateway.place(gateway.example(provider))));
  const replica = await Replica.start(primary, join(temporaryFolder(), 'replica'));
  onTestFinished(() => replica.server.stop());
  await replica.stopFollowing();
  await gateway.restart({ ROLE: 'all' });
  for (const order of queued) await gateway.atRest(await gateway.until(order, 'completed'));

  address.leadTo(replica.server.url);
  address.cut();
  address.mend();
  await expect.poll(() => JSON.stringify(gateway.logs)).toContain('read-only');
  expect((await gateway.call('GET', '/health/ready')).body).toMatchObject({ status: 'down', database: 'down' });
  await promote(replica.server.url);
  await expect.poll(() => gateway.attention('kind=databaseRestored')).toMatchObject([{ params: { move: 1 } }]);

  const [opl, ...others] = queued;
  await expect.poll(() => gateway.flags(opl)).toEqual(['unknownOutcome']);
  for (const order of others) await gateway.until(order, 'completed');
  const later = await Promise.all(PROVIDERS.map((provider) => gateway.play(provider, '', 'completed')));
  expect([...queued, ...later].map((order) => gateway.copies(order).length)).toEqual(Array(6).fill(1));

  // The old primary has heard nothing of all this.
  address.leadTo(primary.url);
  address.cut();
  address.mend();
  const items = async () => (await gateway.call('GET', '/gateway/v1/attention?kind=databaseRestored')).body;
  await expect.poll(items).toMatchObject([{ params: { move: 2 } }]);
});

it('gives up connections whose server turns read-only, and works again when it takes writes', async () => {
  const { url } = await ownPostgres();
  const gateway = await ownHarness({ env: { DATABASE_URL: url } });
  const setReadOnly = async (value: string) => {
    await sql(url, `ALTER SYSTEM SET default_transaction_read_only = ${value}`);
    await sql(url, 'SELECT pg_reload_conf()');
  };
  const post = async () => (await gateway.call('POST', `${API}/productOrder`, gateway.example('fit'))).status;
  await setReadOnly('on');
  await expect.poll(post).toBe(503);
  expect(gateway.logs.findLast(({ msg }) => msg === 'a request got a 503').problem).toMatch('read-only');
  await setReadOnly('off');
  await expect.poll(post).toBe(201);
  await gateway.play('fit', '', 'completed');
  await sql(url, 'VACUUM (FULL, FREEZE) installation');
  await gateway.restart();
  expect(await gateway.sql('SELECT move FROM installation')).toEqual([{ move: 0 }]);
});

describe('a database that has moved', () => {
  it('lets nothing edit or withdraw an order that may have left, even before the recovery reaches it', async () => {
    const gateway = await ownHarness({ env: { ROLE: 'api', SWEEP_MS: '3600000' } });
    const [edited, cancelled] = [
      await gateway.place(gateway.example('opl')),
      await gateway.place(gateway.example('opl')),
    ];
    await loadDump(gateway);
    expect(await submission(gateway, cancelled)).toBe('queued');

    await gateway.cancel(cancelled.id);
    expect(await gateway.order(cancelled.id)).toMatchObject({
      state: expect.not.stringMatching('cancelled'),
      providerOrder: { submission: 'unknown' },
    });
    const patch = { description: 'Ring twice' };
    expect((await gateway.call('PATCH', `${API}/productOrder/${edited.id}`, patch)).status).toBe(409);
  });

  it('is recovered from by the next process, if the first one stopped halfway', async () => {
    const gateway = await ownHarness({ env: { ROLE: 'api', SWEEP_MS: '3600000' } });
    const orders = [await gateway.place(gateway.example('opl')), await gateway.place(gateway.example('opl'))];
    await loadDump(gateway);
    await gateway.cancel(orders[0].id);
    const later = await gateway.place(gateway.example('opl'));
    await gateway.restart();
    await expect
      .poll(() => gateway.sql('SELECT FROM installation WHERE move = 1 AND moved_at IS NULL'))
      .toHaveLength(1);
    for (const { id } of orders)
      expect((await gateway.timeline(id)).filter(({ code }) => code === 'restored')).toHaveLength(1);
    expect([await submission(gateway, later), await gateway.flags()]).toEqual(['queued', ['databaseRestored']]);
  });

  it('queues its orders and tasks again when an operator declares the move lossless', async () => {
    const gateway = await ownHarness({ env: NO_POLLS });
    const underWay = await gateway.play('opl', 'slow', 'inProgress');
    await steer(gateway, 'pause');
    const cancellation = await gateway.cancel(underWay.id);
    const queued = await Promise.all(PROVIDERS.map((provider) => gateway.place(gateway.example(provider))));
    const requestedStartDate = new Date(Date.now() + 20 * 86_400_000).toISOString();
    const held = await gateway.place({
      ...gateway.example('opl'),
      requestedStartDate,
      requestedCompletionDate: undefined,
    });
    await move(gateway);
    for (const order of [queued[0], held]) await expect.poll(() => gateway.flags(order)).toEqual(['unknownOutcome']);

    const refusals = [await lossless(gateway, 1, 'crm'), await lossless(gateway, 2), await lossless(gateway, 'x')];
    expect(refusals.map(({ status }) => status)).toEqual([403, 404, 404]);
    expect((await lossless(gateway, 1)).body).toEqual({ orders: 5 });
    expect([await gateway.flags(), (await lossless(gateway, 1)).body]).toEqual([[], { orders: 0 }]);
    await steer(gateway, 'resume');
    await gateway.until(cancellation, 'done');
    for (const order of queued) expect(gateway.copies(await gateway.until(order, 'completed'))).toHaveLength(1);
    expect((await gateway.order(held.id)).providerOrder).toEqual(held.providerOrder);
  });

  it('keeps an order in doubt that an earlier move may have lost', async () => {
    const gateway = await ownHarness({ env: { ROLE: 'api' } });
    const first = await gateway.place(gateway.example('opl'));
    await move(gateway);
    await expect.poll(() => submission(gateway, first)).toBe('unknown');
    const second = await gateway.place(gateway.example('opl'));
    await move(gateway);

    expect((await lossless(gateway, 1)).body).toMatchObject({ code: 'movedAgain', params: { move: 2 } });
    expect((await lossless(gateway, 2)).body).toEqual({ orders: 1 });
    expect([await submission(gateway, first), await submission(gateway, second)]).toEqual(['unknown', 'queued']);
    expect(await gateway.attention()).toMatchObject([{ params: { move: 1 } }]);
  });
});

it('works on a database whose defaults are not those that it depends on', async () => {
  const DATABASE_URL = await migratedDatabase();
  const defaults = [
    `DateStyle = 'German'`,
    `TimeZone = 'Asia/Kolkata'`,
    `default_transaction_isolation = 'serializable'`,
  ];
  for (const setting of defaults)
    await sql(DATABASE_URL, `ALTER DATABASE ${new URL(DATABASE_URL).pathname.slice(1)} SET ${setting}`);
  const gateway = await ownHarness({ env: { DATABASE_URL } });
  await Promise.all(PROVIDERS.map((provider) => gateway.play(provider, '', 'completed')));

  // The tests' Postgres has it off.
  const database = gateway.gateway.app.get(Database);
  expect(await database.query('SHOW synchronous_commit')).toEqual([{ synchronous_commit: 'on' }]);
  expect(gateway.logs.filter(({ level }) => level === 'error')).toEqual([]);
});

it('check names what no connection can set, and a server on which a failover would go unnoticed', async () => {
  const { url } = await ownPostgres();
  await sql(url, `CREATE ROLE plain LOGIN PASSWORD 'plain'`);
  await sql(
    url,
    `CREATE DATABASE latin OWNER plain ENCODING 'LATIN2' LOCALE 'C' LOCALE_PROVIDER libc TEMPLATE template0`,
  );
  const latin = Object.assign(new URL(url), { pathname: 'latin' });
  await sql(latin.href, 'REVOKE EXECUTE ON FUNCTION pg_control_system FROM PUBLIC');
  const DATABASE_URL = Object.assign(latin, { username: 'plain', password: 'plain' }).href;
  const { code, output } = await finishInProcess(check, { ...(await providers()).env, DATABASE_URL });
  expect(code).toBe(1);
  expect(output).toMatch(/^FAILED +database: its server_encoding is LATIN2/m);
  expect(output).toMatch(/^note +database: its fsync is off/m);
  expect(output).toMatch(/^note +database: .*cannot notice a failover/m);
});
