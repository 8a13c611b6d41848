import pg from 'pg';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { eventually, ownHarness, PROVIDERS, type Harness } from './support/harness.js';
import { proxiedHarness } from './support/provider-proxy.js';

const ORDERS = 12;
const confirmed = { providerOrder: { submission: 'confirmed' } };

const placeMany = (gateway: Harness, provider: string) =>
  Promise.all(Array.from({ length: ORDERS }, () => gateway.place(gateway.example(provider))));

/** Orders that are at a provider, and no worker, so that notifications pile up. */
async function withoutWorker(provider: string, stepMs = 3_600_000) {
  const gateway = await ownHarness({ env: { ROLE: 'api' }, stepMs });
  const worker = await gateway.addWorker();
  const orders = await Promise.all(
    (await placeMany(gateway, provider)).map((order) => gateway.until(order, confirmed)),
  );
  await worker.close();
  return { gateway, orders };
}

describe.each(PROVIDERS)('a backlog of notifications from %s', (provider) => {
  it('shares commits, and gives each order its changes one by one', async () => {
    const { gateway, orders } = await withoutWorker(provider);
    const start = Date.now();
    for (const order of orders)
      for (const [step, state] of ['inProgress', 'completed'].entries())
        await gateway.tell(order, state, new Date(start + step * 1000).toISOString());
    await gateway.addWorker();
    await gateway.digested();

    const changes = `FROM order_event WHERE type = 'ProductOrderStateChangeEvent'`;
    const stories = await gateway.sql(
      `SELECT array_agg(resource->>'state' ORDER BY seq) AS states ${changes} GROUP BY order_id`,
    );
    expect(stories).toHaveLength(ORDERS);
    // Two transactions can hold one order's notifications, and the later may be the first to commit.
    for (const { states } of stories) expect(['inProgress,completed', 'completed']).toContain(states.join());
    const [{ commits, events }] = await gateway.sql(
      `SELECT count(DISTINCT xmin::text)::int AS commits, count(*)::int AS events ${changes}`,
    );
    expect(commits).toBeLessThan(events);
  });

  it('is applied but for the order that cannot be saved, which is flagged', async () => {
    const { gateway, orders } = await withoutWorker(provider);
    const [bad] = orders.splice(1, 1);
    await gateway.sql(
      `ALTER TABLE product_order ADD CONSTRAINT stuck CHECK (id <> '${bad.id}' OR state <> 'inProgress')`,
    );
    for (const order of orders.toSpliced(1, 0, bad)) await gateway.tell(order, 'inProgress');
    vi.spyOn(console, 'error').mockImplementation(() => undefined);
    onTestFinished(() => void vi.restoreAllMocks());
    await gateway.addWorker();
    await gateway.digested();

    for (const { id } of orders) expect(await gateway.order(id)).toMatchObject({ state: 'inProgress' });
    expect(await gateway.order(bad.id)).toMatchObject({ state: 'acknowledged' });
    expect(await gateway.flags()).toEqual(['notificationUnreadable']);

    await gateway.sql('ALTER TABLE product_order DROP CONSTRAINT stuck');
    await gateway.call('POST', '/gateway/v1/notifications/replay', { status: 'unreadable' });
    await gateway.until(bad, 'inProgress');
  });

  it('does not wait for an order that is locked', async () => {
    const { gateway, orders } = await withoutWorker(provider);
    for (const order of orders) await gateway.tell(order, 'inProgress');
    const holder = new pg.Client(gateway.env.DATABASE_URL);
    await holder.connect();
    onTestFinished(() => holder.end());
    const [locked, ...others] = orders;
    await holder.query(`BEGIN; SELECT FROM product_order WHERE id = '${locked.id}' FOR UPDATE`);
    await gateway.addWorker();

    for (const order of others) await gateway.until(order, 'inProgress');
    expect(await gateway.order(locked.id)).toMatchObject({ state: 'acknowledged' });
    await holder.query('COMMIT');
    await gateway.until(locked, 'inProgress');
  });

  it('that completes many orders gives each the line that it would get alone', async () => {
    const { gateway, orders } = await withoutWorker(provider, 400);
    await eventually(() => expect(gateway.simulator(provider).idle()).toBe(true));
    await gateway.addWorker();
    for (const order of orders) await gateway.atRest(order);
    const alone = await gateway.play(provider, '', 'completed');
    await gateway.atRest(alone);

    const lineOf = async ({ id }: any) =>
      (await gateway.get(`/tmf-api/productInventory/v4/product?productOrderItem.productOrderId=${id}`))
        .map(({ productOffering, status, parentId }) => `${productOffering?.id} ${status} ${parentId !== undefined}`)
        .sort();
    const expected = await lineOf(alone);
    expect(expected).not.toEqual([]);
    for (const order of orders) expect(await lineOf(order)).toEqual(expected);
  });
});

it.each(PROVIDERS)('commits each attempt of a burst to %s before its request leaves', async (provider) => {
  const { gateway, proxy } = await proxiedHarness({ ROLE: 'api' });
  const orders = await placeMany(gateway, provider);
  const found: string[] = [];
  proxy.answer = async ({ method, body }) => {
    const order = method === 'POST' && orders.find(({ id }) => body.includes(id));
    if (order) found.push((await gateway.order(order.id)).providerOrder.submission);
    return undefined;
  };
  await gateway.addWorker();

  for (const order of orders) await gateway.until(order, confirmed);
  expect(found).toEqual(Array(ORDERS).fill('sending'));
  for (const order of orders) expect(gateway.copies(order)).toHaveLength(1);
});
