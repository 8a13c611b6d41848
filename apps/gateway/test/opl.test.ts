import { randomUUID } from 'node:crypto';
import { afterAll, describe, expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';

const gateway = useHarness();
const play = (stories: string, wanted: string | object) => gateway.play('opl', stories, wanted);
const asks = (kind: string) => ({ state: 'pending', requiredAction: [{ kind }] });
const answered = async (order: any, summary: string) => gateway.until(await gateway.answer(order, summary), 'done');

afterAll(async () => expect(await gateway.attention()).toEqual([]));

async function line() {
  const [access, broadband] = (await play('', 'completed')).productOrderItem;
  return { PRODUCT_ID: access.product.id, BROADBAND_ID: broadband.product.id };
}

describe.each([
  ['new', 'a new line'],
  ['switch', 'a switch from another operator'],
  ['change', 'a change of speed'],
  ['assist', 'assistance on a live line'],
  ['terminate', 'a termination'],
])('the steps of a %s order', (orderType, summary) => {
  const start = async (story?: string) =>
    gateway.place({ ...gateway.documented('opl', summary, await line()), description: story && `[sandbox:${story}]` });

  it('it is acknowledged, verified and in progress, and then completed', async () => {
    const order = await gateway.until(await start('slow'), {
      orderType,
      state: 'inProgress',
      providerOrder: { submission: 'confirmed' },
    });
    await expect
      .poll(
        async () => (
          await gateway.call('POST', `/sandbox/orders/${order.id}/advance`),
          (await gateway.order(order.id)).state
        ),
      )
      .toBe('completed');
  });

  it.each([
    ['refuse', { state: 'rejected', providerOrder: { submission: 'refused' } }],
    ['reject', { state: 'rejected', stateReason: [{ code: '1011', text: expect.stringMatching(/speed/i) }] }],
    ['fail', { state: 'failed' }],
  ])('it ends badly: %s', async (story, ending) => void (await gateway.until(await start(story), ending)));

  describe.skipIf(orderType === 'terminate')('after a failed visit', () => {
    it('it is resumed with a new appointment', async () => {
      const order = await gateway.until(await start('failed-visit'), {
        ...asks('appointment'),
        stateReason: [{ code: '2003' }],
      });
      await answered(order, 'book a new visit');
      const done = await gateway.until(order, { state: 'completed', requiredAction: [] });
      expect(done.productOrderItem[0].appointment.id).toBe('55505678');
    });

    it('it is cancelled when we decline', async () => {
      const order = await gateway.until(await start('failed-visit'), asks('appointment'));
      await answered(order, 'decline an estimate or a new visit');
      await gateway.until(order, 'cancelled');
    });

    it('it is cancelled when the time runs out', async () =>
      void (await gateway.until(await start('failed-visit-timeout'), { state: 'cancelled', requiredAction: [] })));
  });
});

describe('a cost estimate', () => {
  it.each(['', 'pending-first', 'question-only', 'misspelt'])('is accepted through the 412 (%s)', async (variant) => {
    const order = await play(`cost-estimate ${variant}`, {
      requiredAction: [{ kind: 'costEstimate', value: expect.any(String), answers: ['accept', 'decline'] }],
    });
    const task = await answered(order, 'accept a cost estimate');
    await gateway.until(order, 'completed');
    const replies = (await gateway.timeline(order.id)).filter(
      ({ kind, taskId }) => kind === 'reply' && taskId === task.id,
    );
    expect(replies.map(({ detail }) => detail.status)).toEqual([412, 200]);
  });

  it('is declined', async () => {
    const order = await play('cost-estimate', asks('costEstimate'));
    await answered(order, 'decline an estimate or a new visit');
    await gateway.until(order, 'cancelled');
  });

  it('lapses', async () => void (await play('cost-estimate-timeout', 'cancelled')));

  it('that was raised meanwhile is never accepted unseen', async () => {
    const order = await play('cost-estimate-revised', asks('costEstimate'));
    await gateway.until(await gateway.answer(order, 'accept a cost estimate'), {
      state: 'terminatedWithError',
      stateReason: [{ code: 'questionChanged' }],
    });
    await gateway.until(order, {
      requiredAction: [{ value: expect.not.stringMatching(order.requiredAction[0].value) }],
    });
    await answered(order, 'accept a cost estimate');
    await gateway.until(order, 'completed');
  });

  it('is accepted although replies to the PATCH are lost', async () => {
    const order = await play('cost-estimate', asks('costEstimate'));
    gateway.simulator('opl').setFaults({ takeThenReset: 1, times: 1 });
    await answered(order, 'accept a cost estimate');
    await gateway.until(order, 'completed');
  });

  it('cannot be accepted before there is one', async () => {
    const { id } = await play('slow', 'inProgress');
    expect(
      (await gateway.call('POST', `${API}/changeProductOrder`, { productOrder: { id }, kind: 'accept' })).body,
    ).toMatchObject({ status: '409', code: 'wrongMoment' });
  });
});

it.each(['missing-information', 'invalid-information'])(
  'resumes after %s, and repeats the earlier documents',
  async (story) => {
    const order = await play(story, asks('information'));
    await answered(order, 'send what is missing');
    await gateway.until(order, 'completed');
    const patch = (await gateway.timeline(order.id)).findLast(({ detail }) => detail?.method === 'PATCH');
    expect(patch.detail.body.documents.map(({ id }) => id)).toEqual(['8800123', '8800456']);
  },
);

it('orders equipment, shows what OPL adds and cancels, and swaps a device', async () => {
  const device = (id: string, kind: string, name?: string, value?: string): any => ({
    id,
    action: 'add',
    productOffering: { id: kind },
    product: { productSpecification: { id: kind, version: '1' }, productCharacteristic: name && [{ name, value }] },
    productOrderItemRelationship: [{ id: name ? 'data' : 'line', relationshipType: 'reliesOn' }],
  });
  const body = gateway.example('opl', 'extra-item');
  body.productOrderItem.push(
    device('ont', 'ACCESS_TERMINAL'),
    device('cpe', 'CPE', 'modelCode', 'ROUTER-A'),
    device('tv', 'STB', 'modelCode', 'BOX-A'),
    device('job', 'ADDITIONALTASK', 'taskTypeId', 'MODSIECDOMFTTH'),
  );
  const { productOrderItem: items } = await gateway.until(await gateway.place(body), 'completed');
  expect(items.filter(({ state }) => state === 'cancelled')).toMatchObject([{ id: 'ont' }]);
  expect(items.at(-1)).toMatchObject({ productOffering: { id: 'POE_INJECTOR' }, state: 'completed' });

  const fresh = {
    ...device('new', 'CPE', 'modelCode', 'ROUTER-B'),
    productOrderItemRelationship: [{ id: 'old', relationshipType: 'replaces' }],
  };
  fresh.product.productRelationship = [{ relationshipType: 'reliesOn', product: { id: items[1].product.id } }];
  const old = { id: 'old', action: 'delete', productOffering: { id: 'CPE' }, product: { id: items[3].product.id } };
  const swap = await gateway.until(
    await gateway.place({ ...gateway.example('opl'), productOrderItem: [old, fresh] }),
    'completed',
  );
  expect(gateway.copies(swap)[0].body.orderItem[1].orderItemRelationship).toMatchObject([
    { id: '1', type: 'IS_TARGETED' },
  ]);
});

it('takes a cancellation’s result that names only the task', async () => {
  const order = await play('cancel-terse', 'inProgress');
  await gateway.until(await gateway.cancel(order.id), 'done');
  expect((await gateway.order(order.id)).state).toBe('cancelled');
});

it('hears of a migration in which we are the donor', async () => {
  const { PRODUCT_ID } = await line();
  const order = await gateway.until(await gateway.leave('opl', PRODUCT_ID), {
    origin: 'provider',
    orderType: 'terminate',
    state: 'completed',
  });
  expect(order.externalId).toBeUndefined();
  expect(order.relatedParty).toMatchObject([{ role: 'customer', name: 'Łucja Przykładowa' }, { role: 'recipient' }]);
  expect(order.productOrderItem[0].product).toMatchObject({
    id: PRODUCT_ID,
    place: [{ id: '0918123#04434#7#12' }],
    productCharacteristic: expect.arrayContaining([{ name: 'linkId', value: PRODUCT_ID }]),
  });
  await expect
    .poll(() => gateway.get(`/tmf-api/productInventory/v4/product/${PRODUCT_ID}`))
    .toMatchObject({ status: 'terminated' });
});

/** An order that OPL is working on, and a way to post notifications about it, each later than the last. */
async function working(body: any = gateway.example('opl', 'slow')) {
  const { id } = await gateway.until(await gateway.place(body), 'inProgress');
  await gateway.quiet('opl');
  const order = await gateway.order(id);
  let time = Date.now();
  async function tell(type: string, shown: object, envelope: object = {}) {
    const event = { whProductOrder: { ...shown, id: order.providerOrder.id, externalId: order.id } };
    const eventTime = new Date((time += 10)).toISOString();
    await gateway.notify('opl', {
      eventId: randomUUID(),
      eventTime,
      eventType: `ProductOrder${type}Notification`,
      event,
      ...envelope,
    });
    await gateway.digested();
    return gateway.order(order.id);
  }
  return { order, tell };
}

describe('what OPL holds', () => {
  it('adds only the option that it confirms when it is an echo', async () => {
    const body = gateway.example('opl', 'slow', 'sparse-events');
    body.productOrderItem[0].product.place[0].city = 'Warszawa';
    body.productOrderItem[1].product.productRelationship = [{ relationshipType: 'bundles', product: { id: '7009' } }];
    body.productOrderItem[1].product.productCharacteristic.push({ name: 'serialNumber', value: 'SN-5' });
    const { order, tell } = await working(body);
    expect(await tell('StateChange', { ...gateway.copies(order)[0].body, state: 'inprogress' })).toEqual({
      ...order,
      providerDetails: { nmoOption: '300M/50M' },
    });
  });

  it('is completed by sparse events', async () => {
    const order = await play('sparse-events cost-estimate', asks('costEstimate'));
    await answered(order, 'accept a cost estimate');
    await gateway.until(order, { state: 'completed', providerDetails: { costEstimation: '1450.00' } });
  });

  it('gains product ids that come after the completion', async () => {
    const product = { id: expect.any(String) };
    await play('late-ids', { state: 'completed', productOrderItem: [{ product }, { product }] });
  });

  it('shows a device that the technician replaced', async () => {
    const { productOrderItem } = await play('replaced-device', 'completed');
    expect(productOrderItem.slice(2)).toMatchObject([
      { productOffering: { id: 'ACCESS_TERMINAL' }, state: 'cancelled' },
      {
        productOffering: { id: 'POE_INJECTOR' },
        state: 'completed',
        product: { productSerialNumber: expect.any(String) },
      },
    ]);
  });

  it('is all known, unless it goes beyond the document', async () => {
    expect((await play('extra-item', 'completed')).providerDetails.unmapped).toBeUndefined();
    expect((await play('extra-attributes', 'completed')).providerDetails.unmapped).toMatchObject({
      state: 'inprogress.scheduled',
      regionCode: 'MAZ-3',
      'orderItem[1].product.splitterPort': '1/12',
      'notification.sourceSystem': 'HURT-2',
    });
  });
});

describe("OPL's questions", () => {
  it.each(['', 'pending-first', 'sparse-events'])('move the date only once it is accepted (%s)', async (variant) => {
    const proposed = '2027-03-22T09:00:00.000Z';
    const order = await play(`proposed-date ${variant}`, asks('appointment'));
    expect(order.requestedCompletionDate).toBe('2027-03-15T09:00:00.000Z');
    expect(order.requiredAction[0].fields[0]).toEqual({ name: 'requestedCompletionDate', value: proposed });
    await gateway.until(
      await gateway.change(order.id, 'accept', { requiredActionId: order.requiredAction[0].id }),
      'done',
    );
    await gateway.until(order, { state: 'completed', requestedCompletionDate: proposed });
  });

  it('get a new id when only the date beside an estimate changes', async () => {
    const { order, tell } = await working();
    const idWith = async (requestedCompletionDate: string) => {
      const shown = {
        state: 'pending',
        requestedCompletionDate,
        productOrderCharacteristic: [{ name: 'costEstimation', value: '90' }],
      };
      return (await tell('InformationRequired', shown, { fieldPath: 'accept=name/costEstimation' })).requiredAction[0]
        .id;
    };
    const requiredActionId = await idWith('2027-04-01T08:00:00Z');
    expect(await idWith('2027-04-01T08:00:00.000Z')).toBe(requiredActionId);
    expect(await idWith('2027-05-03T08:00:00Z')).not.toBe(requiredActionId);
    const accept = { productOrder: { id: order.id }, kind: 'accept', requiredActionId };
    expect((await gateway.call('POST', `${API}/changeProductOrder`, accept)).status).toBe(409);
  });

  it("name an item by the CRM's id", async () => {
    const { order, tell } = await working();
    const resourcePath = `productOrderingManagement/v1/productOrder/${order.providerOrder.id}/orderItem/1/product/place`;
    const { requiredAction } = await tell(
      'InformationRequired',
      { state: 'pending' },
      { fieldPath: 'invalid=id', resourcePath },
    );
    expect(requiredAction[0].fields).toEqual([{ name: 'productOrderItem.product.place.id', itemId: 'line' }]);
  });

  it.each([
    ['accept=name/costEstimation', 'costEstimate'],
    ['accept=requestedCompletionDate', 'appointment'],
  ])('are not mistaken for a failed visit whose code lingers (%s)', async (fieldPath, kind) => {
    const { tell } = await working();
    const shown = { state: 'pending', additionalState: { '@type': 'RTN', code: '2003' } };
    await tell('StateChange', shown);
    await tell('InformationRequired', shown, { fieldPath });
    const { requiredAction } = await tell('StateChange', shown);
    expect(requiredAction).toMatchObject([{ kind, answers: expect.arrayContaining(['accept']) }]);
  });

  it.each(['', 'sparse-events'])(
    'include a second failed visit that only a state change tells of (%s)',
    async (variant) => {
      const order = await play(`second-failed-visit ${variant}`, asks('appointment'));
      await answered(order, 'book a new visit');
      await gateway.until(order, { ...asks('appointment'), stateReason: [{ code: '2012' }] });
      await gateway.until(await gateway.change(order.id, 'reschedule', { appointment: { id: '55507777' } }), 'done');
      const appointment = { id: '55507777' };
      await gateway.until(order, { state: 'completed', productOrderItem: [{ appointment }, { appointment }] });
    },
  );

  it('leave on the order only what an answer gave to OPL', async () => {
    const order = await play('failed-visit', asks('appointment'));
    const task = await gateway.change(order.id, 'reschedule', {
      appointment: { id: '55508888' },
      requestedCompletionDate: '2027-09-01T08:00:00Z',
      relatedParty: [{ role: 'customer', name: 'Ktoś Inny', phone: '+48600700800' }],
      providerOptions: { description: 'Wejście od podwórza', documents: ['8800999'] },
    });
    await gateway.until(task, 'done');
    const { relatedParty, requestedCompletionDate } = order;
    expect(await gateway.until(order, 'completed')).toMatchObject({
      relatedParty,
      requestedCompletionDate,
      description: 'Wejście od podwórza',
      providerDocument: [{ id: '8800999' }],
    });
  });
});
