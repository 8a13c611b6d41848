import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { ownHarness, ownWarnings, useHarness } from './support/harness.js';

const gateway = useHarness();
const play = (stories: string, wanted: string | object) => gateway.play('united-way', stories, wanted);
const some = (entry: object) => expect.arrayContaining([expect.objectContaining(entry)]);

it('orders a line, changes its speed, adds and removes an option, and terminates it', async () => {
  const line = await play('', 'completed');
  expect(line.milestone.length).toBeGreaterThan(0);
  const [PRODUCT_ID, PLAY_ID, SET_ID, ACCESS_ID] = line.productOrderItem.map(({ product }) => product.id);
  const order = async (summary: string, more = {}) =>
    gateway.until(
      await gateway.place(
        gateway.documented('united-way', summary, { PRODUCT_ID, PLAY_ID, SET_ID, ACCESS_ID, ...more }),
      ),
      'completed',
    );

  const speed = await order('a change of speed');
  const added = await order('add an option');
  expect(added.productOrderItem[3].itemTerm).toMatchObject([{ duration: { amount: 12, units: 'month' } }]);
  const removed = await order('remove an option', { OPTION_ID: added.productOrderItem[3].product.id });
  const ended = await order('a termination');
  const sent = [line, speed, added, removed, ended].map(
    (each) => gateway.copies(each)[0].body.productOrderSpecification,
  );
  expect(sent).toEqual(['Acquisition', 'speedCosModification', 'gtrModification', 'gtrModification', 'Termination']);
});

it('orders a line with an appointment and no interlocutor', async () => {
  const body = { ...gateway.example('united-way'), relatedParty: undefined };
  const appointment = { id: 'IOC-BOA-1234-000042-ERDV', href: 'https://example.org/appointment/42' };
  body.productOrderItem[0].appointment = appointment;
  const order = await gateway.until(await gateway.place(body), 'completed');
  expect(gateway.copies(order)[0].body.productOrderItem[0].appointment).toEqual({
    ...appointment,
    '@type': 'AppointmentRef',
  });
});

it.each<[string, object]>([
  ['reject', { state: 'rejected', stateReason: [{ code: 'ELI_0002_A' }] }],
  ['late-error-note', { state: 'rejected', stateReason: [{ code: expect.any(String) }] }],
  ['fail', { state: 'failed' }],
  ['jeopardy', { state: 'completed', alert: some({ kind: 'jeopardy' }), expectedCompletionDate: expect.any(String) }],
  ['held', { state: 'completed', alert: [{ kind: 'error', status: 'closed' }] }],
  [
    'held slow',
    { state: 'inProgress', productOrderItem: some({ state: 'held' }), alert: [{ status: 'open' }], requiredAction: [] },
  ],
  [
    'failed-visit',
    {
      state: 'inProgress',
      productOrderItem: some({ state: 'pending' }),
      requiredAction: [{ kind: 'appointment', itemId: expect.any(String) }],
    },
  ],
  ['failed-visit-timeout', { state: 'failed', requiredAction: [] }],
  ['missing-information', { requiredAction: [{ kind: 'information' }] }],
  [
    'extra-item',
    {
      state: 'completed',
      productOrderItem: expect.objectContaining({ length: 7, 5: expect.objectContaining({ state: 'cancelled' }) }),
    },
  ],
  ['upper-case-states', { state: 'completed', providerOrder: { state: 'COMPLETED' } }],
])('follows the story %s', async (story, wanted) => {
  expect(await gateway.attention(`orderId=${(await play(story, wanted)).id}`)).toEqual([]);
});

it('is cancelled after Orange has asked about the cancellation', async () => {
  const order = await play('cancel-question', 'inProgress');
  await gateway.until(await gateway.cancel(order.id), 'done');
});

it('names the order to cancel by Orange’s href', async () => {
  const order = await play('slow', 'inProgress');
  await gateway.until(await gateway.cancel(order.id, { productOrder: { id: order.id, name: 'Bakery' } }), 'done');
  const { id } = order.providerOrder;
  const href = `/product-ordering-management/v1/productOrder/${id}`;
  const requests = (await gateway.timeline(order.id)).filter(({ kind }) => kind === 'request');
  expect(requests.at(-1).detail.body.productOrder).toEqual({ '@type': 'ProductOrder', id, href, name: 'Bakery' });
});

it('tells a person when Orange deletes an order, and has read every event', async () => {
  const order = await gateway.place(gateway.example('united-way', 'deleted'));
  await expect.poll(() => gateway.attention(`orderId=${order.id}`)).toMatchObject([{ kind: 'providerRemark' }]);
  expect(await gateway.get('/gateway/v1/notifications?status=unreadable')).toEqual([]);
});

it('registers with the hub and fetches a token once for all workers, and anew only when it must', async () => {
  const own = await ownHarness();
  const simulator = own.simulator('united-way');
  const count = (request: RegExp) =>
    simulator.requests().filter(({ method, path }) => request.test(`${method} ${path}`)).length;
  await own.addWorker();
  await own.restart();
  await Promise.all([1, 2, 3, 4].map(() => own.play('united-way', '', 'completed')));
  expect([count(/POST .*hub/), count(/token/)]).toEqual([1, 1]);

  simulator.setFaults({ expireTokens: 1, times: 1 });
  await own.restart({ UNITED_WAY_WEBHOOK_SECRET: 'rotated/secret' });
  await expect.poll(() => count(/DELETE .*hub/)).toBe(1);
  await own.play('united-way', '', 'completed');
  expect(count(/token/)).toBe(2);
});

const itemOf = (order: any, id: string) => order.productOrderItem.find((item: any) => item.id === id);
const withIds = { state: 'completed', productOrderItem: Array(6).fill({ product: { id: expect.any(String) } }) };

/** Posts events about an order that the simulator leaves alone, each later than the one before. */
function eventsFor({ providerOrder }: any) {
  let at = Date.now();
  return async (name: string, fields: object) => {
    const event = { productOrder: { id: providerOrder.id, ...fields } };
    const eventTime = new Date((at += 1000)).toISOString();
    await gateway.notify('united-way', {
      eventId: randomUUID(),
      eventTime,
      eventType: `ProductOrder${name}Event`,
      event,
    });
    await gateway.digested();
  };
}

async function waiting(body = gateway.example('united-way', 'slow')) {
  const order = await gateway.until(await gateway.place(body), { state: 'inProgress', milestone: { length: 2 } });
  await gateway.quiet('united-way');
  return order;
}

it.each<[string, object]>([
  ['sparse-events', withIds],
  ['sparse-events reject', { state: 'rejected', stateReason: [{ code: 'ELI_0002_A' }] }],
  ['sparse-events fail', { state: 'failed', stateReason: [{ code: '001' }] }],
  ['sparse-events failed-visit', { requiredAction: [{ kind: 'appointment', itemId: 'access' }] }],
  ['late-ids', withIds],
  [
    'old-error-note',
    {
      state: 'cancelled',
      stateReason: [{ text: expect.stringContaining('copropriété') }],
      note: some({ '@type': 'errorNote' }),
    },
  ],
])('shows what Orange holds in the story %s', async (story, wanted) => {
  const { id } = await play(story, wanted);
  await gateway.quiet('united-way');
  expect(await gateway.order(id)).toMatchObject(wanted);
  expect(await gateway.flags({ id })).toEqual([]);
});

it('shows the serial number of the device that replaced the first', async () => {
  const order = await play('replaced-device', 'completed');
  expect(itemOf(order, 'connection').product.productSerialNumber).toMatch(/^ONT-B-/);
  expect(order.providerDetails).toMatchObject({ icc: expect.any(String), slid: expect.any(String) });
  expect(order.providerDetails.unmapped).toBeUndefined();
});

it('shows a price, and keeps and counts what it does not know', async () => {
  const order = await play('extra-attributes', 'completed');
  expect(itemOf(order, 'access').itemTotalPrice).toMatchObject([{ price: { dutyFreeAmount: { value: 70 } } }]);
  expect(order.providerDetails.unmapped).toMatchObject({
    deliveryUnit: { region: 'Sud-Ouest' },
    'productOrderItem[access].product.opticalNode': 'NRO-33063-07',
  });
  // They are counted after the commit that shows them on the order.
  await expect
    .poll(() => gateway.get('/gateway/v1/providers/united-way/unmapped'))
    .toEqual(some({ path: 'productOrderItem.product.opticalNode' }));
});

it.each([
  ['installationAddress', 0],
  ['deliveryAddress', 0],
  ['installationAddress', 3],
])('leaves the order as the CRM wrote it when Orange echoes its %s of item %i', async (role, index) => {
  const body = gateway.example('united-way', 'slow');
  const [place] = body.productOrderItem[0].product.place;
  delete body.productOrderItem[0].product;
  const item = body.productOrderItem[index];
  item.product = { ...item.product, place: [{ ...place, role, country: 'FR', streetNr: '12', streetNrSuffix: 'bis' }] };
  body.productOrderItem[3].product.productRelationship[0].product.name = 'Regional backhaul';
  body.relatedParty.push({ role: 'deliveryWorkOrder', id: 'p-3', givenName: 'Alix', familyName: 'Modèle' });
  const placed = await gateway.place(body);
  const written = ({ relatedParty, agreement, productOrderItem }: any) => ({
    relatedParty,
    agreement,
    items: productOrderItem.map(({ state, ...rest }: any) => rest),
  });
  expect(written(await gateway.until(placed, 'inProgress'))).toEqual(written(placed));
});

it('asks for action until Orange closes its ORT error', async () => {
  const asked = {
    requiredAction: [{ kind: 'appointment', answers: [], instruction: expect.stringContaining('visit') }],
  };
  const order = await play('visit-to-rebook', asked);
  await gateway.quiet('united-way');
  gateway.simulator('united-way').advance(order.providerOrder.id);
  await gateway.until(order, { state: 'completed', requiredAction: [] });
});

it('keeps that action through a bare event, and gives a second failed visit an id of its own', async () => {
  const order = await waiting();
  const tell = eventsFor(order);
  const visit = (status: string, day: number) => {
    const errorMessage = [
      { reason: 'ORT', message: 'Rendez-vous manqué', status, timestamp: `2026-02-${day}T10:00:00Z` },
    ];
    return tell('ErrorMessage', { productOrderItem: [{ id: 'access', errorMessage }] });
  };
  const actions = async () => (await gateway.order(order.id)).requiredAction.map(({ id }: any) => id);

  await visit('opened', 10);
  const first = await actions();
  await tell('StateChange', { state: 'inProgress', productOrderItem: [{ id: 'access', state: 'inProgress' }] });
  expect(await actions()).toEqual([expect.any(String)]);
  await visit('closed', 11);
  expect(await actions()).toEqual([]);
  await visit('opened', 17);
  expect(await actions()).toHaveLength(1);
  expect(await actions()).not.toEqual(first);
});

it('does not explain a failure by a note that the item had got over', async () => {
  const order = await waiting();
  const tell = eventsFor(order);
  const note = [{ '@type': 'errorNote', text: '301 Poteau tombé', date: new Date().toISOString() }];
  const errorMessage = [{ reason: 'OWF', message: 'Zone inondée', status: 'opened' }];
  await tell('StateChange', { state: 'inProgress', productOrderItem: [{ id: 'access', state: 'held', note }] });
  await tell('StateChange', { state: 'inProgress', productOrderItem: [{ id: 'access', state: 'inProgress', note }] });
  await tell('StateChange', {
    state: 'failed',
    productOrderItem: [{ id: 'access', state: 'failed', note, errorMessage }],
  });
  expect((await gateway.until(order, 'failed')).stateReason).toEqual([{ code: 'OWF', text: 'Zone inondée' }]);
});

it('frees an order whose cancellation Orange assessed and dropped', async () => {
  const order = await play('cancel-dropped', 'inProgress');
  await gateway.until(await gateway.cancel(order.id), {
    state: 'terminatedWithError',
    stateReason: [{ code: 'notCancelled' }],
  });
  await gateway.until(order, 'inProgress');
});

it('delivers an order with a role that Orange lacks, and warns of it', async () => {
  const body = gateway.example('united-way');
  body.relatedParty.push({ role: 'salesAgent', id: 'staff-8' });
  const order = await gateway.until(await gateway.place(body), 'completed');
  expect(ownWarnings(order)).toMatchObject([{ path: '/relatedParty/1' }]);
});
