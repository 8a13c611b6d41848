import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { OrderStore } from '#orders';
import { ReplyService } from '../../../libs/dispatch/src/reply.service.js';
import { API, PROVIDERS, useHarness } from './support/harness.js';
import { listen } from './support/listener.js';

const gateway = useHarness();
const NOTE = 'Said by their order desk';
const setState = (order: any, state: string, more = {}) =>
  gateway.resolve(order, { resolution: 'setState', state, note: NOTE, ...more });
const link = (order: any, providerOrderId: string) => gateway.resolve(order, { resolution: 'link', providerOrderId });
const products = (order: any) =>
  gateway.get(`/tmf-api/productInventory/v4/product?productOrderItem.productOrderId=${order.id}`);
const product = (id: string) => gateway.get(`/tmf-api/productInventory/v4/product/${id}`);
const termination = (provider: string, id: string) => ({
  provider,
  externalId: `END-${id}`,
  requestedCompletionDate: new Date().toISOString(),
  productOrderItem: [{ id: '1', action: 'delete', product: { id } }],
});

async function unheard(provider: string, body = gateway.example(provider, 'slow')) {
  gateway.simulator(provider).setFaults({ dropWebhooks: 1 });
  return gateway.until(await gateway.place(body), { providerOrder: { submission: 'confirmed' } });
}

async function unknownAtOpl() {
  const order = await gateway.place(gateway.example('opl', 'lost-reply', 'slow'));
  await expect.poll(() => gateway.flags(order)).toEqual(['unknownOutcome']);
  return { ...order, realId: gateway.copies(order)[0].id };
}

afterEach(() => PROVIDERS.forEach((provider) => gateway.simulator(provider).setFaults({})));

describe.each(PROVIDERS)('an order at %s', (provider) => {
  it('takes a final state given by telephone, which reaches the timeline, the CRM and the inventory', async () => {
    const crm = await listen();
    const { body: hub } = await gateway.call('POST', `${API}/hub`, { callback: crm.url, query: 'state=completed' });
    const order = await unheard(provider);
    const productId = `line-${provider}`;
    const { body } = await setState(order, 'completed', {
      products: [{ itemId: order.productOrderItem[0].id, productId }],
    });

    expect(body).toMatchObject({
      state: 'completed',
      stateReason: [{ code: 'recorded' }],
      completionDate: expect.any(String),
    });
    expect(await gateway.timeline(order.id)).toContainEqual(
      expect.objectContaining({ kind: 'decision', actor: 'operator', summary: expect.stringContaining(NOTE) }),
    );
    expect(await products(order)).toMatchObject([{ id: productId, status: 'active' }]);
    await expect.poll(() => crm.taken.map(({ correlationId }) => correlationId)).toContain(order.id);
    await gateway.call('DELETE', `${API}/hub/${hub.id}`);

    await gateway.tell(order, 'inProgress', new Date(Date.now() - 60_000).toISOString());
    await gateway.digested();
    expect(await gateway.flags(order)).toEqual([]);
  });

  it('can be abandoned although it was confirmed, and revived when it turns up', async () => {
    const order = await unheard(provider);
    expect((await gateway.resolve(order, { resolution: 'abandon' })).body.state).toBe('failed');
    await gateway.tell(order, 'inProgress');
    await expect.poll(() => gateway.flags(order)).toEqual(['stateConflict']);

    const { body } = await link(order, order.providerOrder.id);
    expect([body.state, body.stateReason, await gateway.flags(order)]).toEqual(['inProgress', undefined, []]);
  });

  it('raises a new contradiction after a dismissal, and an operator settles it', async () => {
    const order = await gateway.play(provider, '', 'completed');
    await gateway.quiet(provider);
    await expect.poll(() => products(order)).not.toEqual([]);
    await gateway.tell(order, 'inProgress', new Date(Date.now() + 2000).toISOString());
    await expect.poll(() => gateway.flags(order)).toEqual(['stateConflict']);
    await gateway.dismiss((await gateway.attention(`orderId=${order.id}`))[0]);
    await gateway.tell(order, 'cancelled');
    await expect
      .poll(() => gateway.attention(`orderId=${order.id}`))
      .toMatchObject([{ message: expect.stringContaining('"cancelled"') }]);

    const { body } = await setState(order, 'cancelled');
    expect(new Set([body, ...body.productOrderItem].map(({ state }) => state))).toEqual(new Set(['cancelled']));
    await gateway.call('POST', '/gateway/v1/notifications/replay', { orderId: order.id });
    await gateway.digested();
    expect([await gateway.flags(order), await products(order), await gateway.order(order.id)]).toEqual([[], [], body]);
  });

  it('gives a line back when its termination turns out not to have happened', async () => {
    const line = await gateway.play(provider, '', 'completed');
    await gateway.quiet(provider);
    const [{ id }] = (await products(line)).filter(({ parentId }) => !parentId);
    const before = await product(id);
    const order = await unheard(provider, termination(provider, id));

    await setState(order, 'completed');
    // Later reports of its items must not bring back the parts that ended with the root.
    await setState(order, 'completed', { products: [{ itemId: '1', productId: id }] });
    expect(new Set((await products(line)).map(({ status }) => status))).toEqual(new Set(['terminated']));
    await setState(order, 'failed');
    expect(await product(id)).toEqual(before);
  });
});

describe('a link', () => {
  // Lost replies in a row are an outage to the breaker. An order that gets through ends the row.
  beforeEach(async () => void (await gateway.play('opl', '', 'completed')));

  it('that was mistyped is corrected, and nobody is advised to cancel the real order', async () => {
    const order = await unknownAtOpl();
    await link(order, `${order.realId}9`);
    gateway.simulator('opl').advance(order.id);
    await expect.poll(() => gateway.flags(order)).toEqual(['duplicateOrder']);
    expect((await gateway.attention(`orderId=${order.id}`))[0].message).not.toMatch(/cancel/i);

    await link(order, order.realId);
    await gateway.until(order, { state: 'inProgress', providerOrder: { id: order.realId } });
    expect(await gateway.flags(order)).toEqual([]);
  });

  it('to another order of ours takes none of that one’s notifications, and frees it when it is corrected', async () => {
    const [order, other] = [await unknownAtOpl(), await unknownAtOpl()];
    await link(order, other.realId);
    gateway.simulator('opl').advance(other.id);
    await expect.poll(() => gateway.flags(order)).toEqual(['wrongLink']);
    await gateway.digested();
    expect((await gateway.order(order.id)).state).toBe('acknowledged');

    await link(order, order.realId);
    await gateway.until(other, { state: 'inProgress', providerOrder: { id: other.realId } });
    expect([await gateway.flags(order), await gateway.flags(other)]).toEqual([[], []]);
  });

  it('is taken back when two orders hold each other’s ids', async () => {
    const [one, two] = [await unknownAtOpl(), await unknownAtOpl()];
    await Promise.all([link(one, two.realId), link(two, one.realId)]);
    expect((await link(one, one.realId)).body).toMatchObject({
      code: 'providerIdTaken',
      message: expect.stringContaining('unlink'),
    });
    expect((await gateway.resolve(two, { resolution: 'unlink' })).body.providerOrder).toEqual({
      submission: 'unknown',
    });
    await expect.poll(() => gateway.flags(two)).toEqual(['unknownOutcome']);
    expect([(await link(one, one.realId)).status, (await link(two, two.realId)).status]).toEqual([200, 200]);
  });

  it('gives back the notifications that it took when it is taken back', async () => {
    const [wrong, right] = [await unknownAtOpl(), await unknownAtOpl()];
    await link(wrong, right.realId);
    await gateway.tell({ provider: 'opl', providerOrder: { id: right.realId } }, 'pending');
    await gateway.until(wrong, 'pending');
    await gateway.resolve(wrong, { resolution: 'unlink' });
    await link(right, right.realId);
    await gateway.until(right, 'pending');
    expect((await gateway.order(wrong.id)).state).toBe('acknowledged');
  });

  it('is not made again by a reply that was on its way when it was taken back', async () => {
    const order = await unknownAtOpl();
    await link(order, '990002');
    const { app } = gateway.gateway;
    const asked = await app.get(OrderStore).get(order.id);
    await gateway.resolve(order, { resolution: 'unlink' });

    const updates = [{ type: 'replied' as const, seen: 0, report: { providerOrderId: '990002' } }];
    await app.get(ReplyService).record(asked, { updates }, () => []);
    expect((await gateway.order(order.id)).providerOrder).toEqual({ submission: 'unknown' });
  });

  it('can take an id that a deleted order held by mistake', async () => {
    const [wrong, right] = [await unknownAtOpl(), await unknownAtOpl()];
    for (const order of [wrong, right]) {
      expect((await link(order, right.realId)).status).toBe(200);
      await gateway.resolve(order, { resolution: 'abandon' });
      expect((await gateway.call('DELETE', `${API}/productOrder/${order.id}`)).status).toBe(204);
    }
  });

  it('sends a cancellation that the wrong id had kept from the provider', async () => {
    const order = await unknownAtOpl();
    await link(order, '990001');
    const task = await gateway.cancel(order.id);
    await expect.poll(() => gateway.flags(order)).toEqual(['orderMissing']);
    await expect.poll(async () => (await link(order, order.realId)).status).toBe(200);
    gateway.simulator('opl').advance(order.id);
    await gateway.until(task, 'done');
  });

  it('revives an order that was withdrawn although the provider has it, and then cancels it there', async () => {
    const order = await unknownAtOpl();
    // As after a restore: it shows as queued.
    await gateway.call('POST', '/gateway/v1/providers/opl/pause');
    await gateway.resolve(order, { resolution: 'resend' });
    const task = await gateway.cancel(order.id);
    expect([task.state, gateway.copies(order)[0].tasks]).toEqual(['done', []]);

    expect((await link(order, order.realId)).body.state).toBe('assessingCancellation');
    await gateway.call('POST', '/gateway/v1/providers/opl/resume');
    gateway.simulator('opl').advance(order.id);
    await gateway.until(task, 'done');
    expect(gateway.copies(order)).toMatchObject([{ state: 'cancelled', tasks: [{}] }]);
  });
});

it('lets a product id that was typed in be corrected, and never be another line’s', async () => {
  const [first, second] = [await unheard('opl'), await unheard('opl')];
  const deliver = (order: any, productId: string) =>
    setState(order, 'completed', { products: [{ itemId: order.productOrderItem[0].id, productId }] });
  await deliver(first, 'typed-9');
  await deliver(first, 'typed-1');
  expect(await products(first)).toMatchObject([{ id: 'typed-1' }]);
  expect((await deliver(second, 'typed-1')).body).toMatchObject({
    code: 'productIdTaken',
    message: expect.stringContaining(first.id),
  });
  expect((await gateway.order(second.id)).state).toBe('acknowledged');
});

it('records a task’s answer that was given by telephone', async () => {
  const order = await gateway.play('fit', 'slow slow-change', 'inProgress');
  const task = await gateway.until(await gateway.answer(order, 'add an item'), 'inProgress');
  const { body } = await setState(order, 'done', { taskId: task.id });
  expect(body.productOrderItem).toHaveLength(order.productOrderItem.length + 1);
});

it('brings a dismissed item back when its order is still waiting a week later', async () => {
  const order = await unknownAtOpl();
  await gateway.dismiss((await gateway.attention(`orderId=${order.id}`))[0]);
  const aDayPasses = async () => {
    await gateway.sql(
      `UPDATE product_order SET progress = jsonb_set(progress::jsonb, '{concerns,0,toldAt}', '1') WHERE id = $1`,
      [order.id],
    );
    await gateway.sql('UPDATE command SET due_at = now() WHERE order_id = $1', [order.id]);
    await expect
      .poll(() => gateway.sql('SELECT FROM command WHERE order_id = $1 AND due_at > now()', [order.id]))
      .toHaveLength(1);
  };
  await aDayPasses();
  expect(await gateway.flags(order)).toEqual([]);
  await gateway.sql(`UPDATE attention SET dismissed_at = now() - interval '8 days' WHERE order_id = $1`, [order.id]);
  await aDayPasses();
  expect(await gateway.flags(order)).toEqual(['unknownOutcome']);
});

it.each([
  [{ state: 'completed' }, '/note'],
  [{ note: NOTE }, '/state'],
  [{ note: NOTE, state: 'inProgress' }, '/state'],
  [{ note: NOTE, state: 'done' }, '/state'],
  [{ note: NOTE, state: 'failed', products: [{ itemId: '1', productId: 'x' }] }, '/products'],
  [{ note: NOTE, state: 'completed', products: [{ itemId: 'none', productId: 'x' }] }, '/products/0/itemId'],
  [{ resolution: 'abandon', state: 'cancelled' }, '/state'],
])('refuses setState with %j', async (fields, path) => {
  const order = await unheard('opl');
  const { body } = await gateway.resolve(order, { resolution: 'setState', ...fields });
  expect([body.details[0].path, (await gateway.order(order.id)).state]).toEqual([path, 'acknowledged']);
});
