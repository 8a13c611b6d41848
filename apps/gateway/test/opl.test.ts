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
  await expect
    .poll(() => gateway.get(`/tmf-api/productInventory/v4/product/${PRODUCT_ID}`))
    .toMatchObject({ status: 'terminated' });
});
