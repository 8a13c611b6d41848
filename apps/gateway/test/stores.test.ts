import { chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startEmbeddedPostgres } from '#embedded-postgres';
import { HousekeepingService } from '../../../libs/housekeeping/src/housekeeping.service.js';
import { Database, fitPools } from '#platform';
import { freePort } from '#rig';
import { check } from '../src/commands/check.js';
import { finishInProcess, providers } from './support/command.js';
import { Harness, ownHarness, PROVIDERS } from './support/harness.js';
import { certificate, lacks, startServer, temporaryFolder } from './support/programs.js';
import { newDatabase, sql } from './support/resources.js';
import { TcpProxy } from './support/tcp-proxy.js';

async function completeEach(gateway: Harness) {
  const orders = await Promise.all(PROVIDERS.map((provider) => gateway.play(provider, '', 'completed')));
  expect(orders.map((order) => gateway.copies(order).length)).toEqual([1, 1, 1]);
}

async function failedStart(env: Record<string, string>) {
  const gateway = new Harness();
  onTestFinished(() => gateway.close());
  return gateway.start({ env }).then(
    () => 'It started.',
    ({ message }) => message,
  );
}

describe.skipIf(lacks('pgbouncer'))('PgBouncer', () => {
  async function pooled(settings: string) {
    const [direct, port, folder] = [await newDatabase(), await freePort(), temporaryFolder()];
    const url = new URL(direct);
    const [users, ini] = [join(folder, 'users'), join(folder, 'pgbouncer.ini')];
    writeFileSync(users, `"postgres" "${decodeURIComponent(url.password)}"\n`);
    const own = `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = scram-sha-256\nauth_file = ${users}`;
    writeFileSync(ini, `[databases]\n* = host=127.0.0.1 port=${url.port}\n[pgbouncer]\n${own}\n${settings}\n`);
    await startServer('pgbouncer', [...(process.getuid?.() === 0 ? ['-u', 'nobody'] : []), ini], port);
    url.port = String(port);
    return { direct, DATABASE_URL: url.href };
  }

  it('in session mode carries orders and queues, with the session’s settings kept', async () => {
    const { DATABASE_URL } = await pooled('pool_mode = session\ndefault_pool_size = 40');
    const gateway = await ownHarness({ env: { DATABASE_URL } });
    await completeEach(gateway);
    const ask = () =>
      gateway.gateway.app
        .get(Database)
        .query(
          `SELECT current_setting('statement_timeout') AS statement, current_setting('idle_in_transaction_session_timeout') AS idle, current_setting('jit') AS jit`,
        );
    expect((await Promise.all([ask(), ask(), ask()])).flat()).toEqual(
      Array(3).fill({ statement: '20s', idle: '30s', jit: 'off' }),
    );
    await gateway.restart();
    await completeEach(gateway);
    expect(JSON.stringify(gateway.logs)).not.toMatch('too few connections');
  });

  it('with its default of 20 connections gets no more clients than that, also in a burst', async () => {
    const gateway = await ownHarness({ env: { DATABASE_URL: (await pooled('')).DATABASE_URL, REDIS_URL: undefined } });
    expect(JSON.stringify(gateway.logs)).toMatch('room for 20 connections, and this process would use 35');
    await Promise.all(Array.from({ length: 8 }, () => completeEach(gateway)));
    expect(JSON.stringify(gateway.logs)).not.toMatch('read timeout');
  });

  it('is refused with too few connections to work', async () => {
    const { DATABASE_URL } = await pooled('default_pool_size = 10');
    expect(await failedStart({ DATABASE_URL, REDIS_URL: '' })).toMatch(/room for 10 .* under 15.*default_pool_size/);
  });

  it.each([0, 3])('is not called too small if it goes away after %i clients were counted', async (clients) => {
    const relay = Object.assign(new TcpProxy(), { clientsLeft: clients });
    const url = await relay.before((await pooled('')).DATABASE_URL);
    await expect(fitPools(url, 0)).rejects.toThrow(/^Postgres at .* cannot be used/);
  });

  it.each(['pool_mode = transaction', 'pool_mode = statement', 'pool_mode = transaction\nserver_round_robin = 1'])(
    'with %j is refused before anything is migrated',
    async (settings) => {
      const { direct, DATABASE_URL } = await pooled(settings);
      await Promise.all([1, 2].map(() => sql(DATABASE_URL, 'SELECT pg_sleep(0.2)')));
      expect(await failedStart({ DATABASE_URL })).toMatch(/transaction or statement mode.*pool_mode = session/);
      expect(await sql(direct, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
    },
  );

  it('is not waited for if it refuses the password', async () => {
    const url = Object.assign(new URL((await pooled('')).DATABASE_URL), { password: 'wrong' });
    expect(await failedStart({ DATABASE_URL: url.href, DATABASE_WAIT_MS: '600000' })).toMatch('authentication failed');
  });
});

it('waits at the start for a Postgres that is still coming up, but not for ever, and not for a wrong name', async () => {
  const [relay, direct, gateway] = [new TcpProxy(), await newDatabase(), new Harness()];
  const DATABASE_URL = await relay.before(direct);
  relay.cut();
  expect(await failedStart({ DATABASE_URL, DATABASE_WAIT_MS: '600' })).toMatch(/^Postgres at .* cannot be used/);
  expect(await failedStart({ DATABASE_URL: `${direct}_other`, DATABASE_WAIT_MS: '600000' })).toMatch('does not exist');

  onTestFinished(() => gateway.close());
  const starting = gateway.start({ env: { DATABASE_URL } });
  await expect.poll(() => gateway.logs).toContainEqual(expect.objectContaining({ msg: 'waiting for Postgres' }));
  relay.mend();
  await completeEach(await starting);
});

it('starts on a machine so busy that building the application takes longer than a connection may', async () => {
  const { prototype } = HousekeepingService;
  const { onApplicationBootstrap } = prototype;
  const slowed = vi.spyOn(prototype, 'onApplicationBootstrap').mockImplementation(function (this: HousekeepingService) {
    // Blocks the event loop for longer than the queue's timeout of five seconds.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5500);
    onApplicationBootstrap.call(this);
  });
  onTestFinished(() => slowed.mockRestore());
  await completeEach(await ownHarness());
});

it.each(['AS ms', 'installation'])('names Postgres if it goes away during the start, at "%s"', async (statement) => {
  const [relay, gateway] = [new TcpProxy(), await ownHarness({ env: { ROLE: 'api' } })];
  relay.cutAt = statement;
  const DATABASE_URL = await relay.before(gateway.env.DATABASE_URL);
  expect(await failedStart({ DATABASE_URL })).toMatch(/^Postgres at .* cannot be used: Connection terminated/);
});

it.skipIf(lacks('openssl'))('reaches a Postgres with a private authority, and only with that', async () => {
  const [theirs, other, dataDir] = [
    certificate('postgres-server'),
    certificate('other'),
    join(temporaryFolder(), 'data'),
  ];
  await (await startEmbeddedPostgres({ dataDir })).stop();
  const { uid, gid } = statSync(join(dataDir, 'cluster'));
  chownSync(theirs.key, uid, gid);
  writeFileSync(join(dataDir, 'cluster/pg_hba.conf'), 'hostssl all all 127.0.0.1/32 scram-sha-256\n');
  const postgres = await startEmbeddedPostgres({
    dataDir,
    settings: { fsync: 'off', ssl: 'on', ssl_cert_file: theirs.cert, ssl_key_file: theirs.key },
  });
  onTestFinished(() => postgres.stop());

  const DATABASE_URL = postgres.url;
  expect(await failedStart({ DATABASE_URL: `${DATABASE_URL}?sslmode=verify-full` })).toMatch(
    /certificate.*DATABASE_TLS_CA_FILE/,
  );
  expect(await failedStart({ DATABASE_URL, DATABASE_TLS_CA_FILE: other.cert })).toMatch('certificate');
  expect(
    await failedStart({
      DATABASE_URL: DATABASE_URL.replace('127.0.0.1', 'localhost'),
      DATABASE_TLS_CA_FILE: theirs.cert,
    }),
  ).toMatch(/does not match/);
  await completeEach(await ownHarness({ env: { DATABASE_URL, DATABASE_TLS_CA_FILE: theirs.cert } }));
});

describe.skipIf(lacks('redis-server', 'openssl'))('Redis', () => {
  async function redis(lines: string, ...flags: string[]) {
    const [port, folder] = [await freePort(), temporaryFolder()];
    const file = join(folder, 'redis.conf');
    writeFileSync(file, `bind 127.0.0.1\ndir ${folder}\nport ${port}\n${lines.replaceAll('$PORT', String(port))}\n`);
    return Object.assign(await startServer('redis-server', [file, ...flags], port), { port });
  }

  it.each(['SIGKILL', 'SIGSTOP'] as const)('behind Sentinel goes on after its primary gets %s', async (signal) => {
    const data = 'save ""\nrequirepass data-secret\nmasterauth data-secret\nrepl-diskless-sync-delay 0';
    const primary = await redis(data);
    const replica = await redis(`${data}\nreplicaof 127.0.0.1 ${primary.port}`);
    await expect.poll(() => replica.output).toMatch('Finished with success');
    const watch = [
      `monitor Orders 127.0.0.1 ${primary.port} 1`,
      'auth-pass Orders data-secret',
      'down-after-milliseconds Orders 2000',
      'failover-timeout Orders 5000',
    ];
    const sentinel = await redis(
      `requirepass watch-secret\n${watch.map((line) => `sentinel ${line}\n`).join('')}`,
      '--sentinel',
    );
    await expect.poll(() => sentinel.output).toMatch('+slave');
    const env = {
      REDIS_URL: 'redis://:data-secret@Orders',
      REDIS_SENTINELS: `127.0.0.1:${await freePort()},127.0.0.1:${sentinel.port}`,
      REDIS_SENTINEL_PASSWORD: 'watch-secret',
    };
    const gateway = await ownHarness({ env });
    await completeEach(gateway);

    primary.child.kill(signal);
    await completeEach(gateway);
    await expect
      .poll(() => sentinel.output)
      .toMatch(`+switch-master Orders 127.0.0.1 ${primary.port} 127.0.0.1 ${replica.port}`);
    expect(await gateway.get('/health/ready')).toMatchObject({ status: 'ok' });
    expect(JSON.stringify(gateway.logs)).not.toMatch(/data-secret|watch-secret/);
  });

  it('is connected to afresh when its connections go silent', async () => {
    const [relay, { port }] = [new TcpProxy(), await redis('save ""')];
    const gateway = await ownHarness({ env: { REDIS_URL: await relay.before(`redis://127.0.0.1:${port}`) } });
    await completeEach(gateway);
    relay.swallow();
    await completeEach(gateway);
  });

  it('is not taken for working if it is a sentinel or a replica', async () => {
    const { env } = await providers();
    const [sentinel, replica] = [
      await redis('', '--sentinel'),
      await redis(`save ""\nreplicaof 127.0.0.1 ${await freePort()}`),
    ];
    const findings = async ({ port }: { port: number }) =>
      (await finishInProcess(check, { ...env, REDIS_URL: `redis://127.0.0.1:${port}` })).output;
    expect(await findings(sentinel)).toMatch(/FAILED +queue: REDIS_URL names a sentinel/);
    expect(await findings(replica)).toMatch(/FAILED +queue: it is a replica/);
  });

  it('is not taken for working while it is out of memory', async () => {
    const { port } = await redis('save ""\nmaxmemory 1\nmaxmemory-policy noeviction');
    const gateway = await ownHarness({ env: { REDIS_URL: `redis://127.0.0.1:${port}` } });
    const problems = async () => (
      await gateway.get('/health/ready'),
      gateway.logs.filter(({ part }) => part === 'queue')
    );
    await expect.poll(problems).toMatchObject([{ problem: expect.stringContaining('OOM') }]);
    expect(await gateway.get('/health/ready')).toEqual({ status: 'degraded', database: 'up', queue: 'down' });
    expect((await finishInProcess(check, gateway.env)).output).toMatch(/FAILED +queue: OOM/);
  });

  it('is asked for by its name over TLS', async () => {
    const [port, names] = [await freePort(), [] as string[]];
    const SNICallback = (name: string, done: (error: Error) => void) => (names.push(name), done(new Error('No')));
    const server = createServer({ SNICallback }).listen(port, 'localhost');
    onTestFinished(() => void server.close());
    await ownHarness({ env: { ROLE: 'api', REDIS_URL: `rediss://localhost:${port}` } });
    await expect.poll(() => names).toContain('localhost');
  });

  it('is reached over TLS with a private authority', async () => {
    const { key, cert } = certificate('redis');
    const { port } = await redis(
      `save ""\nport 0\ntls-port $PORT\ntls-cert-file ${cert}\ntls-key-file ${key}\ntls-auth-clients no`,
    );
    await completeEach(await ownHarness({ env: { REDIS_URL: `rediss://127.0.0.1:${port}`, REDIS_TLS_CA_FILE: cert } }));
  });
});
