import { afterAll, describe, expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';

const gateway = useHarness();
const play = (stories: string, wanted: string | object) => gateway.play('fit', stories, wanted);
const some = (entry: object) => expect.arrayContaining([expect.objectContaining(entry)]);
const answered = async (order: any, summary: string) => gateway.until(await gateway.answer(order, summary), 'done');
const line = async () => (await play('', 'completed')).productOrderItem[0].product.id;
const product = (id: string) => gateway.get(`/tmf-api/productInventory/v4/product/${id}`);

afterAll(async () => expect(await gateway.attention()).toEqual([]));

it.each([
  ['new', 'a new line'],
  ['new', 'a switch from another operator'],
  ['productChange', 'a change of speed'],
  ['productModification', 'add an option'],
  ['groupChange', 'a change of speed', { category: 'groupChange' }],
  ['groupMigration', 'a change of speed', { category: 'groupMigration' }],
  ['termination', 'a termination'],
])('completes and closes category %s: %s', async (category, summary, providerOptions?) => {
  const body = gateway.documented('fit', summary, { PRODUCT_ID: await line() });
  const order = await gateway.until(await gateway.place({ providerOptions, ...body }), {
    state: 'completed',
    providerOrder: { state: 'closed' },
  });
  expect(gateway.copies(order)[0].body.category).toBe(category);
});

it.each<[string, object]>([
  [
    '',
    {
      state: 'completed',
      expectedCompletionDate: expect.any(String),
      relatedParty: some({ role: 'orderManagementSupplierContact' }),
      providerDetails: {
        confirmedTimeSlot: { startDateTime: '2027-04-06T06:00:00.000Z', endDateTime: '2027-04-06T10:00:00.000Z' },
        endUserAppointmentIsNecessary: true,
      },
      productOrderItem: [{ product: { productCharacteristic: some({ name: 'accessLineId' }) } }],
    },
  ],
  [
    'reject',
    {
      state: 'rejected',
      stateReason: [{}],
      providerDetails: { earliestOrderRetry: expect.any(String), alternateProductOffering: expect.anything() },
    },
  ],
  ['fail', { state: 'failed', stateReason: [{ code: '1199' }] }],
  ['seller-cancels', { state: 'cancelled' }],
  ['jeopardy', { state: 'completed', alert: [{ kind: 'jeopardy' }] }],
  ['held', { state: 'completed' }],
  ['failed-visit-timeout', { state: 'cancelled', requiredAction: [] }],
  ['extra-item', { state: 'completed', productOrderItem: [{ id: '1' }, { state: 'completed' }] }],
])('follows the story "%s"', async (story, wanted) => void (await play(story, wanted)));

it('runs changes one after another, and shows them in the order', async () => {
  const order = await play('slow', 'inProgress');
  const tasks = [];
  for (const summary of ['move the date', 'add an item', 'add a contact and a note'])
    tasks.push(await gateway.answer(order, summary));
  for (const task of tasks) await gateway.until(task, 'done');

  expect(await gateway.order(order.id)).toMatchObject({
    requestedCompletionDate: '2027-05-04T10:00:00.000Z',
    productOrderItem: [
      { requestedTimeSlot: { startDateTime: '2027-05-04T06:00:00.000Z' } },
      { id: '2', productOffering: { id: 'Bereitstellung Komfort' } },
    ],
    note: [{ text: 'Eingang im Hof' }],
    relatedParty: some({ role: 'installationContact' }),
  });
  expect(gateway.copies(order)[0].tasks.map(({ state }) => state)).toEqual(['done', 'done', 'done']);
});

it('moves the visit to a booked appointment', async () => {
  const order = await play('slow', 'inProgress');
  await gateway.until(await gateway.change(order.id, 'reschedule', { appointment: { id: 'V-4' } }), 'done');
  await gateway.until(order, { productOrderItem: [{ appointment: { id: 'V-4' } }] });
});

it('terminates a line that is named by its contract number alone', async () => {
  const { providerDetails, productOrderItem } = await play('', 'completed');
  const order = await gateway.place({
    ...gateway.documented('fit', 'a termination'),
    agreement: [{ id: providerDetails.singleContract, name: 'singleContract' }],
    productOrderItem: [{ id: '1', action: 'delete' }],
  });
  await gateway.until(order, 'completed');
  expect((await product(productOrderItem[0].product.id)).status).toBe('terminated');
});

it('holds a task until the seller has accepted the order', async () => {
  const order = await play('slow-acceptance slow', { providerOrder: { state: 'acknowledged' } });
  const task = await gateway.answer(order, 'move the date');
  await play('', 'completed');
  expect(gateway.copies(order)[0].tasks).toEqual([]);
  gateway.simulator('fit').advance(order.id);
  await gateway.until(task, 'done');
});

it('ends a rejected task with the seller’s reason, and leaves the order as it was', async () => {
  const order = await play('change-rejected', 'inProgress');
  await gateway.until(await gateway.answer(order, 'move the date'), {
    state: 'terminatedWithError',
    stateReason: [{ code: expect.any(String) }],
  });
  expect((await gateway.order(order.id)).requestedCompletionDate).toBe(order.requestedCompletionDate);
});

it.each([
  ['failed-visit', 'appointment', 'move the date'],
  ['missing-information', 'information', 'add a contact and a note'],
])('resumes after %s', async (story, kind, summary) => {
  const order = await play(story, { state: 'pending', requiredAction: [{ kind }] });
  await answered(order, summary);
  await gateway.until(order, { state: 'completed', requiredAction: [] });
});

it('cannot be cancelled after the point of no return', async () => {
  const { id } = await play('point-of-no-return', { milestone: some({ name: 'pointOfNoReturn', code: '1087' }) });
  expect((await gateway.call('POST', `${API}/cancelProductOrder`, { productOrder: { id } })).body).toMatchObject({
    status: '409',
    message: expect.stringContaining('no return'),
  });
  expect(await gateway.get(`/gateway/v1/orders/${id}/actions`)).toContainEqual(
    expect.objectContaining({ kind: 'cancel', allowed: false }),
  );
});

it('is closed by us when the seller waits for that', async () => {
  const order = await play('await-close', 'completed');
  await answered(order, 'close a completed order');
  await gateway.until(order, { state: 'completed', providerOrder: { state: 'closed' } });
});

it('asks for a follow-up order when the line is only ready for activation', async () => {
  const order = await play('ready-for-activation', { state: 'completed', requiredAction: [{ kind: 'followUpOrder' }] });
  const PRODUCT_ID = order.productOrderItem[0].product.id;
  expect((await product(PRODUCT_ID)).status).toBe('pendingActive');
  const followUp = gateway.documented('fit', 'a change of speed', { PRODUCT_ID });

  await gateway.until(await gateway.place({ ...followUp, description: '[sandbox:reject]' }), 'rejected');
  expect((await gateway.order(order.id)).requiredAction).toHaveLength(1);
  await gateway.until(await gateway.place(followUp), 'completed');
  expect([(await gateway.order(order.id)).requiredAction, (await product(PRODUCT_ID)).status]).toEqual([[], 'active']);
});

it('takes an order that names the first one for its follow-up, unless it comes to nothing', async () => {
  const order = await play('ready-for-activation', { state: 'completed', requiredAction: [{ kind: 'followUpOrder' }] });
  const productOrderRelationship = [{ id: order.providerOrder.id, relationshipType: 'dependency' }];
  const followUp = (...stories: string[]) =>
    gateway.place({ ...gateway.example('fit', ...stories), providerOptions: { productOrderRelationship } });

  await gateway.until(await followUp('reject'), 'rejected');
  expect((await gateway.order(order.id)).requiredAction).toHaveLength(1);
  await followUp();
  expect((await gateway.order(order.id)).requiredAction).toEqual([]);
});

describe('a termination that the seller opens', () => {
  it.each([
    ['let a customer leave', 'completed', 'terminated'],
    ['refuse a provider change', 'rejected', 'active'],
  ])('%s', async (summary, state, status) => {
    const id = await line();
    const order = await gateway.until(await gateway.leave('fit', id), {
      origin: 'provider',
      orderType: 'terminate',
      requiredAction: [
        { kind: 'providerChange', answers: ['accept', 'decline'], value: { respondTime: expect.any(String) } },
      ],
    });
    await answered(order, summary);
    await gateway.until(order, {
      state,
      requiredAction: [],
      productOrderItem: [{ action: 'delete', product: { id } }],
    });
    expect((await product(id)).status).toBe(status);
  });
});
