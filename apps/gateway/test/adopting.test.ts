import pg from 'pg';
import { describe, expect, it } from 'vitest';
import { API, PROVIDERS, useHarness } from './support/harness.js';
import { COUNTRIES, liveLine, moveTo, newLine, on, preview } from './support/lines.js';

const gateway = useHarness();
const adopt = (body: object, as: any = 'operator') => gateway.call('POST', '/gateway/v1/orders/adopt', body, { as });
const creates = (provider: string) => gateway.simulator(provider).ledger().length;

/** An order that the provider has and the gateway has lost, as after a restore. */
async function lost(body: any, wanted = 'inProgress') {
  const order = await gateway.until(await gateway.place(body), wanted);
  await gateway.quiet(order.provider);
  await gateway.sql('DELETE FROM notification WHERE order_id = $1', [order.id]);
  await gateway.sql('DELETE FROM product_order WHERE id = $1', [order.id]);
  return { id: order.id, providerOrderId: order.providerOrder.id };
}

describe.each(PROVIDERS)('an order that %s already has', (provider) => {
  it('gets the notifications that waited for it, and is never sent', async () => {
    const body = { ...newLine(gateway, COUNTRIES[provider]), description: '[sandbox:slow]' };
    const { providerOrderId } = await lost(body);
    const before = creates(provider);
    gateway.simulator(provider).advance(providerOrderId);
    await expect.poll(() => gateway.flags()).toEqual(['notificationUnmatched']);

    const { status, body: adopted } = await adopt({ ...body, providerOrderId });
    expect([status, adopted.providerOrder]).toEqual([201, { id: providerOrderId, submission: 'confirmed' }]);
    const done = await gateway.until(adopted, {
      state: 'completed',
      productOrderItem: [{ product: { id: expect.any(String) } }],
    });
    expect((await liveLine(gateway, done.productOrderItem[0].product.id))[0]).toMatchObject({
      offer: { id: 'fibre-300' },
    });
    await expect.poll(() => gateway.flags()).toEqual([]);

    expect((await adopt({ ...body, providerOrderId })).body.id).toBe(adopted.id);
    expect(creates(provider)).toBe(before);
  });

  it('is matched to the provider’s items although their ids differ, and is a repeat when the CRM posts it', async () => {
    const sent = gateway.example(provider, 'slow');
    const { providerOrderId } = await lost(sent);
    const renamed = JSON.parse(JSON.stringify(sent));
    for (const item of renamed.productOrderItem.reverse())
      for (const each of [item, ...(item.productOrderItemRelationship ?? [])]) each.id = `x${each.id}`;
    const { body: adopted } = await adopt({ ...renamed, providerOrderId });
    expect((await gateway.call('POST', `${API}/productOrder`, renamed)).body.id).toBe(adopted.id);
    expect((await gateway.resolve(adopted, { resolution: 'unlink' })).status).toBe(409);

    gateway.simulator(provider).advance(providerOrderId);
    const productOrderItem = renamed.productOrderItem.map(({ id }) => ({ id, product: { id: expect.any(String) } }));
    const done = await gateway.until(adopted, { state: 'completed', productOrderItem });
    const held = gateway.simulator(provider).installed(done.productOrderItem.at(-1).product.id);
    expect(
      new Set(done.productOrderItem.map((item) => ({ id: item.product.id, offering: item.productOffering.id }))),
    ).toEqual(new Set(held));
  });
});

it('applies a notification that was being looked at for the last time as its order was adopted', async () => {
  const body = gateway.example('opl', 'slow');
  const { providerOrderId } = await lost(body);
  await gateway.tell({ provider: 'opl', providerOrder: { id: providerOrderId } }, 'cancelled');
  await expect.poll(() => gateway.flags()).toEqual(['notificationUnmatched']);

  const worker = new pg.Client(gateway.env.DATABASE_URL);
  await worker.connect();
  await worker.query(`BEGIN; SELECT FROM notification WHERE status = 'unmatched' FOR UPDATE`);
  const { body: adopted } = await adopt({ ...body, providerOrderId });
  await worker.end();

  await gateway.until(adopted, 'cancelled');
  await expect.poll(() => gateway.flags()).toEqual([]);
});

it('answers OPL’s question under the reference that OPL holds', async () => {
  const body = gateway.example('opl', 'cost-estimate');
  const order = await gateway.until(await gateway.place(body), { requiredAction: [{}] });
  await gateway.quiet('opl');
  await gateway.sql(`UPDATE notification SET order_id = NULL, status = 'unmatched', awaits = $2 WHERE order_id = $1`, [
    order.id,
    [`opl order ${order.providerOrder.id}`],
  ]);
  await gateway.sql('DELETE FROM product_order WHERE id = $1', [order.id]);
  const { body: adopted } = await adopt({ ...body, providerOrderId: order.providerOrder.id });
  await gateway.until(adopted, { requiredAction: [{ kind: 'costEstimate' }] });
  await gateway.change(adopted.id, 'accept');
  await gateway.until(adopted, 'completed');
  const sent = (await gateway.timeline(adopted.id)).filter(({ kind }) => kind === 'request');
  expect(new Set(sent.map(({ detail }) => detail.body.externalId))).toEqual(new Set([order.id]));
});

it('takes OPL’s products by their offerings, and a termination that OPL’s inventory has reported already', async () => {
  const tell = async (eventType: string, event: object) => {
    await gateway.notify('opl', { eventType, eventTime: new Date().toISOString(), event });
    await gateway.digested();
  };
  const completed = (id: string) =>
    gateway.notify('opl', {
      eventType: 'ProductOrderStateChangeNotification',
      event: { whProductOrder: { id, state: 'completed' } },
    });
  const products = Object.entries({ t: 'ACCESS_TERMINAL', l: 'ACCESS', d: 'BITSTREAML2_KOM_2016_K1' });
  for (const [index, [id, offering]] of products.entries()) {
    const productOrderItem = [{ orderId: 'old-1', orderItemId: String(index + 1), orderItemAction: 'add' }];
    await tell('ProductCreationNotification', { product: { id, productOffering: { id: offering }, productOrderItem } });
  }
  const { body } = await adopt({
    ...newLine(gateway, 'Poland'),
    providerOrderId: 'old-1',
    orderDate: '2026-01-05T10:00:00Z',
  });
  expect(body.orderDate).toBe('2026-01-05T10:00:00.000Z');
  await completed('old-1');
  await gateway.digested();
  expect((await preview(gateway, moveTo('l', 'fibre-1000'))).request.body.orderItem).toMatchObject([
    { product: { id: 'd' } },
  ]);

  for (const [id] of products) await tell('ProductRemoveNotification', { product: { id } });
  const ending = await adopt({ ...on('l', 'delete'), providerOrderId: 'old-2' });
  await completed('old-2');
  await gateway.until(ending.body, 'completed');
});

it('is refused for an id or a body that another order has, without an id, and to a CRM', async () => {
  const body = gateway.example('fit', 'slow');
  const { providerOrder, id } = await gateway.until(await gateway.place(body), 'inProgress');
  const other = gateway.example('fit');
  expect((await adopt({ ...other, providerOrderId: providerOrder.id })).body).toMatchObject({
    code: 'providerIdTaken',
    message: expect.stringContaining(id),
  });
  expect((await adopt({ ...body, providerOrderId: 'other' })).body).toMatchObject({ code: 'orderExists' });
  expect((await adopt(other)).body.details).toMatchObject([{ path: '/providerOrderId' }]);
  expect((await adopt({ ...other, providerOrderId: 'x' }, 'crm')).status).toBe(403);
});

it('says so when the provider has no such order', async () => {
  const { body } = await adopt({ ...gateway.example('united-way'), providerOrderId: '404404' });
  await expect.poll(() => gateway.flags(body)).toEqual(['orderMissing']);
});
