import { describe, expect, it } from 'vitest';
import { catalogWithDevices } from './support/catalogs.js';
import { API, forAll, ownHarness, PROVIDERS, useHarness, type Harness } from './support/harness.js';
import { COUNTRIES, deliver, moveTo, newLine, on, option, preview, PRODUCTS, tell } from './support/lines.js';

// Orders that wait for a date, for another order, or for their line.

const gateway = useHarness({ env: { CATALOG_FILE: catalogWithDevices(() => undefined) } });
const DAY_MS = 86_400_000;
const inMs = (ms: number) => new Date(Date.now() + ms).toISOString();
const CONFIRMED = { providerOrder: { submission: 'confirmed' } };
const slow = (order: object) => ({ ...order, description: '[sandbox:slow]' });
const after = (...orders: any[]) => ({
  productOrderRelationship: orders.map(({ id }) => ({ id, relationshipType: 'dependsOn' })),
});
const patch = async ({ id }: any, body: object, own = gateway) =>
  (await own.call('PATCH', `${API}/productOrder/${id}`, body)).body;
const fresh = (provider: string, more = {}, own = gateway) => ({ ...newLine(own, COUNTRIES[provider]), ...more });
const lineAt = async (provider: string, own = gateway) => (await deliver(own, fresh(provider, {}, own))).productId;
const items = (order: any, own = gateway) => own.attention(`orderId=${order.id}`);
const sentAt = async ({ id }: any, own: Harness) =>
  (await own.timeline(id)).filter(({ kind }) => kind === 'request').map(({ at }) => at);

describe.each(PROVIDERS)('at %s, an order with a start date', (provider) => {
  it('says until when it waits, and leaves once, no sooner', async () => {
    const requestedStartDate = inMs(1500);
    const order = await gateway.place(slow(fresh(provider, { requestedStartDate })));
    expect(order).toMatchObject({
      state: 'acknowledged',
      stateReason: [{ code: 'waitsForDate', params: { attribute: 'requestedStartDate' } }],
      providerOrder: { submission: 'queued', sendAt: requestedStartDate },
    });
    expect(order.warning.map(({ path }) => path)).not.toContain('/requestedStartDate');
    const left = await gateway.until(order, CONFIRMED);
    expect(JSON.stringify(left)).not.toMatch(/sendAt|waitsForDate/);
    expect((await sentAt(order, gateway))[0] >= requestedStartDate).toBe(true);
    expect(gateway.copies(order)).toHaveLength(1);
  });

  it('can be patched and cancelled with nothing sent, and takes no change', async () => {
    const order = await gateway.place(fresh(provider, { requestedStartDate: inMs(DAY_MS) }));
    const requestedStartDate = inMs(9 * DAY_MS);
    expect(await patch(order, { requestedStartDate })).toMatchObject({ providerOrder: { sendAt: requestedStartDate } });
    const actions = await gateway.get(`/gateway/v1/orders/${order.id}/actions`);
    expect(actions.filter(({ allowed }) => allowed).map(({ kind }) => kind)).toEqual(['cancel']);
    await gateway.until(await gateway.cancel(order.id), 'done');
    expect(await gateway.order(order.id)).toMatchObject({ state: 'cancelled', stateReason: [{ code: 'withdrawn' }] });
    expect(gateway.copies(order)).toEqual([]);
  });

  it('blocks no order on its line, and is planned against the line as it then is', async () => {
    const id = await lineAt(provider);
    const ending = await gateway.place({ ...on(id, 'delete'), requestedStartDate: inMs(DAY_MS) });
    await deliver(gateway, moveTo(id, 'fibre-1000'));
    await patch(ending, { requestedStartDate: null });
    await gateway.until(ending, 'completed');
    expect(await gateway.get(`${PRODUCTS}/${id}`)).toMatchObject({ status: 'terminated' });
  });

  it('tells a person if its line has ended meanwhile', async () => {
    const id = await lineAt(provider);
    const move = await gateway.place({ ...moveTo(id, 'fibre-1000'), requestedStartDate: inMs(DAY_MS) });
    await deliver(gateway, on(id, 'delete'));
    await patch(move, { requestedStartDate: null });
    await gateway.until(move, { stateReason: [{ code: 'cannotLeave', params: { cause: 'productTerminated' } }] });
    expect(await items(move)).toMatchObject([{ kind: 'orderHeld', code: 'orderCannotLeave' }]);
    await gateway.until(await gateway.cancel(move.id), 'done');
    expect([await items(move), gateway.copies(move)]).toEqual([[], []]);
  });
});

it('ends an OPL line with the device that it has gained while the termination waited', async () => {
  const { productId } = await deliver(gateway, newLine(gateway, 'Poland', 'home-basic'));
  const ending = await gateway.place({ ...on(productId, 'delete'), requestedStartDate: inMs(DAY_MS) });
  await deliver(gateway, { ...on(productId, 'modify', option('tv', true)), providerOptions: { documents: ['7002'] } });
  await patch(ending, { requestedStartDate: null });
  await gateway.until(ending, 'completed');
  expect(gateway.copies(ending)[0].body.orderItem.map((item) => item.productOffering.id)).toContain('STB');
});

it('does not send a termination that lists OPL’s own items if the line has gained one since', async () => {
  const { productId } = await deliver(gateway, newLine(gateway, 'Poland', 'home-basic'));
  const { expansion } = await preview(gateway, on(productId, 'delete'));
  const tv = { ...on(productId, 'modify', option('tv', true)), providerOptions: { documents: ['7002'] } };
  const box = await gateway.place({ ...tv, requestedStartDate: inMs(DAY_MS) });
  const ending = await gateway.place({ ...expansion, provider: 'opl', ...after(box) });
  await patch(box, { requestedStartDate: null });
  await gateway.until(ending, { stateReason: [{ code: 'cannotLeave', params: { cause: 'doubtfulPart' } }] });
});

it('does not end the line of the next customer who gets the same id', async () => {
  const id = await lineAt('fit');
  const ending = await gateway.place({ ...on(id, 'delete'), requestedStartDate: inMs(DAY_MS) });
  await deliver(gateway, on(id, 'delete'));
  const next = await gateway.until(await gateway.place(slow(fresh('fit'))), 'inProgress');
  const productOrder = {
    id: next.providerOrder.id,
    state: 'completed',
    productOrderItem: [{ id: '1', product: { id } }],
  };
  await tell(gateway, 'fit', 'ProductOrderStateChangeEvent', { productOrder }, Date.now() + 1000);
  expect(await gateway.get(`${PRODUCTS}/${id}`)).toMatchObject({ status: 'active' });
  await patch(ending, { requestedStartDate: null });
  await gateway.until(ending, { stateReason: [{ code: 'cannotLeave', params: { cause: 'productTerminated' } }] });
});

it('stays held through a pause, so that it is planned when it really leaves', async () => {
  const own = await ownHarness();
  const first = await deliver(own, fresh('fit', {}, own));
  await own.call('POST', '/gateway/v1/providers/opl/pause', {});
  const order = await own.place(fresh('opl', { ...after(first), requestedStartDate: inMs(200) }, own));
  await own.until(await own.place(fresh('fit', { requestedStartDate: inMs(400) }, own)), CONFIRMED);
  await own.resolve(first, { resolution: 'setState', state: 'failed', note: 'The line does not work' });
  await own.call('POST', '/gateway/v1/providers/opl/resume', {});
  expect((await own.order(order.id)).stateReason).toContainEqual(
    expect.objectContaining({ code: 'awaitedOrderEnded' }),
  );
  await patch(order, { productOrderRelationship: null }, own);
  await own.until(order, CONFIRMED);
});

it('sends a French termination on its day, and takes no later day once it has left', async () => {
  const ending = slow({ ...on(await lineAt('united-way'), 'delete'), requestedCompletionDate: '2040-07-01' });
  expect(await preview(gateway, ending)).toMatchObject({ sendAt: '2040-06-30T22:00:00.000Z', warning: [] });
  const order = await gateway.place(ending);
  expect(order.providerOrder.sendAt).toBe('2040-06-30T22:00:00.000Z');
  await patch(order, { requestedCompletionDate: inMs(0) });
  await gateway.until(order, CONFIRMED);
  expect(await patch(order, { requestedCompletionDate: '2040-07-01' })).toMatchObject({ code: 'orderHasLeft' });
});

it('counts the lead time from the start date', async () => {
  const order = fresh('fit', { requestedStartDate: '2040-09-12', requestedCompletionDate: undefined });
  order.productOrderItem[0].requestedTimeSlot = undefined;
  // Twenty-one days later is the Day of German Unity.
  expect((await preview(gateway, order)).request.body.requestedCompletionDate).toMatch(/^2040-10-04/);
});

describe('an order that depends on another', () => {
  it('leaves when that has completed, also at another provider', async () => {
    const first = await gateway.play('opl', 'slow', 'inProgress');
    const ending = await gateway.place({ ...on(await lineAt('united-way'), 'delete'), ...after(first) });
    expect(ending.stateReason).toMatchObject([{ code: 'waitsForOrder', params: { orderId: first.id } }]);
    const completedAt = inMs(0);
    await gateway.tell(first, 'completed');
    await gateway.until(ending, 'completed');
    expect((await sentAt(ending, gateway))[0] >= completedAt).toBe(true);
  });

  it('stays if that ends otherwise, until it is told to wait for another', async () => {
    const first = await gateway.play('fit', 'slow', 'inProgress');
    const early = await gateway.place(fresh('fit', after(first)));
    await gateway.until(await gateway.cancel(first.id), 'done');
    const late = await gateway.place(fresh('fit', after(first)));
    for (const order of [early, late])
      expect(await items(order)).toMatchObject([{ code: 'awaitedOrderEnded', params: { state: 'cancelled' } }]);
    await patch(early, after(await gateway.play('fit', '', 'completed')));
    await gateway.until(early, CONFIRMED);
    expect([await items(early), gateway.copies(late)]).toEqual([[], []]);
  });

  it('is not late while it waits, and is not sent for a day that has passed', async () => {
    const first = await gateway.play('opl', 'slow', 'inProgress');
    const order = fresh('fit', { ...after(first), requestedCompletionDate: inMs(-3 * DAY_MS) });
    order.productOrderItem[0].requestedTimeSlot = { startDateTime: inMs(1000), endDateTime: inMs(3_600_000) };
    const { id } = await gateway.place(order);
    expect(await gateway.get(`/gateway/v1/orders/${id}`)).toMatchObject({ isLate: false, waitsFor: 'turn' });
    await expect.poll(() => inMs(0) > order.productOrderItem[0].requestedTimeSlot.startDateTime).toBe(true);
    await gateway.tell(first, 'completed');
    await gateway.until({ id }, { stateReason: [{ code: 'cannotLeave', params: { cause: 'pastTimeSlot' } }] });
  });

  it('waits for no id that is not ours, and for no circle', async () => {
    const stranger = await gateway.place(fresh('opl', after({ id: 'CRM-17' })));
    expect(stranger.warning).toContainEqual(expect.objectContaining({ code: 'unknownOrder' }));
    await gateway.until(stranger, CONFIRMED);

    const a = await gateway.place(fresh('opl', { requestedStartDate: inMs(DAY_MS) }));
    const b = await gateway.place(fresh('opl', after(a)));
    const c = await gateway.place(fresh('opl', after(b)));
    for (const other of [a, c])
      expect((await patch(a, after(other))).details).toMatchObject([{ code: 'circularDependency' }]);
  });
});

it('waits for a busy line, tells a person if that lasts, and leaves when it is free', async () => {
  const own = await ownHarness({ env: forAll('POLL_MS', 200) });
  const id = await lineAt('fit', own);
  const move = await own.until(await own.place(slow(moveTo(id, 'fibre-1000'))), 'inProgress');
  const ending = await own.place({ ...on(id, 'delete'), requestedStartDate: inMs(500) });
  await expect.poll(() => items(ending, own)).toMatchObject([{ params: { cause: 'productBusy', keepsTrying: true } }]);
  await own.until(await own.cancel(move.id), 'done');
  await own.until(ending, 'completed');
  expect(await items(ending, own)).toEqual([]);
});

it('keeps its items through a restart with another catalogue, and through any patch that names no other offer', async () => {
  const own = await ownHarness();
  const waiting = { requestedStartDate: inMs(DAY_MS) };
  const [faster, withdrawn] = [
    await own.place(fresh('fit', waiting, own)),
    await own.place(fresh('opl', waiting, own)),
  ];
  const CATALOG_FILE = catalogWithDevices((offers) => {
    offers['fibre-300'].providers.fit.items[0].offering = 'FTTH 500000';
    offers['fibre-300'].providers.opl.items[1].characteristics[0].value = '100M/10M';
  });
  await own.restart({ CATALOG_FILE });
  const orderContact = { role: 'orderContact', familyName: 'Leitstelle', phone: '+493415550199' };
  await patch(faster, { externalId: 'CRM-1', relatedParty: [...faster.relatedParty, orderContact] }, own);
  await patch(faster, [{ op: 'replace', path: '/productOrderItem/0/product/place/0/streetNr', value: '99' }], own);
  await patch(withdrawn, [{ op: 'add', path: '/productOrderItem/0/appointment', value: { id: '4711' } }], own);
  for (const order of [faster, withdrawn]) {
    await patch(order, { requestedStartDate: null }, own);
    await own.until(order, CONFIRMED);
  }
  const [fit, opl] = [faster, withdrawn].map((order) => own.copies(order)[0].body);
  expect(fit.productOrderItem[0].productOffering.name).toBe('FTTH 300000');
  expect(JSON.stringify(fit)).toMatch(/"streetNr":"99"/);
  expect(JSON.stringify(fit.relatedParty).match(/Leitstelle|Max/g)).toEqual(['Leitstelle']);
  expect(JSON.stringify(opl)).toMatch('300M/50M');
  expect(opl.orderItem.map(({ appointment }) => appointment?.id)).toEqual(['4711', '4711', '4711']);
});
