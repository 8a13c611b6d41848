import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { adjustmentsFile } from './support/adjustments.js';
import { API, forAll, ownHarness, PROVIDERS, useHarness } from './support/harness.js';
import { proxiedHarness, type Seen } from './support/provider-proxy.js';

// What the gateway makes of replies and notifications that no provider's document shows.

const gateway = useHarness({ env: forAll('SETTLE_MS', 2000) });
const CONFIRMED = { providerOrder: { submission: 'confirmed' } };
const isCreate = ({ method, path }: Seen) => method === 'POST' && path.endsWith('/productOrder');
const codes = async (own: typeof gateway) => (await own.attention()).map(({ code }) => code);

describe.each(PROVIDERS)('%s', (provider) => {
  it.each(['no-body', 'see-other', 'error-in-200', 'sent-twice'])(
    'gets an order once that it answers with %s, and nobody is told',
    async (story) => {
      const order = await gateway.play(provider, story, 'completed');
      expect(gateway.copies(order)).toMatchObject([{ id: order.providerOrder.id }]);
      expect(await gateway.flags(order)).toEqual([]);
    },
  );

  it('is not taken to be down when it answers every order and cancellation with 202', async () => {
    gateway.simulator(provider).setFaults({ takeThen202: 1 });
    onTestFinished(() => gateway.simulator(provider).setFaults({}));
    const orders = await Promise.all(Array.from({ length: 8 }, () => gateway.play(provider, 'slow', 'inProgress')));
    await gateway.until(await gateway.cancel(orders[0].id), 'done');
    expect(orders.map((order) => gateway.copies(order).length)).toEqual(Array(8).fill(1));
    expect(gateway.copies(orders[0])[0].tasks).toHaveLength(1);
    expect(await gateway.sql('SELECT FROM provider_circuit WHERE provider = $1', [provider])).toEqual([]);
    expect(await gateway.attention(`provider=${provider}`)).toEqual([]);
  });

  it('is understood if it sends its events in lists, gzipped, under a Content-Type that is none', async () => {
    gateway.simulator(provider).setFaults({ webhookInList: 1, gzipWebhooks: 1, oddContentType: 1 });
    onTestFinished(() => gateway.simulator(provider).setFaults({}));
    expect(await gateway.flags(await gateway.play(provider, '', 'completed'))).toEqual([]);
  });
});

it('keeps an order queued that a front door turns away with a web page, and tells a person', async () => {
  const own = await ownHarness({ env: { ...forAll('POLL_MS', 100), ...forAll('SETTLE_MS', 50) } });
  const orders = await Promise.all(PROVIDERS.map((provider) => own.place(own.example(provider, 'front-door'))));
  for (const order of orders) {
    await expect
      .poll(() => own.attention(`orderId=${order.id}`))
      .toMatchObject([{ code: 'sendingFails', params: { quote: 'Request rejected' } }]);
    expect((await own.order(order.id)).state).toBe('acknowledged');
  }
});

it('asks a person about an order that was taken and is never heard of, and does not send it again', async () => {
  const { gateway: own, proxy } = await proxiedHarness({}, (seen) => (isCreate(seen) ? [202] : undefined));
  for (const order of await Promise.all(['opl', 'united-way'].map((provider) => own.place(own.example(provider))))) {
    await expect.poll(() => own.flags(order)).toEqual(['unknownOutcome']);
    expect(proxy.count(/POST .*productOrder$/, order.id)).toBe(1);
  }
});

it('tells a person at once of a Retry-After beyond the order’s deadline, and tries again by then', async () => {
  const { gateway: own, proxy } = await proxiedHarness({ UNITED_WAY_POLL_MS: '100' });
  proxy.answer = (seen) => (isCreate(seen) ? [429, {}, { 'retry-after': '31536000' }] : undefined);
  const order = await own.place(own.example('united-way'));
  await expect.poll(() => own.attention()).toMatchObject([{ message: expect.stringContaining('a longer wait') }]);
  proxy.answer = () => undefined;
  await own.until(order, CONFIRMED);
});

it('sends OPL its own texts back unchanged, and shows no secret that it quotes', async () => {
  const [name, key] = ['Zielony-Net', 'key-0123456789abcdef'];
  const OPL_ADJUSTMENTS_FILE = adjustmentsFile(`headers:\n  X-Operator: ${name}\n  X-Key: \${OPL_KEY}\n`);
  const { gateway: own, proxy } = await proxiedHarness({ OPL_ADJUSTMENTS_FILE, OPL_KEY: key });
  const order = await own.play('opl', 'failed-visit', { awaitsAnswer: true });
  const note = [{ text: `For ${name}, with ${key}` }];
  const isFirstPatch = ({ method }: Seen) => method === 'PATCH' && proxy.count(/^PATCH/) === 1;
  const held = { id: order.providerOrder.id, state: 'pending', additionalState: { '@type': 'RTN', code: '2001' } };
  proxy.answer = (seen) =>
    isFirstPatch(seen) ? [412, { ...held, orderItem: [{ id: '1' }], note }, { etag: 'v9' }] : undefined;
  await own.until(await own.change(order.id, 'addInformation', { note: [{ text: 'Ring twice' }] }), 'done');

  expect(JSON.parse(proxy.seen.filter(({ method }) => method === 'PATCH')[1].body).note[0]).toEqual(note[0]);
  const shown = JSON.stringify([await own.timeline(order.id), await own.order(order.id), own.logs]);
  expect([shown.includes(key), shown.includes(`For ${name}, with ***`)]).toEqual([false, true]);
});

it('shows no secret that a provider quotes in a refusal or in a notification', async () => {
  const { gateway: own, proxy } = await proxiedHarness();
  const live = await own.play('fit', 'slow', 'inProgress');
  const token = String(proxy.seen.findLast(isCreate)!.headers.authorization).replace('Bearer ', '');
  const secrets = [own.env.FIT_CLIENT_SECRET!, own.env.FIT_WEBHOOK_SECRET!, token];
  const productOrder = { id: live.providerOrder.id, note: [{ text: `Sent to ${secrets[1]} for ${token}` }] };
  await own.notify('fit', { eventType: 'ProductOrderAttributeValueChangeEvent', event: { productOrder } });
  await own.until(live, { note: expect.arrayContaining([expect.objectContaining({ text: 'Sent to *** for ***' })]) });
  proxy.answer = (seen) => (isCreate(seen) ? [400, { code: '24', reason: secrets.join(' or ') }] : undefined);
  const refused = await own.play('fit', '', { stateReason: [{ text: '*** or *** or ***' }] });
  const shown = JSON.stringify([await own.timeline(live.id), await own.timeline(refused.id)]);
  expect(secrets.filter((secret) => shown.includes(secret))).toEqual([]);
});

it.each(PROVIDERS)(
  'follows the first copy at %s when a later note says that the reference exists',
  async (provider) => {
    const { gateway: own, proxy } = await proxiedHarness({ ...forAll('SETTLE_MS', 5000) } as any);
    proxy.answer = async (seen, pass) => (isCreate(seen) ? [201, { ...(await pass())[1], id: 'copy-2' }] : undefined);
    const order = await own.play(provider, 'slow', { providerOrder: { id: 'copy-2' } });
    const said = `The externalId ${order.id} already exists`;
    const rejected = {
      opl: { whProductOrder: { additionalState: { '@type': 'NWF', code: '1009', description: said } } },
      'united-way': { productOrder: { note: [{ '@type': 'errorNote', text: 'PRO_0005_A' }] } },
      fit: { productOrder: { stateChangeMessage: [{ code: '9001', text: said }] } },
    }[provider]!;
    Object.assign(Object.values(rejected)[0], { id: 'copy-2', state: 'rejected' });
    const eventType = `ProductOrderStateChange${provider === 'opl' ? 'Notification' : 'Event'}`;
    await own.notify(provider, { eventId: randomUUID(), eventType, event: rejected });
    await own.until(order, { state: 'inProgress', providerOrder: { id: own.copies(order)[0].id } });
    expect(proxy.count(/POST .*productOrder$/)).toBe(1);
  },
);

it('holds back only OPL’s PATCHes while their own base URL is down', async () => {
  const { gateway: own, proxy } = await proxiedHarness();
  await own.restart({ OPL_PATCH_URL: own.env.OPL_BASE_URL!.replace('Ordering', 'Order') });
  const asking = await Promise.all([1, 2, 3].map(() => own.play('opl', 'cost-estimate', { awaitsAnswer: true })));
  proxy.answer = ({ method }) => (method === 'PATCH' ? [502] : undefined);
  const tasks = await Promise.all(asking.map(({ id }) => own.change(id, 'accept')));
  await expect.poll(() => own.attention()).toMatchObject([{ message: expect.stringContaining('at OPL_PATCH_URL') }]);
  await own.play('opl', '', CONFIRMED);
  expect(await own.sql('SELECT lane FROM provider_circuit WHERE failures > 0')).toEqual([{ lane: 'PATCH_URL' }]);
  proxy.answer = () => undefined;
  for (const task of tasks) await own.until(task, 'done');
  expect(await codes(own)).toEqual([]);
});

describe('a seller’s list of orders', () => {
  const pageOf = ({ method, path }: Seen) =>
    method === 'GET' ? /offset=(\d+)&limit=(\d+)/.exec(path)?.slice(1).map(Number) : undefined;

  it.each([
    [501, {}],
    [429, {}],
    [200, {}],
    [200, { id: 'request-1', orders: [] }],
    [200, [{ message: 'Closed for maintenance' }]],
  ])('that keeps failing with %i and %j is told to a person, until it works', async (status, body) => {
    const { gateway: own, proxy } = await proxiedHarness(
      { FIT_POLL_MS: '100' },
      (seen) => pageOf(seen) && [status, body],
    );
    await expect.poll(() => codes(own)).toEqual(['ordersNotListed']);
    proxy.answer = () => undefined;
    await expect.poll(() => codes(own)).toEqual([]);
  });

  it('is asked for in smaller pages if a page is too large', async () => {
    const rows = Array.from({ length: 12 }, (_, n) => ({ id: `S-${n}`, state: 'inProgress', category: 'termination' }));
    const { gateway: own } = await proxiedHarness({ FIT_POLL_MS: '100' }, (seen) => {
      const [offset, limit] = pageOf(seen) ?? [];
      if (limit === undefined) return undefined;
      return limit > 25
        ? [200, ['x'.repeat(11 * 1024 * 1024)]]
        : limit > 5
          ? [413]
          : [200, rows.slice(offset, offset + limit)];
    });
    await expect.poll(() => own.get(`${API}/productOrder?origin=provider`)).toHaveLength(12);
    expect(await codes(own)).not.toContain('ordersNotListed');
  });
});

it('tells a person if an order cannot be read after an end that left out its products', async () => {
  const { gateway: own, proxy } = await proxiedHarness({ UNITED_WAY_SETTLE_MS: '50' });
  const order = await own.play('united-way', 'slow', 'inProgress');
  proxy.answer = ({ method }) => (method === 'GET' ? [500, { code: 1, message: 'Broken' }] : undefined);
  await own.tell(order, 'completed');
  await expect.poll(() => own.attention()).toMatchObject([{ code: 'finalReadFails', orderId: order.id }]);
});

describe('tokens', () => {
  const isToken = ({ path }: Seen) => path.startsWith('/fit') && path.includes('token');

  it('are not asked for by any worker while the token server asks us to wait', async () => {
    const times: number[] = [];
    const { gateway: own } = await proxiedHarness({}, (seen) =>
      isToken(seen) && times.push(performance.now()) === 1 ? [429, {}, { 'retry-after': '2' }] : undefined,
    );
    await own.addWorker();
    await Promise.all([1, 2].map(() => own.play('fit', '', CONFIRMED)));
    expect([times.length, times[1] - times[0] >= 1990]).toEqual([2, true]);
    expect(await own.sql(`SELECT FROM attention WHERE kind = 'providerMisconfigured'`)).toEqual([]);
  });

  it('of other credentials register at the hub again, and an entry that they may not delete is told', async () => {
    const { gateway: own, proxy } = await proxiedHarness();
    await own.play('united-way', '', CONFIRMED);
    await own.restart();
    await own.play('united-way', '', CONFIRMED);
    expect(proxy.count(/POST .*hub$/)).toBe(1);
    proxy.answer = ({ method, path }) => {
      if (path.includes('token')) return [200, { access_token: 'of-another-application' }];
      return method === 'DELETE' ? [403, { code: 50 }] : [201, { id: 'second' }];
    };
    await own.restart({ UNITED_WAY_CLIENT_ID: 'another-application' });
    await expect.poll(() => codes(own)).toEqual(['hubEntryForbidden']);
    expect(proxy.count(/POST .*hub$/)).toBe(2);
  });
});

describe('notifications whose sequence cannot be told', () => {
  const bare = ({ provider, providerOrder: { id } }: any, state: string, more = {}) =>
    provider === 'opl'
      ? { eventType: 'ProductOrderStateChangeNotification', event: { whProductOrder: { id, state } }, ...more }
      : { eventType: 'ProductOrderStateChangeEvent', event: { productOrder: { id, state } }, ...more };

  it.each(PROVIDERS)('at %s may return to an earlier state with the same bytes', async (provider) => {
    const order = await gateway.play(provider, 'slow', 'inProgress');
    await gateway.quiet(provider);
    for (const state of ['held', 'inProgress', 'held']) {
      await gateway.notify(provider, bare(order, state));
      await gateway.until(order, state);
    }
  });

  it.each(['0001-01-01T00:00:00Z', '1970-01-01T01:00:00+01:00', '2000-01-01', '2999-12-31T23:59:59Z'])(
    'dated %s are applied as the newest, and the order is then read',
    async (eventTime) => {
      const order = await gateway.play('united-way', 'slow', 'inProgress');
      await gateway.quiet('united-way');
      await gateway.notify('united-way', bare(order, 'held', { eventId: randomUUID(), eventTime }));
      await gateway.until(order, 'held');
      await gateway.until(order, 'inProgress');
    },
  );

  it('in one list are applied in its sequence, each to its own order', async () => {
    const [first, second] = await Promise.all([1, 2].map(() => gateway.play('opl', 'slow', 'inProgress')));
    await gateway.quiet('opl');
    const events = [bare(first, 'held'), bare(second, 'held'), bare(first, 'inprogress'), bare(first, 'held')];
    await gateway.notify('opl', events);
    await gateway.digested();
    expect([(await gateway.order(first.id)).state, (await gateway.order(second.id)).state]).toEqual(['held', 'held']);
    expect(JSON.stringify(await gateway.timeline(first.id))).not.toContain(second.providerOrder.id);
  });
});

it('refuses a webhook that is over the limit once decompressed, and keeps one that does not decompress', async () => {
  const own = await ownHarness();
  const post = async (body: Buffer) => (await own.notify('opl', body, { 'Content-Encoding': 'gzip' })).status;
  expect([await post(gzipSync(' '.repeat(1024 * 1024 + 1))), await post(gzipSync('{}').subarray(0, 12))]).toEqual([
    413, 204,
  ]);
  await expect.poll(() => own.flags()).toEqual(['notificationUnreadable']);
});

it.each([`${API}/hub`, '/tmf-api/productInventory/v4/hub'])(
  '%s remarks on the same subscription made twice',
  async (hub) => {
    const callback = `http://127.0.0.1:1/${randomUUID()}`;
    const subscribe = async (query: string) => {
      const { body } = await gateway.call('POST', hub, { callback, query });
      onTestFinished(async () => void (await gateway.call('DELETE', `${hub}/${body.id}`)));
      return body;
    };
    const first = await subscribe('provider=opl,fit');
    expect([first.warning, (await subscribe('provider=opl')).warning]).toEqual([undefined, undefined]);
    expect((await subscribe('provider=fit&provider=opl')).warning).toMatchObject([
      { code: 'sameSubscription', params: { subscriptionId: first.id } },
    ]);
  },
);
