import { describe, expect, it } from 'vitest';
import { OrderStore } from '#orders';
import { Providers } from '#providers';
import { forAll, ownHarness, PROVIDERS, useHarness, type Harness } from './support/harness.js';
import { proxiedHarness } from './support/provider-proxy.js';

const CREATE = /^POST .*\/productOrder$/;
const LOOK_UP = /^GET .*\/productOrder\?/;
const isCreate = ({ method, path }: any) => CREATE.test(`${method} ${path}`);
const health = async (gateway: Harness, id: string) =>
  (await gateway.get('/gateway/v1/providers')).find((provider) => provider.id === id).health;

describe('orders that a provider always turns away', () => {
  const gateway = useHarness();

  it.each([
    ...PROVIDERS.map((provider) => [provider, 'blocked', 'security rule']),
    ['united-way', 'server-error', 'could not be processed'],
    ['fit', 'server-error', 'could not be processed'],
  ])('stop no other at %s, and each gets an item that quotes it (%s)', async (provider, story, words) => {
    await gateway.play(provider, '', 'completed');
    const bad = await Promise.all(Array.from({ length: 7 }, () => gateway.place(gateway.example(provider, story))));
    await expect.poll(() => health(gateway, provider)).toMatchObject({ status: 'down' });

    await gateway.play(provider, '', 'completed');
    const named = bad.map(() => ({
      kind: 'requestFailing',
      orderId: expect.any(String),
      message: expect.stringContaining(words),
    }));
    await expect.poll(() => gateway.attention(`provider=${provider}`)).toMatchObject(named);
    expect(await health(gateway, provider)).toMatchObject({ status: 'ok' });

    for (const order of bad) await gateway.resolve(order, { resolution: 'abandon' });
    expect(await gateway.attention(`provider=${provider}`)).toEqual([]);
  });
});

it('names an order that fails with nothing to compare it to, and sends it at once when asked', async () => {
  const { gateway, proxy } = await proxiedHarness();
  proxy.answer = (request) =>
    isCreate(request) ? [429, { message: 'Come back tomorrow' }, { 'retry-after': '86400' }] : undefined;
  await gateway.restart({ FIT_POLL_MS: '50' });
  const order = await gateway.place(gateway.example('fit'));
  await expect
    .poll(() => gateway.attention())
    .toMatchObject([
      { kind: 'requestFailing', orderId: order.id, message: expect.stringContaining('Come back tomorrow') },
    ]);
  expect(proxy.count(CREATE)).toBe(1);

  proxy.answer = () => undefined;
  await gateway.resolve(order, { resolution: 'resend' });
  await gateway.until(order, 'completed');
  expect(await gateway.flags()).toEqual([]);
});

it.each([
  [403, 'requestFailing'],
  [404, 'orderMissing'],
])('names a task that gets %i, and lets the order’s other work go on', async (status, kind) => {
  const { gateway, proxy } = await proxiedHarness();
  const order = await gateway.play('fit', 'slow', 'inProgress');
  proxy.answer = ({ method, path }) =>
    method === 'POST' && path.includes('inflight') ? [status, { reason: 'Not for you' }] : undefined;
  const change = await gateway.answer(order, 'add an item');
  await gateway.play('fit', '', 'completed');
  await expect
    .poll(() => gateway.attention())
    .toMatchObject([{ kind, orderId: order.id, taskId: change.id, message: expect.stringContaining('Not for you') }]);

  await gateway.until(await gateway.cancel(order.id), 'done');
  await gateway.until(change, 'terminatedWithError');
  expect(await gateway.flags()).toEqual([]);
});

it('sends a FIT cancellation although the seller is still working on a change', async () => {
  const gateway = await ownHarness();
  const order = await gateway.play('fit', 'slow slow-change', 'inProgress');
  await gateway.until(await gateway.answer(order, 'add an item'), 'inProgress');
  await gateway.until(await gateway.cancel(order.id), 'done');
  expect(gateway.copies(order)[0].state).toBe('cancelled');
});

it('names an order whose polls fail while others are answered', async () => {
  const { gateway, proxy } = await proxiedHarness({ UNITED_WAY_POLL_MS: '50' });
  const [bad] = [
    await gateway.play('united-way', 'slow', 'inProgress'),
    await gateway.play('united-way', 'slow', 'inProgress'),
  ];
  proxy.answer = ({ path }) => (path.endsWith(bad.providerOrder.id) ? [500, { message: 'Corrupt row' }] : undefined);
  await expect
    .poll(() => gateway.attention())
    .toMatchObject([{ kind: 'requestFailing', orderId: bad.id, message: expect.stringContaining('Corrupt row') }]);
  proxy.answer = () => undefined;
  await expect.poll(() => gateway.flags()).toEqual([]);
});

it.each([
  ['every request', () => true],
  ['every order but no look-up', isCreate],
])('has one item for an outage in which %s gets 502', async (_, fails) => {
  const { gateway, proxy } = await proxiedHarness({ UNITED_WAY_POLL_MS: '50' });
  await gateway.play('united-way', '', 'completed');
  proxy.answer = (request) => (fails(request) ? [502, 'Bad Gateway'] : undefined);
  const orders = await Promise.all(Array.from({ length: 10 }, () => gateway.place(gateway.example('united-way'))));
  await expect.poll(() => health(gateway, 'united-way')).toMatchObject({ status: 'down' });
  // By the third trial after the first rush, every order's own deadline has passed.
  const { failures } = await health(gateway, 'united-way');
  const counted = 'SELECT FROM provider_circuit HAVING sum(failures + trials) >= $1';
  await expect.poll(() => gateway.sql(counted, [Math.max(failures, orders.length) + 3])).toHaveLength(1);
  expect(await gateway.flags()).toEqual(['providerUnavailable']);

  proxy.answer = () => undefined;
  await gateway.call('POST', '/gateway/v1/providers/united-way/resume');
  for (const order of orders) expect(gateway.copies(await gateway.until(order, 'completed'))).toHaveLength(1);
  expect(await gateway.flags()).toEqual([]);
});

it('blames an outage for the failures that opened the breaker, as soon as their orders are looked up', async () => {
  const { gateway, proxy } = await proxiedHarness();
  let release!: () => void;
  const released = new Promise<undefined>((resolve) => (release = () => resolve(undefined)));
  proxy.answer = (request) =>
    isCreate(request) ? [502, 'Bad Gateway'] : LOOK_UP.test(`${request.method} ${request.path}`) ? released : undefined;
  const orders = await Promise.all(Array.from({ length: 5 }, () => gateway.place(gateway.example('united-way'))));
  await expect.poll(() => health(gateway, 'united-way')).toMatchObject({ status: 'down' });
  release();

  for (const { id } of orders) {
    await expect.poll(async () => (await gateway.timeline(id)).map(({ code }) => code)).toContain('absentOnce');
    const { sending } = (await gateway.gateway.app.get(OrderStore).get(id)).progress;
    expect(sending).toMatchObject({ failure: { blame: 'provider' } });
  }
});

it('risks no further OPL order on an outage while even a read gets 502', async () => {
  const { gateway, proxy } = await proxiedHarness({ CONCURRENCY: '1' });
  proxy.answer = ({ path }) => (path.startsWith('/opl') ? [502, 'Bad Gateway'] : undefined);
  const orders = [];
  while (orders.length < 9) orders.push(await gateway.place(gateway.example('opl')));
  await expect.poll(() => proxy.count(/^GET \/opl/)).toBeGreaterThan(1);
  expect(proxy.count(CREATE)).toBe(5);

  proxy.answer = () => undefined;
  for (const order of orders.slice(5)) await gateway.until(order, 'completed');
});

it('blames one order’s 401 on that order once another has got through', async () => {
  const { gateway, proxy } = await proxiedHarness();
  proxy.answer = ({ body }) => (body.includes('sandbox:slow') ? [401, { message: 'Not this one' }] : undefined);
  const bad = await gateway.place(gateway.example('opl', 'slow'));
  await expect.poll(() => gateway.flags()).toEqual(['providerMisconfigured']);
  await gateway.play('opl', '', 'completed');
  await expect.poll(() => gateway.attention()).toMatchObject([{ kind: 'requestFailing', orderId: bad.id }]);
});

it('shows a task’s new fault although its last was dismissed', async () => {
  const { gateway, proxy } = await proxiedHarness();
  const order = await gateway.play('opl', 'slow', 'inProgress');
  const faults: [number, string][] = [
    [404, 'Not found'],
    [403, 'Address blocked'],
    [403, 'Invoices unpaid'],
  ];
  for (const [status, message] of faults) {
    proxy.answer = ({ path }) => (path.includes('cancel') ? [status, { message }] : undefined);
    if (status === 404) await gateway.cancel(order.id);
    await expect.poll(() => gateway.attention()).toMatchObject([{ message: expect.stringContaining(message) }]);
    await gateway.dismiss((await gateway.attention())[0]);
  }
});

it('names the orders in the provider’s item while only a few have been tried', async () => {
  const gateway = await ownHarness();
  const ids = [];
  while (ids.length < 2) ids.push((await gateway.place(gateway.example('opl', 'blocked'))).id);
  await expect
    .poll(() => gateway.attention())
    .toMatchObject([{ kind: 'providerMisconfigured', message: expect.stringContaining(ids.join(', ')) }]);
});

it('closes an outage’s item when its orders have been settled in another way', async () => {
  const gateway = await ownHarness();
  gateway.simulator('opl').setFaults({ unavailable: 1 });
  const orders = await Promise.all(Array.from({ length: 5 }, () => gateway.place(gateway.example('opl'))));
  await expect.poll(() => gateway.flags()).toEqual(['providerUnavailable']);
  for (const order of orders) await gateway.cancel(order.id);
  await expect.poll(() => gateway.flags()).toEqual([]);
});

describe('an empty look-up', () => {
  it.each(['united-way', 'fit'])('at %s proves nothing by itself', async (provider) => {
    const { gateway, proxy } = await proxiedHarness();
    await gateway.play(provider, '', 'completed');
    proxy.answer = ({ method, path }) =>
      LOOK_UP.test(`${method} ${path}`) && proxy.count(LOOK_UP) === 1 ? [200, []] : undefined;
    const order = await gateway.play(provider, 'lost-reply', { providerOrder: { submission: 'confirmed' } });
    expect([proxy.count(CREATE, order.id), proxy.count(LOOK_UP, order.id)]).toEqual([1, 2]);
  });

  it('is followed by a second one a settle time later, and only then is the order sent again', async () => {
    const gateway = await ownHarness({ env: { UNITED_WAY_SETTLE_MS: '1000' } });
    gateway.simulator('united-way').setFaults({ failBeforeTaking: 1, times: 1 });
    const order = await gateway.play('united-way', '', 'completed');
    const requests = (await gateway.timeline(order.id)).filter(({ kind }) => kind === 'request');
    expect(requests.map(({ detail }) => detail.method)).toEqual(['POST', 'GET', 'GET', 'POST']);
    expect(Date.parse(requests[2].at) - Date.parse(requests[1].at)).toBeGreaterThan(900);
  });
});

describe('a reply that cannot be saved', () => {
  it.each(PROVIDERS)('is kept and flagged at %s, and the order is not sent again', async (provider) => {
    const { gateway, proxy } = await proxiedHarness(forAll('SETTLE_MS', 50) as any);
    const first = await gateway.play(provider, '', 'completed');
    proxy.answer = (request) =>
      isCreate(request) ? [201, { id: first.providerOrder.id, state: 'acknowledged' }] : undefined;
    const order = await gateway.place(gateway.example(provider));
    await expect
      .poll(() => gateway.attention())
      .toMatchObject([{ kind: 'unknownOutcome', orderId: order.id, message: expect.stringContaining(first.id) }]);
    expect(await gateway.timeline(order.id)).toContainEqual(
      expect.objectContaining({
        kind: 'reply',
        detail: expect.objectContaining({ body: { id: first.providerOrder.id, state: 'acknowledged' } }),
      }),
    );

    // Lists that do not have it would prove any other order absent.
    if (provider !== 'opl') await expect.poll(() => proxy.count(LOOK_UP, order.id)).toBeGreaterThan(2);
    expect(proxy.count(CREATE, order.id)).toBe(1);
    expect((await gateway.resolve(order, { resolution: 'link', providerOrderId: '880001' })).status).toBe(200);
    expect(await gateway.flags()).toEqual([]);
  });

  it('is not caused by a text that was cut in the middle of a character', async () => {
    const { gateway, proxy } = await proxiedHarness();
    proxy.answer = (request) => (isCreate(request) ? [400, { code: 24, message: `x${'😀'.repeat(600)}` }] : undefined);
    expect((await gateway.play('united-way', '', 'rejected')).stateReason[0].code).toBe('24');
  });
});

describe('no job spins', () => {
  it('when our own code fails on an order', async () => {
    const gateway = await ownHarness();
    const { adapter } = gateway.gateway.app.get(Providers).get('opl');
    const { submit } = adapter;
    const tries: number[] = [];
    adapter.submit = () => {
      tries.push(performance.now());
      throw new Error('A bug');
    };
    const order = await gateway.place(gateway.example('opl'));
    await expect.poll(() => gateway.attention()).toMatchObject([{ kind: 'processingFailed', orderId: order.id }]);
    await expect.poll(() => gateway.sql('SELECT FROM command WHERE crashes >= 3')).toHaveLength(1);
    // Each job tries twice: in a shared transaction, and then by itself.
    expect(tries.length / 2).toBeLessThan(6);

    adapter.submit = submit;
    await gateway.until(order, 'completed');
    expect(await gateway.flags()).toEqual([]);
  });

  it('when a command was scheduled under other settings', async () => {
    const gateway = await ownHarness({ env: { FIT_POLL_MS: '200' } });
    await gateway.play('fit', 'slow', 'inProgress');
    await gateway.restart({ FIT_POLL_MS: '3600000' });
    await expect
      .poll(() => gateway.sql(`SELECT FROM command WHERE due_at > now() + interval '30 minutes'`))
      .toHaveLength(1);
  });
});

it('sends nothing after a pause has been answered, although requests were waiting for their turn', async () => {
  const { gateway, proxy } = await proxiedHarness({ OPL_RATE_LIMIT: '5' });
  // None may leave while the rest are still being placed, or a slow machine would send them all before the pause.
  await gateway.call('POST', '/gateway/v1/providers/opl/pause');
  const orders = await Promise.all(Array.from({ length: 12 }, () => gateway.place(gateway.example('opl'))));
  await gateway.call('POST', '/gateway/v1/providers/opl/resume');
  await expect.poll(() => proxy.count(CREATE)).toBeGreaterThan(0);
  await gateway.call('POST', '/gateway/v1/providers/opl/pause');
  const sent = proxy.count(CREATE);
  // Stopping waits for every job that had a turn booked.
  await gateway.restart();
  expect([proxy.count(CREATE), sent < orders.length]).toEqual([sent, true]);

  await gateway.call('POST', '/gateway/v1/providers/opl/resume');
  for (const order of orders) await gateway.until(order, 'completed');
});

it('reports a provider that has left the settings with open orders, and goes on when it is back', async () => {
  const gateway = await ownHarness();
  const order = await gateway.play('opl', 'slow', 'inProgress');
  await gateway.restart({ PROVIDERS: 'fit', SWEEP_MS: '60000' });
  await expect.poll(() => gateway.attention()).toMatchObject([{ kind: 'providerRemoved', provider: 'opl' }]);

  await gateway.restart({ PROVIDERS: 'fit,opl', SWEEP_MS: '50' });
  gateway.simulator('opl').advance(order.id);
  await gateway.until(order, 'completed');
  await expect.poll(() => gateway.flags()).toEqual([]);
});
