import { afterAll, describe, expect, it } from 'vitest';
import { API, eventually, ownHarness, useHarness } from './support/harness.js';

const UUID = /^[\da-f-]{36}$/;

const gateway = useHarness();
const play = (stories: string, wanted: string | object) => gateway.play('fit', stories, wanted);
const some = (entry: object) => expect.arrayContaining([expect.objectContaining(entry)]);
const answered = async (order: any, summary: string) => gateway.until(await gateway.answer(order, summary), 'done');
const line = async () =>
  (await play('', { state: 'completed', providerOrder: { state: 'closed' } })).productOrderItem[0].product.id;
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
  ['late-ids', { state: 'completed', productOrderItem: [{ product: { id: expect.stringMatching(UUID) } }] }],
  ['sparse-events fail', { state: 'failed', stateReason: [{ code: '1199' }] }],
  [
    'sparse-events',
    {
      providerOrder: { state: 'closed' },
      productOrderItem: [{ product: { id: expect.stringMatching(UUID), startDate: expect.any(String) } }],
    },
  ],
  [
    'replaced-device',
    { state: 'completed', productOrderItem: [{ product: { productSerialNumber: expect.stringMatching(/^SBX/) } }] },
  ],
  ['held', { state: 'completed' }],
  ['failed-visit-timeout', { state: 'cancelled', requiredAction: [] }],
  ['extra-item', { state: 'completed', productOrderItem: [{ id: '1' }, { state: 'completed' }] }],
])('follows the story "%s"', async (story, wanted) => void (await play(story, wanted)));

it('knows every attribute of an ordinary order, and keeps and counts the others', async () => {
  const plain = await play('jeopardy extra-item', { providerOrder: { state: 'closed' } });
  expect(plain.providerDetails.unmapped).toBeUndefined();
  expect(plain.productOrderItem[0].product.productCharacteristic).toEqual(some({ name: 'cvlan', value: '107' }));

  const { providerDetails } = await play('extra-attributes', 'completed');
  expect(providerDetails.unmapped).toEqual({
    constructionSection: 'BA-17',
    'notification.mandant': 'NORD',
    'productOrderItem[1].product.fibreCabinet': 'NVT-204',
    'productOrderItem[1].state': 'inProgress.splicing',
  });
  await eventually(async () =>
    expect(await gateway.get('/gateway/v1/providers/fit/unmapped')).toEqual(some({ path: 'constructionSection' })),
  );
});

it('shows nothing new when the seller only repeats the order', async () => {
  const { providerOrder } = await play('', 'completed');
  const body = gateway.example('fit', 'slow-acceptance');
  delete body.productOrderItem[0].product.place[0].country;
  body.agreement = [{ id: 'A-17', name: 'Frame 2027' }];
  Object.assign(body.providerOptions, {
    agreement: [{ agreementType: 'ordererServiceContract', businessId: '700031' }],
    attachment: [{ attachmentType: 'sitePlan', url: 'https://isp.example/plan.pdf' }],
    productOrderRelationship: [{ id: providerOrder.id, relationshipType: 'dependency' }],
  });
  const placed = await gateway.place(body);
  const echoed = await gateway.until(placed, { providerOrder: { state: 'acknowledged' } });
  expect({ ...echoed, providerOrder: undefined }).toEqual({ ...placed, providerOrder: undefined });
});

it('modifies a line that stays on its offering', async () => {
  const productCharacteristic = [{ name: 'networkTerminationUnitLocation', value: 'Diele' }];
  const order = await gateway.place({
    ...gateway.documented('fit', 'a change of speed'),
    productOrderItem: [{ id: '1', action: 'modify', product: { id: await line(), productCharacteristic } }],
  });
  await gateway.until(order, 'completed');
  expect(gateway.copies(order)[0].body.category).toBe('productModification');
});

it('moves, amends and adds in one task', async () => {
  const order = await play('slow', 'inProgress');
  const requestedTimeSlot = { startDateTime: '2027-06-08T06:00:00.000Z', endDateTime: '2027-06-08T10:00:00.000Z' };
  const { productOrderItem } = gateway.documented('fit', 'add an item');
  const note = [{ text: 'Klingel defekt' }];
  await gateway.until(
    await gateway.change(order.id, 'reschedule', { requestedTimeSlot, productOrderItem, note }),
    'done',
  );
  expect(gateway.copies(order)[0].tasks).toMatchObject([{ kind: 'reschedule,amend,add' }]);
  const changed = await gateway.order(order.id);
  expect(changed).toMatchObject({
    requestedCompletionDate: '2027-06-08T10:00:00.000Z',
    productOrderItem: [{ requestedTimeSlot }, { id: '2' }],
    note,
  });
  expect(changed.providerDetails.unmapped).toBeUndefined();
});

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
    params: { variant: 'pointOfNoReturn' },
    message: expect.stringContaining('no return'),
  });
  expect(await gateway.get(`/gateway/v1/orders/${id}/actions`)).toContainEqual(
    expect.objectContaining({
      kind: 'cancel',
      allowed: false,
      reason: expect.stringContaining('no return'),
      whyNot: {
        code: 'wrongMoment',
        params: { variant: 'pointOfNoReturn' },
        message: expect.stringContaining('no return'),
      },
    }),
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
      productOrderItem: [{ action: 'delete', product: { id, place: [{ streetName: 'Große Gartenstraße' }] } }],
      relatedParty: some({ role: 'customer', familyName: 'Mustermann' }),
    });
    expect((await product(id)).status).toBe(status);
  });

  it('keeps what is asked when a sparse event asks again', async () => {
    const { productOrderItem } = await play('sparse-events', { providerOrder: { state: 'closed' } });
    const order = await gateway.leave('fit', productOrderItem[0].product.id);
    await eventually(async () =>
      expect(JSON.stringify(await gateway.timeline(order.id))).toContain('InformationRequired'),
    );
    await gateway.digested();
    expect((await gateway.order(order.id)).requiredAction).toMatchObject([
      { dueBy: expect.any(String), fields: some({ name: 'requestedCompletionDate' }) },
    ]);
  });

  it('is found by listing when its create event is lost', async () => {
    const own = await ownHarness({ env: { FIT_POLL_MS: '500' } });
    const { productOrderItem } = await own.play('fit', 'lost-create-event', { providerOrder: { state: 'closed' } });
    const { id } = productOrderItem[0].product;
    const order = await own.until(await own.leave('fit', id), {
      origin: 'provider',
      requiredAction: [{ kind: 'providerChange', dueBy: expect.any(String) }],
      relatedParty: some({ role: 'customer' }),
      productOrderItem: [{ action: 'delete', product: { id } }],
    });
    expect((await own.timeline(order.id)).filter(({ kind }) => kind === 'notification')).toEqual([]);

    await eventually(() => expect(own.simulator('fit').ledger().at(-1)?.state).toBe('pending'));
    await own.until(await own.answer(order, 'let a customer leave'), 'done');
    await own.until(order, 'completed');
    expect((await own.get(`/tmf-api/productInventory/v4/product/${id}`)).status).toBe('terminated');
    expect(await own.get(`${API}/productOrder`)).toHaveLength(2);
  });
});
