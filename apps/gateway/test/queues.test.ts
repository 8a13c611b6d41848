import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished } from 'vitest';
import { JobQueueFactory, Logger, Metrics, newId, QueueBackend, readSettings, SettingsReader } from '#platform';
import { Rig } from '#rig';
import { TcpProxy } from './support/tcp-proxy.js';
import { migratedDatabase } from './support/resources.js';

/** A job queue in front of a set, which stands for its table. */
function open(databaseUrl: string, env: Record<string, string | undefined> = {}) {
  const settings = readSettings(new SettingsReader({ SWEEP_MS: '50', ...env }));
  const logger = new Logger('silent');
  const queues = QueueBackend.open(settings, databaseUrl, newId(), logger);
  const queue = new JobQueueFactory(queues, settings, logger, new Metrics()).open<string>('test');
  const table = new Set<string>();
  const done: string[] = [];
  onTestFinished(() => queue.stop().then(() => queues.close()));
  const handle = async (id: string, then: () => Promise<void>) => {
    if (!table.delete(id)) return;
    done.push(id);
    await then();
  };
  return {
    queues,
    table,
    done,
    add(id: string) {
      table.add(id);
      queue.offer({ id, data: id });
    },
    work: ({ after = Promise.resolve(), then = async () => {} } = {}) =>
      queue.work(
        ([id]) => handle(id, then),
        async (limit) => [...table].slice(0, limit).map((id) => ({ id, data: id })),
        after,
      ),
  };
}

it('gets to older work although new work keeps coming', async () => {
  const { add, work, queues, table, done } = open(await migratedDatabase(), {
    REDIS_URL: process.env.TEST_REDIS_URL,
    CONCURRENCY: '1',
  });
  // Jobs offered before Redis has connected are left to the sweeper, which is not running yet.
  await expect.poll(() => queues.connected).toBe(true);
  table.add('older');
  for (let index = 0; index < 700; index++) add(`first-${index}`);
  const queue = queues.queue('test');
  await expect.poll(() => queue.getJobCountByTypes('waiting')).toBe(700);
  // Each job takes a moment, and two more arrive in that time.
  work({ then: () => sleep(3).then(() => [1, 2].forEach((copy) => add(`next-${done.length}-${copy}`))) });
  await expect.poll(() => done.includes('older') || done.length > 1500, { timeout: 80_000 }).toBe(true);
  expect(done).toContain('older');
});

it('gets to work whose job is held by a worker that does nothing with it', async () => {
  const env = { REDIS_URL: process.env.TEST_REDIS_URL, LEASE_MS: '500' };
  const { work, queues, table, done } = open(await migratedDatabase(), env);
  await expect.poll(() => queues.connected).toBe(true);
  // Its id is taken for an hour, as by the lock of a dead worker whose clock was ahead.
  await queues.queue('test').add('test', 'job', { jobId: 'job', delay: 3_600_000 });
  table.add('job');
  work();
  await expect.poll(() => done).toEqual(['job']);
});

describe('on Postgres', () => {
  it('starts work although Postgres was away at that moment, and does not hammer it meanwhile', async () => {
    const postgres = new TcpProxy();
    const { add, work, queues, done } = open(await postgres.before(await migratedDatabase()), { SWEEP_MS: '1000' });
    let start = () => {};
    work({ after: new Promise((resolve) => (start = resolve)) });
    await queues.ready();
    postgres.cut();
    start();
    await expect.poll(() => postgres.refused.length).toBeGreaterThan(5);
    // A slow machine only makes this longer.
    expect(postgres.refused[5]! - postgres.refused[0]!).toBeGreaterThan(900);

    postgres.mend();
    add('job');
    await expect.poll(() => done).toEqual(['job']);
  });

  it('gives up connections that have gone silent', async () => {
    const postgres = new TcpProxy();
    const { add, work, done } = open(await postgres.before(await migratedDatabase()));
    work();
    add('before');
    await expect.poll(() => done).toEqual(['before']);
    postgres.swallow();
    add('after');
    await expect.poll(() => done, { timeout: 80_000 }).toEqual(['before', 'after']);
  });

  it('works with options in the database’s URL', async () => {
    const { add, work, done } = open(`${await migratedDatabase()}?options=-c%20timezone%3DUTC`);
    work();
    add('job');
    await expect.poll(() => done).toEqual(['job']);
  });

  it('opens many queues without a warning', async () => {
    const warnings: Error[] = [];
    const listener = (warning: Error) => warnings.push(warning);
    process.on('warning', listener);
    onTestFinished(() => void process.off('warning', listener));
    const { queues } = open(await migratedDatabase());
    for (let index = 0; index < 12; index++) queues.queue(`queue-${index}`);
    await queues.ready();
    expect(warnings).toEqual([]);
  });
});

it.skipIf(!process.env.TEST_REDIS_URL)('follows Redis to a new primary (needs TEST_REDIS_URL)', async () => {
  const rig = new Rig();
  onTestFinished(() => rig.close());
  const [first, second] = [await rig.startRedis(), await rig.startRedis()];
  const name = new TcpProxy();
  const { add, work, done } = open('', { REDIS_URL: await name.before(first.url) });
  work();
  add('before');
  await expect.poll(() => done).toEqual(['before']);

  name.leadTo(second.url);
  const admin = new Redis(first.url);
  await admin.replicaof('127.0.0.1', new URL(second.url).port).finally(() => admin.disconnect());
  add('after');
  await expect.poll(() => done).toEqual(['before', 'after']);
});
