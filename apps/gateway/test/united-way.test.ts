import { expect, it } from 'vitest';
import { ownHarness, useHarness } from './support/harness.js';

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
