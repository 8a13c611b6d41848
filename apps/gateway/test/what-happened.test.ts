import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { API, PROVIDERS, useHarness } from './support/harness.js';
import { COUNTRIES, deliver, moveTo, newLine, on, PRODUCTS, tell } from './support/lines.js';

// An order shows what the provider said of each very thing.

const gateway = useHarness();
const inFlight = async (order: object) =>
  gateway.until(await gateway.place({ ...order, description: '[sandbox:slow]' }), 'inProgress');
const codes = async ({ id }: any) => (await gateway.attention(`orderId=${id}`)).map(({ code }) => code);
const soon = (seconds: number) => Date.now() + seconds * 1000;

/** Has United Way report the order's state, and each item's by its action. */
async function report(order: any, state: string, stateOf: (item: any) => string, at: number) {
  const productOrderItem = gateway
    .copies(order)[0]
    .body.productOrderItem.map((item) => ({ ...item, state: stateOf(item) }));
  const productOrder = { id: order.providerOrder.id, state, productOrderItem };
  await tell(gateway, 'united-way', 'ProductOrderStateChangeEvent', { productOrder }, at);
  return gateway.order(order.id);
}

it.each(['cancelled', 'failed'])('a completed upgrade whose one change is %s is no success', async (state) => {
  const order = await inFlight(moveTo((await deliver(gateway, newLine(gateway, 'France'))).productId, 'fibre-1000'));
  const ended = await report(order, 'completed', ({ action }) => (action === 'modify' ? state : 'completed'), soon(1));
  expect(ended.productOrderItem[0].state).toBe(state);
  expect(JSON.stringify(ended.productOrderItem)).not.toMatch('"status":"cancelled"');
  expect(await codes(order)).toEqual(['nothingDone']);
  await gateway.resolve(order, { resolution: 'setState', state: 'failed', note: 'Orange, by phone' });
  expect(await codes(order)).toEqual([]);
});

it('a new line whose access was cancelled says so, and holds back the end of the old line until a person has settled it', async () => {
  const old = (await deliver(gateway, newLine(gateway, 'France'))).productId;
  const order = await inFlight(newLine(gateway, 'France'));
  const productOrderRelationship = [{ id: order.id, relationshipType: 'dependsOn' }];
  const ending = await gateway.place({ ...on(old, 'delete'), productOrderRelationship });
  const isAccess = ({ product }: any) => product.productOffering.id === 'O40140084001';
  const ended = await report(order, 'completed', (item) => (isAccess(item) ? 'cancelled' : 'completed'), soon(1));
  expect(ended.stateReason).toMatchObject([{ code: 'partlyDone', params: { offerings: ['O40140084001'] } }]);
  expect([await codes(order), await codes(ending)]).toEqual([['partlyDone'], ['awaitedOrderEnded']]);
  await gateway.resolve(order, { resolution: 'setState', state: 'completed', note: 'The line works' });
  await gateway.until(ending, 'completed');
  expect(await codes(order)).toEqual([]);
});

it.each([
  ['ACCESS_TERMINAL', []],
  ['BITSTREAML2_KOM_2016_K1', ['partlyDone']],
])('an OPL line that is completed without its %s raises %j', async (offering, expected) => {
  const order = await inFlight(newLine(gateway, 'Poland'));
  const orderItem = gateway.copies(order)[0].body.orderItem.map((item) => ({
    ...item,
    state: item.productOffering.id === offering ? 'cancelled' : 'completed',
  }));
  const whProductOrder = { id: order.providerOrder.id, state: 'completed', orderItem };
  await tell(gateway, 'opl', 'ProductOrderStateChangeNotification', { whProductOrder }, soon(1));
  expect(await codes(order)).toEqual(expected);
});

it('a French order was cancelled when Orange says so of the order, whatever its cancellation repeats', async () => {
  const order = await inFlight(newLine(gateway, 'France'));
  const [{ id }, cancellationDate] = [order.providerOrder, new Date().toISOString()];
  const productOrder = { id, state: 'cancelled', cancellationDate };
  await tell(gateway, 'united-way', 'ProductOrderStateChangeEvent', { productOrder }, soon(1));
  const cancelProductOrder = {
    id: 'C1',
    state: 'done',
    productOrder: { id },
    effectiveCancellationDate: new Date(soon(3600)),
  };
  await tell(gateway, 'united-way', 'CancelProductOrderStateChangeEvent', { cancelProductOrder }, soon(2));
  expect(await gateway.order(order.id)).toMatchObject({ state: 'cancelled', cancellationDate });
});

it.each([
  ['completed', 'completed'],
  ['inProgress', 'inProgress'],
])('an item that failed and is then %s ends so in either sequence of arrival', async (later, expected) => {
  for (const isReversed of [false, true]) {
    const order = await inFlight(newLine(gateway, 'France'));
    const steps: [string, () => string, number][] = [
      ['inProgress', () => 'failed', soon(1)],
      [later, () => later, soon(2)],
    ];
    for (const step of isReversed ? steps.toReversed() : steps) await report(order, ...step);
    expect((await gateway.order(order.id)).productOrderItem[0].state).toBe(expected);
  }
});

it('a replayed notification that has no time takes no order backwards', async () => {
  const order = await gateway.play('opl', 'slow', 'inProgress');
  for (const state of ['pending', 'inprogress']) {
    const event = { whProductOrder: { id: order.providerOrder.id, state, description: randomUUID() } };
    await gateway.notify('opl', { eventType: 'ProductOrderStateChangeNotification', event });
    await gateway.digested();
  }
  const [, pending] = (await gateway.get(`/gateway/v1/notifications?orderId=${order.id}`))
    .map(({ id }) => id)
    .sort()
    .reverse();
  await gateway.call('POST', `/gateway/v1/notifications/${pending}/replay`, {});
  expect(await gateway.order(order.id)).toMatchObject({ state: 'inProgress', requiredAction: [] });
});

it('a FIT line that the seller has connected after all asks for no follow-up order', async () => {
  const order = await inFlight(newLine(gateway, 'Germany'));
  const say = async (state: string, at: number) => {
    await tell(
      gateway,
      'fit',
      'ProductOrderStateChangeEvent',
      { productOrder: { id: order.providerOrder.id, state } },
      at,
    );
    return (await gateway.order(order.id)).requiredAction.map(({ kind }) => kind);
  };
  expect([await say('readyForActivation', soon(1)), await say('completed', soon(2))]).toEqual([['followUpOrder'], []]);
});

it('a FIT line that an operator records as ended asks for no follow-up order, until that is taken back', async () => {
  const order = await inFlight(newLine(gateway, 'Germany'));
  const productOrderItem = [{ id: '1', product: { id: `LINE-${order.id}` } }];
  const productOrder = { id: order.providerOrder.id, state: 'readyForActivation', productOrderItem };
  await tell(gateway, 'fit', 'ProductOrderStateChangeEvent', { productOrder }, soon(1));
  const after = async (status: string) => {
    await gateway.call('PATCH', `${PRODUCTS}/LINE-${order.id}`, { status });
    return (await gateway.order(order.id)).requiredAction.map(({ kind }) => kind);
  };
  expect([await after('terminated'), await after('pendingActive')]).toEqual([[], ['followUpOrder']]);
});

it.each<[string[], string, (item: any) => object[]]>([
  [[], 'the same', (item) => [item]],
  [['line'], 'another line', (item) => [{ ...item, product: { id: randomUUID() } }]],
  [['offer'], 'another action', (item) => [{ ...item, action: 'modify' }]],
  [['offer'], 'other items', (item) => [{ ...item, id: '7', productOffering: { name: 'Expressentstörung' } }]],
])('an adopted termination differs in %j if the seller has %s', async (differences, _, itemsFor) => {
  const { productId } = await deliver(gateway, newLine(gateway, 'Germany'));
  const id = randomUUID();
  const order = (
    await gateway.call('POST', '/gateway/v1/orders/adopt', { ...on(productId, 'delete'), providerOrderId: id })
  ).body;
  const item = { id: '1', action: 'delete', productOffering: { name: 'FTTH 300000' }, product: { id: productId } };
  const productOrder = { id, state: 'inProgress', productOrderItem: itemsFor(item) };
  await tell(gateway, 'fit', 'ProductOrderStateChangeEvent', { productOrder });
  const items = await gateway.attention(`orderId=${order.id}&kind=wrongLink`);
  expect(items.flatMap(({ params }) => params.differences)).toEqual(differences);
});

it('a person is told of an adopted order that the seller holds for another customer, address and offer', async () => {
  const adopt = async (providerOrderId: string) =>
    (await gateway.call('POST', '/gateway/v1/orders/adopt', { ...newLine(gateway, 'Germany'), providerOrderId })).body;
  const held = (await inFlight(newLine(gateway, 'Germany'))).id;
  const { relatedParty, productOrderItem } = gateway.copies({ id: held, provider: 'fit' })[0].body;
  const say = (id: string, edit: (json: string) => string) =>
    tell(gateway, 'fit', 'ProductOrderStateChangeEvent', {
      productOrder: {
        id,
        state: 'inProgress',
        ...JSON.parse(edit(JSON.stringify({ relatedParty, productOrderItem }))),
      },
    });
  const [right, wrong] = [await adopt('OLD-1'), await adopt('OLD-2')];
  await say('OLD-1', (json) => json);
  await say('OLD-2', (json) => json.replace('Erika', 'Heike').replace('04109', '80331').replace('300000', '1000000'));
  expect(await codes(right)).not.toContain('adoptedDiffers');
  expect(await gateway.attention(`orderId=${wrong.id}&kind=wrongLink`)).toMatchObject([
    { code: 'adoptedDiffers', params: { differences: ['customer', 'address', 'offer'] } },
  ]);
});

it.each(PROVIDERS)('an erased order at %s is not placed again by a repeat of its request', async (provider) => {
  const body = newLine(gateway, COUNTRIES[provider]);
  const { id } = await deliver(gateway, body);
  await gateway.call('DELETE', `${API}/productOrder/${id}`);
  const repeat = await gateway.call('POST', `${API}/productOrder`, body);
  expect(repeat).toMatchObject({ status: 409, body: { code: 'orderDeleted', params: { orderId: id } } });
});

it('nor is an erased order that had been cancelled, and what waited for it stays held through a patch', async () => {
  const body = { ...newLine(gateway, 'Poland'), requestedStartDate: '2040-10-04' };
  const { id } = await gateway.place(body);
  const productOrderRelationship = [{ id, relationshipType: 'dependsOn' }];
  const next = await gateway.place({ ...newLine(gateway, 'France'), productOrderRelationship });
  await gateway.until(await gateway.cancel(id), 'done');
  await gateway.call('DELETE', `${API}/productOrder/${id}`);
  expect((await gateway.call('POST', `${API}/productOrder`, body)).body.code).toBe('orderDeleted');
  const patched = await gateway.call('PATCH', `${API}/productOrder/${next.id}`, { externalId: randomUUID() });
  expect(patched.body.stateReason).toMatchObject([{ code: 'awaitedOrderEnded', params: { state: 'cancelled' } }]);
});
