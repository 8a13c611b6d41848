import pg from 'pg';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DeliveryLogService } from '#hub';
import { QueueBackend } from '#platform';
import { adjustmentsFile } from './support/adjustments.js';
import { API, ownHarness, QUICK_SWEEPS, type Harness } from './support/harness.js';
import { listen } from './support/listener.js';
import { proxiedHarness } from './support/provider-proxy.js';

const QUIET = { stepMs: 3_600_000 };
const CONFIRMED = { providerOrder: { submission: 'confirmed' } };
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const placeMany = (gateway: Harness, count: number, provider: string, more = {}) =>
  Promise.all(times(count, () => gateway.place({ ...gateway.example(provider), ...more })));

/** Holds a transaction open on a connection of its own, until the function that it returns is called. */
async function holding(gateway: Harness, statement: string) {
  const client = new pg.Client(gateway.env.DATABASE_URL);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`BEGIN; ${statement}`);
  return () => client.query('COMMIT');
}

const waitingForLocks = async (gateway: Harness) =>
  (await gateway.sql(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`))
    .length;

it('takes orders, notifications and other callers’ lists while one caller’s lists hang', async () => {
  const gateway = await ownHarness({ ...QUIET, env: { API_MAX_IN_FLIGHT: '120' } });
  const order = await gateway.play('opl', '', CONFIRMED);
  const release = await holding(gateway, 'LOCK consent');
  const lists = times(60, () => gateway.call('GET', '/gateway/v1/consents'));
  await expect.poll(() => waitingForLocks(gateway)).toBeGreaterThanOrEqual(3);

  await gateway.tell(order, 'inProgress');
  await gateway.until(order, 'inProgress');
  expect((await gateway.call('POST', `${API}/productOrder`, gateway.example('opl'))).status).toBe(201);
  expect((await gateway.call('GET', `${API}/productOrder`, undefined, { as: 'viewer' })).body).toHaveLength(2);
  expect(await waitingForLocks(gateway)).toBeLessThanOrEqual(6);
  await release();
  expect((await Promise.all(lists)).filter(({ status }) => status !== 200 && status !== 429)).toEqual([]);
});

it('sends a new order ahead of the polls that are due', async () => {
  const { gateway, proxy } = await proxiedHarness(
    { CONCURRENCY: '2', UNITED_WAY_POLL_MS: '3600000' },
    undefined,
    QUIET.stepMs,
  );
  for (const order of await placeMany(gateway, 30, 'united-way')) await gateway.until(order, CONFIRMED);
  const polls = () => proxy.count(/^GET .*productOrder\/[^/?]+$/);
  let release!: () => void;
  const released = new Promise<undefined>((resolve) => (release = () => resolve(undefined)));
  proxy.answer = ({ method }) => (method === 'GET' ? released : undefined);
  await gateway.sql(`UPDATE product_order SET progress = jsonb_set(progress::jsonb, '{watch,askBy}', '0')::json`);
  await gateway.sql(`UPDATE command SET due_at = now() - interval '1 minute'`);
  await expect.poll(polls).toBe(2);

  const order = await gateway.place(gateway.example('united-way'));
  const queue = gateway.gateway.app.get(QueueBackend).queue('provider-united-way');
  await expect.poll(() => queue.getJobCountByTypes('waiting')).toBe(1);
  let ahead = Infinity;
  proxy.answer = ({ method }) => void (method === 'POST' && (ahead = polls()));
  release();
  await gateway.until(order, CONFIRMED);
  expect(ahead).toBeLessThan(15);
  await expect.poll(polls).toBe(30);
});

it('starts no request once it is stopping, and leaves the waiting orders as they were', async () => {
  const gateway = await ownHarness({ ...QUIET, env: { OPL_RATE_LIMIT: '0.02' } });
  await placeMany(gateway, 6, 'opl');
  const sent = () => gateway.simulator('opl').ledger().length;
  await expect.poll(() => gateway.get(`${API}/productOrder?providerOrder.submission=confirmed`)).toHaveLength(1);
  await gateway.restart({ ROLE: 'api' });
  expect(sent()).toBe(1);
  const queued = await gateway.get(`${API}/productOrder?providerOrder.submission=queued`);
  expect([queued.length, (await gateway.timeline(queued[0].id)).length]).toEqual([5, 1]);
});

it('applies a notification before those ahead of it on which an adjustment runs out of time', async () => {
  const endless = `incoming: 'odd ? ($f := function($x) { $f($x) }; $f(1)) : $'`;
  const gateway = await ownHarness({ ...QUIET, env: { OPL_ADJUSTMENTS_FILE: adjustmentsFile(endless) } });
  const order = await gateway.play('opl', '', CONFIRMED);
  await gateway.restart({ ROLE: 'api' });
  for (const odd of [1, 2, 3, 4, 5]) await gateway.notify('opl', { odd });
  await gateway.tell(order, 'completed');
  await gateway.restart({ ROLE: 'all' });

  const unreadable = () => gateway.get('/gateway/v1/notifications?status=unreadable');
  await gateway.until(order, 'completed');
  expect((await unreadable()).length).toBeLessThan(5);
  await expect.poll(unreadable).toMatchObject(Array(5).fill({ problemCode: 'adjustmentFailed' }));
});

it('sends an order before those ahead of it on which an adjustment runs out of time', async () => {
  const submit = `description = "odd" ? ($f := function($x) { $f($x) }; $f(1)) : $`;
  const OPL_ADJUSTMENTS_FILE = adjustmentsFile(`outgoing: { submit: '${submit}' }`);
  const gateway = await ownHarness({ ...QUIET, env: { OPL_ADJUSTMENTS_FILE, CONCURRENCY: '2' } });
  await placeMany(gateway, 5, 'opl', { description: 'odd' });
  await gateway.play('opl', '', CONFIRMED);
  expect((await gateway.flags()).length).toBeLessThan(4);
  await expect.poll(() => gateway.flags()).toEqual(Array(5).fill('adjustmentFailed'));
  expect(gateway.simulator('opl').ledger()).toHaveLength(1);
});

it('sends an order whose adjustment is slow but ends', async () => {
  // The regular expression takes about half a second to fail.
  const submit = `$contains($pad("", 23, "a") & "!", /^(a+)+$/) ? $ : $merge([$, { "description": "adjusted" }])`;
  const { gateway, proxy } = await proxiedHarness({
    OPL_ADJUSTMENTS_FILE: adjustmentsFile(`outgoing: { submit: '${submit}' }`),
  });
  await gateway.play('opl', '', CONFIRMED);
  expect(proxy.count(/^POST .*productOrder$/, 'adjusted')).toBe(1);
});

describe('events', () => {
  const subscribe = async (gateway: Harness, callback: string) =>
    (await gateway.call('POST', `${API}/hub`, { callback })).body.id;
  const isBad = ({ event }: any) => event.productOrder.description === 'bad';

  it.each([
    ['refuses', 422, 30],
    ['fails on', 500, 30],
    ['does not answer', undefined, 30],
  ])('that a CRM %s hold up no other order’s', async (_, status, count) => {
    const gateway = await ownHarness(QUIET);
    const listener = await listen((event) => (isBad(event) ? status : 204));
    const id = await subscribe(gateway, listener.url);
    await placeMany(gateway, count, 'opl', { description: 'bad' });
    await expect.poll(() => listener.tries.length).toBeGreaterThanOrEqual(6);

    const good = await gateway.place(gateway.example('opl'));
    await expect.poll(() => listener.taken.length).toBeGreaterThanOrEqual(2);
    expect(listener.taken.every(({ correlationId }) => correlationId === good.id)).toBe(true);
    // Where the CRM hangs, the good order's events have passed before any of those has timed out.
    const failed = await gateway.sql('SELECT FROM delivery WHERE problem IS NOT NULL AND subscription_id = $1', [id]);
    expect(failed.length > 0).toBe(status !== undefined);
  });

  it('that wait for hours are tried at once when an operator asks', async () => {
    const gateway = await ownHarness(QUIET);
    const listener = Object.assign(await listen(() => 503), { headers: { 'Retry-After': '7200' } });
    const id = await subscribe(gateway, listener.url);
    await gateway.play('opl', '', CONFIRMED);
    await expect.poll(() => gateway.flags()).toEqual(['subscriberFailing']);

    listener.answer = () => 204;
    const retry = (as: any, of = id) => gateway.call('POST', `/gateway/v1/hub/${of}/retry`, undefined, { as });
    expect([(await retry('crm')).status, (await retry('operator', 'none')).status]).toEqual([403, 404]);
    expect((await retry('operator')).body.queued).toBeGreaterThanOrEqual(2);
    await expect.poll(() => gateway.get(`${API}/hub/${id}`)).toMatchObject({ pending: 0 });
    expect(listener.taken[0].eventType).toBe('ProductOrderCreateEvent');
    await expect.poll(() => gateway.flags()).toEqual([]);
  });

  it('go on past a delivery whose event is gone', async () => {
    const gateway = await ownHarness({ ...QUIET, env: { ROLE: 'api' } });
    const listener = await listen();
    const id = await subscribe(gateway, listener.url);
    await placeMany(gateway, 20, 'opl');
    await gateway.sql('DELETE FROM order_event');
    await gateway.restart({ ROLE: 'all' });
    await expect.poll(() => new Set(listener.taken.map(({ correlationId }) => correlationId)).size).toBe(20);
    await expect.poll(() => gateway.get(`${API}/hub/${id}`)).toMatchObject({ pending: 0 });
  });

  it('that a replay is queuing are not expired beside it', async () => {
    const gateway = await ownHarness({ ...QUIET, env: { ...QUICK_SWEEPS, ROLE: 'api', EVENT_RETENTION_DAYS: '30' } });
    await gateway.place(gateway.example('opl'));
    const id = await subscribe(gateway, (await listen()).url);
    await gateway.sql(`
      CREATE TABLE gate ();
      CREATE FUNCTION wait_at_gate() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM FROM gate; RETURN NULL; END';
      CREATE TRIGGER gated AFTER INSERT ON delivery FOR EACH ROW EXECUTE FUNCTION wait_at_gate()`);
    const release = await holding(gateway, 'LOCK gate');
    const replay = gateway.call('POST', `/gateway/v1/hub/${id}/replay`, { from: '2020-01-01T00:00:00Z' });
    await expect.poll(() => waitingForLocks(gateway)).toBe(1);
    await gateway.sql(`UPDATE order_event SET at = now() - interval '31 days'`);

    await gateway.gateway.app.get(DeliveryLogService).expireEvents(30, 100);
    await release();
    expect((await replay).body).toEqual({ queued: 1 });
    expect(await gateway.get(`/gateway/v1/hub/${id}/deliveries`)).toMatchObject([{ status: 'pending' }]);
  });

  it('show a viewer no more of their callback than its origin', async () => {
    const gateway = await ownHarness(QUIET);
    for (const hub of [`${API}/hub`, '/tmf-api/productInventory/v4/hub']) {
      const { body } = await gateway.call('POST', hub, {
        callback: 'http://me:hush@127.0.0.1:9/hooks/hush?t=hush#hush',
      });
      const read = async (path: string) => (await gateway.call('GET', path, undefined, { as: 'viewer' })).body;
      expect([...(await read(hub)), await read(`${hub}/${body.id}`)].map(({ callback }) => callback)).toEqual(
        Array(2).fill('http://127.0.0.1:9/***'),
      );
    }
  });
});
