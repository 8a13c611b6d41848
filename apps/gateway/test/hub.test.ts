import { Webhook } from 'standardwebhooks';
import { describe, expect, it, onTestFinished } from 'vitest';
import { EVENT_TYPES } from '#model';
import { readSubscriptionQuery } from '../../../libs/hub/src/subscription-query.js';
import { API, ownHarness, useHarness } from './support/harness.js';
import { listen } from './support/listener.js';

const gateway = useHarness();

async function subscribe(callback: string, query?: string) {
  const { status, body } = await gateway.call('POST', `${API}/hub`, { callback, query }, { as: 'crm' });
  expect(status).toBe(201);
  onTestFinished(async () => void (await gateway.call('DELETE', `${API}/hub/${body.id}`)));
  return body;
}
const complete = async (provider = 'opl') => gateway.until(await gateway.place(gateway.example(provider)), 'completed');
const storedIds = async ({ id }: any) =>
  (await gateway.timeline(id)).filter(({ kind }) => kind === 'event').map(({ detail }) => detail.eventId);
const idsAt = (listener: any, { id }: any) =>
  listener.taken.filter(({ correlationId }) => correlationId === id).map(({ eventId }) => eventId);
const inStep = (listener: any, order: any) =>
  expect.poll(async () => `${idsAt(listener, order)}` === `${await storedIds(order)}`).toBe(true);
const replay = (id: string, body: object) => gateway.call('POST', `/gateway/v1/hub/${id}/replay`, body);

it('tells of every kind of change, signed, with the resource as it was then', async () => {
  const listener = await listen();
  const { secret } = await subscribe(listener.url);
  const order = await gateway.place(gateway.example('opl', 'cost-estimate', 'failed-visit'));
  await gateway.until(order, 'pending');
  await gateway.until(await gateway.change(order.id, 'accept'), 'done');
  await gateway.until(order, { requiredAction: [{ kind: 'appointment' }] });
  const cancellation = await gateway.until(await gateway.cancel(order.id), 'done');
  await gateway.call('PATCH', `${API}/productOrder/${order.id}`, { category: 'retail' });
  await inStep(listener, order);
  await gateway.call('DELETE', `${API}/productOrder/${order.id}`);

  await expect.poll(() => new Set(listener.taken.map(({ eventType }) => eventType))).toEqual(new Set(EVENT_TYPES));
  expect(listener.taken[0]).toMatchObject({ eventType: 'ProductOrderCreateEvent', event: { productOrder: order } });
  // OPL reports the cancellation and the order separately, each with its own time, so a later read may show the other time.
  const { cancellationDate } = listener.taken
    .map(({ event }) => event.productOrder)
    .find((reported) => reported?.state === 'cancelled');
  expect(listener.taken).toContainEqual(
    expect.objectContaining({
      eventType: 'CancelProductOrderStateChangeEvent',
      event: { cancelProductOrder: { ...cancellation, effectiveCancellationDate: cancellationDate } },
    }),
  );
  expect(listener.taken).toContainEqual(expect.objectContaining({ fieldPath: expect.stringContaining('category') }));
  expect(JSON.stringify(listener.taken.at(-1))).not.toContain('Przykładowa');
  for (const { body, headers, event } of listener.tries)
    expect(new Webhook(secret).verify(body, headers)).toEqual({ ...event, eventId: headers['webhook-id'] });
});

it('sends only what the query asks for', async () => {
  const listener = await listen();
  await subscribe(listener.url, 'eventType = ProductOrderStateChangeEvent & provider=fit & state=completed, rejected');
  await complete('opl');
  const order = await complete('fit');
  await expect
    .poll(() => listener.taken)
    .toMatchObject([{ event: { productOrder: { id: order.id, state: 'completed' } } }]);
});

describe('a query', () => {
  const both = { eventTypes: ['ProductOrderCreateEvent', 'ProductOrderDeleteEvent'], providers: null, states: null };
  it.each([
    ['eventType=ProductOrderCreateEvent,ProductOrderDeleteEvent', both],
    ['?eventType = productordercreateevent , ProductOrderDeleteEvent ', both],
    ['eventType=ProductOrderCreateEvent&eventType=ProductOrderDeleteEvent;eventType=ProductOrderCreateEvent', both],
    ['ProductOrderCreateEvent%2CProductOrderDeleteEvent', both],
    [
      'event.productOrder.state="inprogress" provider=OPL',
      { eventTypes: null, providers: ['opl'], states: ['inProgress'] },
    ],
  ])('is read as people write it: %s', (query, filter) => {
    expect(readSubscriptionQuery(query, ['opl'])).toEqual(filter);
  });

  it.each([
    [
      'eventType=ProductOrderStateChange',
      '"ProductOrderStateChangeEvent"',
      { suggestion: 'ProductOrderStateChangeEvent' },
    ],
    ['colour=red', 'eventType, provider or state', { value: 'colour', allowed: ['eventType', 'provider', 'state'] }],
    ['state=', 'not known', { value: '' }],
    ['state=inProgres', '"inProgress"', { value: 'inProgres', suggestion: 'inProgress' }],
  ])('is refused with advice: %s', async (query, advice, params) => {
    const { body } = await gateway.call('POST', `${API}/hub`, { callback: 'http://127.0.0.1:1/', query });
    expect(body.details).toEqual([
      {
        path: '/query',
        code: 'invalidQuery',
        params: expect.objectContaining(params),
        message: expect.stringContaining(advice),
      },
    ]);
  });
});

it('keeps each order’s events in order through failures, with two workers', async () => {
  const worker = await gateway.addWorker();
  onTestFinished(() => worker.close());
  const refused = new Set();
  const listener = await listen(({ eventId, eventType }) =>
    eventType.includes('Create') && !refused.has(eventId) && refused.add(eventId) ? 500 : 200,
  );
  await subscribe(listener.url);
  for (const order of await Promise.all([complete('opl'), complete('fit'), complete('united-way')]))
    await inStep(listener, order);
  expect(refused.size).toBe(3);
});

it('lets a dead subscriber delay nobody, raises attention, and catches it up after a restart', async () => {
  const [hanging, failing, live] = [await listen(() => undefined), await listen(() => 503), await listen()];
  await subscribe(hanging.url);
  const { id } = await subscribe(failing.url.replace('//', '//crm:hunter2@'));
  await subscribe(live.url);
  const order = await complete();
  await inStep(live, order);

  await expect
    .poll(() => gateway.attention('kind=subscriberFailing'))
    .toContainEqual(expect.objectContaining({ subscriptionId: id, message: expect.stringContaining('503') }));
  const listed = await gateway.get(`${API}/hub`);
  expect(JSON.stringify([listed, gateway.logs])).not.toMatch(/hunter2|whsec_/);
  expect(failing.tries[0].headers.authorization).toBe(`Basic ${btoa('crm:hunter2')}`);

  hanging.answer = () => 204;
  await gateway.restart();
  failing.answer = () => 204;
  await inStep(failing, order);
  await expect.poll(() => gateway.attention('kind=subscriberFailing')).toEqual([]);
});

it('gives an event up after three days, and delivers it on replay', async () => {
  const listener = await listen(() => 500);
  const { id } = await subscribe(listener.url, 'ProductOrderCreateEvent');
  await complete();
  await gateway.sql(`UPDATE delivery SET created_at = now() - interval '73 hours' WHERE subscription_id = $1`, [id]);
  await expect.poll(() => gateway.get(`${API}/hub/${id}`)).toMatchObject({ pending: 0, failed: 1 });
  const [failed] = await gateway.get(`/gateway/v1/hub/${id}/deliveries?status=failed`);
  expect(await gateway.attention('kind=subscriberFailing')).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining('given up') }),
  );

  listener.answer = () => 204;
  expect((await replay(id, { deliveryId: failed.id })).body).toEqual({ queued: 1 });
  await expect
    .poll(() => gateway.get(`/gateway/v1/hub/${id}/deliveries`))
    .toMatchObject([{ eventId: failed.eventId, status: 'delivered' }]);
  await expect.poll(() => gateway.attention('kind=subscriberFailing')).toEqual([]);
  expect((await replay(id, { deliveryId: 'x' })).status).toBe(400);
});

it('replays from a point in time, also from before the subscription', async () => {
  const [earlier, order] = [await complete(), await complete()];
  const listener = await listen();
  await replay((await subscribe(listener.url)).id, { from: order.orderDate });
  await inStep(listener, order);
  expect(idsAt(listener, earlier)).not.toContain((await storedIds(earlier))[0]);
});

it('signs with both secrets after a rotation', async () => {
  const listener = await listen();
  const before = await subscribe(listener.url);
  const after = (await gateway.call('POST', `/gateway/v1/hub/${before.id}/rotate`)).body;
  await inStep(listener, await complete());
  const [{ body, headers, event }] = listener.tries;
  expect(after.secret).not.toBe(before.secret);
  for (const { secret } of [before, after]) expect(new Webhook(secret).verify(body, headers)).toEqual(event);
});

describe('a callback', () => {
  it('that redirects is not followed', async () => {
    const listener = await listen(() => 307);
    const { id } = await subscribe(listener.url);
    await complete();
    await expect
      .poll(() => gateway.get(`${API}/hub/${id}`))
      .toMatchObject({ problem: expect.stringContaining('redirects') });
    expect(new Set(listener.tries.map(({ path }) => path))).toEqual(new Set(['/events']));
  });

  it('outside the allowed ranges is refused at registration, and again when connecting', async () => {
    const guarded = await ownHarness();
    const listener = await listen();
    const register = (host: string) =>
      guarded.call('POST', `${API}/hub`, { callback: `http://${host}:${listener.port}/` });
    for (const host of ['127.0.0.1', 'localhost']) expect((await register(host)).status).toBe(201);
    await guarded.restart({ HUB_ALLOWED_CIDRS: '127.0.0.2/32' });

    for (const host of ['127.0.0.1', 'localhost', '0x7f.1', '[::ffff:127.0.0.1]'])
      expect((await register(host)).body.details).toMatchObject([{ code: 'privateAddress' }]);
    await guarded.place(guarded.example('opl'));
    const refused = { problem: expect.stringContaining('HUB_ALLOWED_CIDRS') };
    await expect.poll(() => guarded.get(`${API}/hub`)).toMatchObject([refused, refused]);
    expect(listener.tries).toEqual([]);
  });
});

describe('a subscriber’s Retry-After', () => {
  it('holds back all of its events for that long', async () => {
    const listener = await listen(() => (listener.tries.length === 0 ? 429 : 204));
    listener.headers = { 'Retry-After': '3' };
    await subscribe(listener.url, 'eventType=ProductOrderCreateEvent');
    await gateway.place(gateway.example('opl'));
    await expect.poll(() => listener.tries).not.toEqual([]);
    await gateway.place(gateway.example('opl'));

    await expect.poll(() => listener.taken).toHaveLength(2);
    const [refused, next] = listener.tries;
    expect(next.at - refused.at).toBeGreaterThanOrEqual(2990);
  });

  it('may be a date, and is told to a person if it is far off', async () => {
    const listener = await listen(() => 503);
    listener.headers = { 'Retry-After': new Date(Date.now() + 7_200_000).toUTCString() };
    const { id } = await subscribe(listener.url, 'eventType=ProductOrderCreateEvent');
    await gateway.place(gateway.example('opl'));
    await expect
      .poll(() => gateway.attention('kind=subscriberFailing'))
      .toMatchObject([{ subscriptionId: id, message: expect.stringContaining('pause') }]);
    const waiting = `SELECT FROM delivery WHERE subscription_id = $1 AND due_at > now() + interval '110 minutes'`;
    expect(await gateway.sql(waiting, [id])).toHaveLength(1);
  });
});

it('lets only its maker or an operator rotate or remove a subscription, unless it is from an earlier release', async () => {
  const own = await ownHarness({ env: ({ API_KEYS }) => ({ API_KEYS: `${API_KEYS},shop:crm:shop-key` }) });
  const make = async () =>
    (await own.call('POST', `${API}/hub`, { callback: 'http://127.0.0.1:1/' }, { as: 'crm' })).body.id;
  const change = async (id: string, as: any) => [
    (await own.call('POST', `/gateway/v1/hub/${id}/rotate`, undefined, { as })).status,
    (await own.call('DELETE', `${API}/hub/${id}`, undefined, { as })).status,
  ];
  const [mine, taken, old] = [await make(), await make(), await make()];
  await own.sql('UPDATE subscription SET is_owned = DEFAULT WHERE id = $1', [old]);
  expect(await change(mine, 'shop')).toEqual([403, 403]);
  for (const [id, as] of [
    [mine, 'crm'],
    [taken, 'operator'],
    [old, 'shop'],
  ])
    expect(await change(id, as)).toEqual([200, 204]);
});

it('takes productOrder.state in a query, and points status to state', () => {
  expect(readSubscriptionQuery('productOrder.state=held', []).states).toEqual(['held']);
  expect(() => readSubscriptionQuery('event.productOrder.status=held', [])).toThrow('Did you mean "state"?');
});
