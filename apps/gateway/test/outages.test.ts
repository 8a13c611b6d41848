import { connect } from 'node:net';
import { describe, expect, it, vi } from 'vitest';
import { ReplyService } from '../../../libs/dispatch/src/reply.service.js';
import { SendService } from '../../../libs/dispatch/src/send.service.js';
import { Providers } from '#providers';
import { proxiedHarness } from './support/provider-proxy.js';
import { migratedDatabase } from './support/resources.js';
import { TcpProxy } from './support/tcp-proxy.js';
import { API, ownHarness, QUICK_SWEEPS, type Harness } from './support/harness.js';

const health = async (gateway: Harness, id: string) =>
  (await gateway.get('/gateway/v1/providers')).find((provider) => provider.id === id).health;

async function placeMany(gateway: Harness, provider: string, count: number) {
  const orders = [];
  while (orders.length < count) orders.push(await gateway.place(gateway.example(provider)));
  return orders;
}

describe('a provider', () => {
  it('that is down opens its breaker, delays no other, and gets its backlog in order when it is back', async () => {
    const gateway = await ownHarness({ env: { CONCURRENCY: '1' } });
    gateway.simulator('opl').setFaults({ unavailable: 1 });
    const early = await placeMany(gateway, 'opl', 5);
    await expect.poll(() => health(gateway, 'opl')).toMatchObject({ status: 'down', queued: 5 });
    const backlog = await placeMany(gateway, 'opl', 8);
    expect(await gateway.flags()).toEqual(['providerUnavailable']);
    await gateway.until(await gateway.place(gateway.example('fit')), 'completed');

    gateway.simulator('opl').setFaults({});
    for (const order of [...early, ...backlog]) await gateway.until(order, 'completed');
    const arrived = gateway
      .simulator('opl')
      .ledger()
      .map(({ reference }) => reference);
    expect(arrived).toHaveLength(13);
    // The first is whichever had the trial that found the provider back.
    expect(arrived.slice(1)).toEqual(arrived.slice(1).sort());
    expect([await gateway.flags(), (await health(gateway, 'opl')).breaker]).toEqual([[], 'closed']);
  });

  it('that hangs ties up only its own queue', async () => {
    const gateway = await ownHarness({ env: { CONCURRENCY: '1', OPL_TIMEOUT_MS: '60000' } });
    gateway.simulator('opl').setFaults({ takeThenHang: 1, dropWebhooks: 1 });
    const [hanging] = await placeMany(gateway, 'opl', 1);
    await expect.poll(() => gateway.copies(hanging)).toHaveLength(1);
    await gateway.until(await gateway.place(gateway.example('united-way')), 'completed');
    expect((await gateway.order(hanging.id)).providerOrder.submission).toBe('sending');
    await gateway.sandbox.close();
  });

  it('that refuses our credentials is flagged, and its orders leave once they are mended', async () => {
    let password: string | undefined;
    const gateway = await ownHarness({ env: (own) => ((password = own.OPL_PASSWORD), { OPL_PASSWORD: 'wrong' }) });
    const [order] = await placeMany(gateway, 'opl', 1);
    await expect.poll(() => gateway.flags()).toEqual(['providerMisconfigured']);
    expect((await gateway.order(order.id)).state).toBe('acknowledged');

    await gateway.restart({ OPL_PASSWORD: password });
    await gateway.until(order, 'completed');
    expect(await gateway.flags()).toEqual([]);
  });

  it('that is paused gets nothing, also after a restart, and a person hears if it is forgotten', async () => {
    const gateway = await ownHarness({ env: QUICK_SWEEPS });
    expect((await gateway.call('POST', '/gateway/v1/providers/opl/pause')).body.health).toMatchObject({
      status: 'paused',
      pausedBy: 'operator',
    });
    const [order] = await placeMany(gateway, 'opl', 1);
    await gateway.restart();
    await gateway.sql(`UPDATE command SET due_at = due_at - interval '1 hour'`);
    await expect
      .poll(() => gateway.attention())
      .toMatchObject([{ kind: 'workStuck', message: expect.stringContaining('paused') }]);
    expect(gateway.copies(order)).toEqual([]);

    await gateway.call('POST', '/gateway/v1/providers/opl/resume');
    await gateway.until(order, 'completed');
    await expect.poll(() => gateway.flags()).toEqual([]);
  });

  it('gets no more than its rate limit from all workers together', async () => {
    const gateway = await ownHarness({ env: { OPL_RATE_LIMIT: '10' } });
    await gateway.addWorker();
    const began = Date.now();
    const orders = await Promise.all(Array.from({ length: 15 }, () => gateway.place(gateway.example('opl'))));
    for (const order of orders) await gateway.until(order, 'completed');
    const arrivals = gateway
      .simulator('opl')
      .ledger()
      .map(({ receivedAt }) => receivedAt - began);
    // A slow machine only makes these later.
    arrivals.sort((a, b) => a - b).forEach((ms, index) => expect(ms).toBeGreaterThanOrEqual(index * 100 - 5));
  });
});

describe('workers', () => {
  it('that race for one order send it once', async () => {
    const gateway = await ownHarness({ env: { ROLE: 'api' } });
    const order = await gateway.place(gateway.example('opl'));
    const { app } = gateway.gateway;
    await Promise.all(
      Array.from({ length: 10 }, () =>
        app.get(SendService).send(app.get(Providers).get('opl'), order.id, () => undefined),
      ),
    );
    expect(gateway.copies(order)).toHaveLength(1);
  });

  it('finish the request in flight when told to stop', async () => {
    const { gateway, proxy } = await proxiedHarness({ ROLE: 'api' });
    const worker = await gateway.addWorker();
    gateway.simulator('opl').setFaults({ latencyMs: 1000, dropWebhooks: 1 });
    const request = proxy.holdNextOrder();
    const order = await gateway.place(gateway.example('opl'));
    await request.arrived;
    const stopped = worker.close();
    request.release();
    await stopped;
    expect((await gateway.order(order.id)).providerOrder.submission).toBe('confirmed');
  });

  it('answer the request in flight when told to stop, and do not wait for its connection to go away', async () => {
    const gateway = await ownHarness();
    const socket = connect(Number(gateway.env.PORT), '127.0.0.1');
    const body = JSON.stringify(gateway.example('opl'));
    const headers = [
      'Host: gateway',
      'Authorization: Bearer crm-key',
      'Content-Type: application/json',
      'Expect: 100-continue',
      `Content-Length: ${Buffer.byteLength(body)}`,
    ];
    let received = '';
    socket
      .on('data', (text) => (received += text))
      .write(`POST ${API}/productOrder HTTP/1.1\r\n${headers.join('\r\n')}\r\n\r\n`);
    await expect.poll(() => received).toContain('100 Continue');

    void gateway.gateway.close();
    await expect.poll(() => gateway.gateway.app.getHttpServer().listening).toBe(false);
    socket.write(body);
    await expect.poll(() => socket.closed).toBe(true);
    expect(received).toContain('201 Created');
  });

  it('may start and migrate at the same moment', async () => {
    const gateway = await ownHarness({ env: { ROLE: 'api' } });
    await gateway.gateway.close();
    await gateway.sql('DROP SCHEMA public, bullmq CASCADE; CREATE SCHEMA public');
    await Promise.all([gateway.restart(), gateway.addWorker(), gateway.addWorker()]);
    expect(
      gateway.copies(await gateway.until(await gateway.place(gateway.example('united-way')), 'completed')),
    ).toHaveLength(1);
  });
});

it('answers 503 while Postgres is away, keeps a reply that it had in hand, and recovers by itself', async () => {
  const postgres = new TcpProxy();
  const { gateway, proxy } = await proxiedHarness({ DATABASE_URL: await postgres.before(await migratedDatabase()) });
  gateway.simulator('opl').setFaults({ dropWebhooks: 1 });
  const savingReply = vi.spyOn(gateway.gateway.app.get(ReplyService), 'record');
  const request = proxy.holdNextOrder();
  const inFlight = await gateway.place(gateway.example('opl'));
  await request.arrived;
  postgres.cut();
  request.release();
  await expect.poll(() => savingReply).toHaveBeenCalled();

  const refused = await gateway.call('POST', `${API}/productOrder`, gateway.example('fit'));
  expect([refused.body.code, refused.status, refused.headers.get('Retry-After')]).toEqual(['unavailable', 503, '1']);
  expect((await gateway.notify('fit', { eventId: '1' })).status).toBe(503);
  expect(await gateway.call('GET', '/health/ready')).toMatchObject({ status: 503, body: { database: 'down' } });
  expect((await gateway.call('GET', '/health/live')).status).toBe(200);
  expect(gateway.copies(inFlight)).toHaveLength(1);

  postgres.mend();
  await gateway.until(inFlight, { providerOrder: { submission: 'confirmed' } });
  await gateway.until(await gateway.place(gateway.example('fit')), 'completed');
  expect(gateway.logs.filter(({ level }) => level === 'error')).toEqual([]);
});

it.skipIf(!process.env.TEST_REDIS_URL)(
  'accepts orders while Redis is away, and sends them when it is back (needs TEST_REDIS_URL)',
  async () => {
    const redis = new TcpProxy();
    const gateway = await ownHarness({ env: async (own) => ({ REDIS_URL: await redis.before(own.REDIS_URL!) }) });
    redis.cut();
    await expect
      .poll(() => gateway.get('/health/ready'))
      .toEqual({ status: 'degraded', database: 'up', queue: 'down' });
    await gateway.restart();
    const orders = await placeMany(gateway, 'opl', 3);
    expect(gateway.simulator('opl').ledger()).toEqual([]);

    redis.mend();
    for (const order of orders) expect(gateway.copies(await gateway.until(order, 'completed'))).toHaveLength(1);
  },
);
