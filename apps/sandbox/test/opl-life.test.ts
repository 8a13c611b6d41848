import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as opl from './opl-buyer.js';

const { appointment, document, newLine, valuesOf } = opl;

let buyer: opl.Buyer;
beforeAll(async () => void (buyer = await opl.startBuyer()));
afterAll(() => buyer.close());

const PROCESSES: Record<string, (tags: string) => unknown> = {
  'new line': newLine,
  migration: opl.migration,
  'option change': async (tags) => opl.optionChange(tags, await buyer.install()),
  assistance: async (tags) => opl.assistance(tags, await buyer.install()),
  termination: async (tags) => opl.termination(tags, await buyer.install()),
};
const STATE = 'ProductOrderStateChangeNotification';
const QUESTION = 'ProductOrderInformationRequiredNotification';

const play = async (process: string, tags: string) => buyer.play(await PROCESSES[process]!(tags));
const types = (id: string) => buyer.eventsOf(id).map(({ eventType }) => eventType);
const rebooked = (current: any) => ({
  state: 'inprogress',
  orderItem: current.orderItem.map((item: any) => ({ ...item, appointment: appointment('502') })),
});

describe.each(Object.keys(PROCESSES))("OPL's %s", (process) => {
  it.each([
    ['', ['inprogress', 'completed']],
    ['reject', ['rejected']],
    ['fail', ['inprogress', 'failed']],
  ])('with the story "%s" goes through %j', async (tags, states) => {
    expect(buyer.states((await play(process, tags)).id)).toEqual(states);
  });
});

describe("what OPL's notifications show", () => {
  const shown = (id: string) => buyer.eventsOf(id).map(({ event }) => event.whProductOrder);

  it('is only ids and state with sparse-events', async () => {
    const { last } = await play('new line', 'sparse-events');
    expect(Object.keys(last).sort()).toEqual(['@type', 'externalId', 'id', 'state']);
  });

  it('has the product ids only after the completion with late-ids', async () => {
    const [, completion, late] = shown((await play('new line', 'late-ids')).id);
    expect([completion.state, completion.orderItem[0].product.id]).toEqual(['completed', undefined]);
    expect(late.orderItem[0].product.id).toEqual(expect.any(String));
  });

  it('tells of a replaced device in the completion alone', async () => {
    const { id, last } = await play('new line', 'replaced-device');
    expect(types(id)).toEqual([STATE, STATE]);
    expect(last.orderItem.slice(-2)).toMatchObject([
      { state: 'cancelled', productOffering: { id: 'ACCESS_TERMINAL' } },
      { state: 'completed', productOffering: { id: 'POE_INJECTOR' } },
    ]);
  });

  it('goes beyond the document with extra-attributes', async () => {
    const [first] = shown((await play('new line', 'extra-attributes')).id);
    expect(first).toMatchObject({ state: 'inprogress.scheduled', regionCode: 'MAZ-3' });
  });

  it('is a bare state change for a second failed visit', async () => {
    const { id } = await play('new line', 'second-failed-visit');
    await buyer.answer(id, rebooked);
    await expect.poll(() => types(id)).toEqual([STATE, QUESTION, STATE, STATE]);
    expect(shown(id).at(-1)).toMatchObject({ state: 'pending', additionalState: { code: '2012' } });
  });
});

describe.each(['new line', 'migration', 'option change', 'assistance'])("a failed visit in OPL's %s", (process) => {
  it('is resumed with a new appointment', async () => {
    const { id } = await play(process, 'failed-visit');
    expect(buyer.eventsOf(id)[1]).toMatchObject({
      eventType: QUESTION,
      resourcePath: `productOrderingManagement/v1/productOrder/${id}/additionalState`,
      fieldPath: 'accept=code',
      event: { whProductOrder: { state: 'pending', additionalState: { '@type': 'RTN', code: '2003' } } },
    });
    expect(await buyer.answer(id, rebooked)).toMatchObject({ status: 200, body: { state: 'inprogress' } });
    await buyer.settled();
    expect(buyer.states(id)).toEqual(['inprogress', 'pending', 'pending', 'completed']);
  });

  it('is given up, which only assistance announces', async () => {
    const { id } = await play(process, 'failed-visit');
    expect((await buyer.answer(id, () => ({ state: 'cancelled' }))).body.state).toBe('cancelled');
    await buyer.settled();
    expect(buyer.states(id).at(-1)).toBe(process === 'assistance' ? 'cancelled' : 'pending');
  });

  it('cancels the order when nobody answers', async () => {
    expect((await play(process, 'failed-visit-timeout')).last.state).toBe('cancelled');
  });
});

describe("OPL's questions", () => {
  it.each([
    ['inprogress', 'completed'],
    ['cancelled', 'cancelled'],
  ])('a cost estimate answered with %s ends %s', async (state, end) => {
    const { id, last } = await buyer.play(newLine('cost-estimate'));
    expect(buyer.eventsOf(id)[1].fieldPath).toBe('accept=name/costEstimation');
    expect(Number(valuesOf(last.productOrderCharacteristic).costEstimation)).toBeGreaterThan(0);
    expect((await buyer.answer(id, (current) => ({ ...current, state }))).status).toBe(200);
    await buyer.settled();
    expect(buyer.states(id).at(-1)).toBe(end);
  });

  it('a cost estimate lapses by itself or when advanced', async () => {
    expect((await buyer.play(newLine('cost-estimate-timeout'))).last.state).toBe('cancelled');
    const { id } = await buyer.play(newLine('cost-estimate'));
    buyer.opl.advance(id);
    await expect.poll(() => buyer.states(id).at(-1)).toBe('cancelled');
  });

  it('the ETag of the 202 is stale by then, and the 412 shows a revised estimate', async () => {
    const { etag, body } = await buyer.call('POST', '/productOrder', newLine('cost-estimate-revised'));
    await buyer.settled();
    const estimate = (order: any) => valuesOf(order.productOrderCharacteristic).costEstimation;
    const first = estimate(buyer.eventsOf(body.id)[1].event.whProductOrder);
    const stale = await buyer.call('PATCH', `/productOrder/${body.id}`, { state: 'inprogress' }, { 'if-match': etag });
    expect(stale).toMatchObject({ status: 412, body: { state: 'pending' } });
    expect(estimate(stale.body)).not.toBe(first);
    await expect.poll(() => types(body.id)).toEqual([STATE, QUESTION, STATE, QUESTION]);
  });

  it.each([
    ['pending-first', [STATE, STATE, QUESTION]],
    ['question-only', [STATE, QUESTION]],
  ])('with %s they come as %j', async (tag, expected) => {
    expect(types((await buyer.play(newLine(`failed-visit ${tag}`))).id)).toEqual(expected);
  });

  it.each(['missing', 'invalid'])('%s= is answered only by new information', async (operation) => {
    const { id } = await buyer.play(newLine(`${operation}-information`));
    expect(buyer.eventsOf(id)[1].fieldPath).toMatch(new RegExp(`^${operation}=`));
    expect((await buyer.answer(id, () => ({ state: 'inprogress' }))).status).toBe(422);
    await buyer.answer(id, ({ documents }) => ({ state: 'inprogress', documents: [...documents, document('802')] }));
    await expect.poll(() => buyer.states(id).at(-1)).toBe('completed');
  });

  it.each<[string, (current: any) => object, number, string]>([
    ['loses an item', (now) => ({ orderItem: rebooked(now).orderItem.slice(1) }), 422, 'item 1'],
    ['loses a document', (now) => ({ ...rebooked(now), documents: [document('802')] }), 422, 'document 801'],
    ['removes the documents', (now) => ({ ...rebooked(now), documents: null }), 422, 'document 801'],
    ['keeps the old appointment', () => ({ state: 'inprogress' }), 422, 'new appointment'],
    [
      'changes an action',
      (now) => ({ orderItem: now.orderItem.map((i: any) => ({ ...i, action: 'delete' })) }),
      400,
      'action',
    ],
    ['changes the order date', () => ({ orderDate: '2020-01-01T00:00:00Z' }), 400, 'orderDate'],
    ['completes the order', () => ({ state: 'completed' }), 400, 'state'],
  ])('a PATCH that %s is refused and changes nothing', async (_name, build, status, cause) => {
    const { id, last } = await buyer.play(newLine('failed-visit'));
    expect(await buyer.answer(id, build)).toMatchObject({ status, body: { message: expect.stringContaining(cause) } });
    expect((await buyer.answer(id, () => ({}))).body).toEqual(last);
  });

  it('a PATCH may name the base type that the order left out', async () => {
    const { id } = await buyer.play(newLine('cost-estimate'));
    expect((await buyer.answer(id, () => ({ '@baseType': 'ProductOrder', state: 'inprogress' }))).status).toBe(200);
  });

  it.each(['inprogress', 'pending'])('an estimate is no occasion to change the appointment (%s)', async (state) => {
    const { id } = await buyer.play(newLine('cost-estimate'));
    expect(await buyer.answer(id, (current) => ({ ...rebooked(current), state }))).toMatchObject({
      status: 422,
      body: { message: expect.stringContaining('appointment') },
    });
  });

  it('items may be repeated by id and appointment alone', async () => {
    const { id } = await buyer.play(newLine('failed-visit'));
    const orderItem = ['1', '2', '3'].map((each) => ({ id: each, appointment: appointment('502') }));
    const { body } = await buyer.answer(id, () => ({ state: 'inprogress', orderItem }));
    expect(body.orderItem[2]).toMatchObject({ action: 'add', appointment: { id: '502' } });
  });

  it('a PATCH needs If-Match, its own media type and a pending order', async () => {
    const { id } = await buyer.play(newLine('slow'));
    const patch = async (headers: object) => (await buyer.call('PATCH', `/productOrder/${id}`, {}, headers)).body.code;
    expect(await patch({})).toBe(25);
    expect(await patch({ 'if-match': 'x', 'content-type': 'application/json' })).toBe(26);
    expect(await buyer.answer(id, () => ({ description: 'x' }))).toMatchObject({ status: 422, body: { code: -1 } });
  });
});

describe('cancelling with OPL', () => {
  it.each([
    ['slow', { state: 'done', exitCode: '1', cancelReasonCode: '3001' }, 'cancelled'],
    ['cost-estimate', { state: 'done' }, 'cancelled'],
    ['cancel-refused', { state: 'failed', exitCode: '2' }, 'inprogress'],
    ['cancel-race', { state: 'failed', exitCode: '2' }, 'completed'],
    ['', { state: 'failed', exitCode: '2' }, 'completed'],
    ['cancel-terse', { state: 'done' }, 'cancelled'],
  ])('an order with the story "%s" gives the task %j and is %s', async (tag, result, state) => {
    const { id } = await buyer.play(newLine(tag));
    const task = await buyer.cancel(id);
    expect(task).toMatchObject({ status: 202, body: { state: 'acknowledged' } });
    await buyer.settled();
    const told = buyer.events
      .map(({ event }) => event.cancelProductOrderTask)
      .find((each) => each?.id === task.body.id);
    expect(told).toMatchObject(result);
    expect(told.productOrder?.id).toBe(tag === 'cancel-terse' ? undefined : id);
    expect(buyer.states(id).at(-1)).toBe(state);
  });

  it.each([
    ['table', 'Pilne', 'Product'],
    ['sample', { text: 'Pilne' }, 'WHProductOrder'],
  ])('takes a task in the form of its %s', async (_name, note, type) => {
    const { id } = await buyer.play(newLine('slow'));
    expect((await buyer.cancel(id, { note, productOrder: { id, '@referredType': type } })).status).toBe(202);
  });

  it.each([
    [{ cancelReasonCode: '3006' }, 24],
    [{ description: 'x'.repeat(51) }, 24],
    [{ description: undefined }, 23],
    [{ note: { text: 'x'.repeat(51) } }, 24],
    [{}, 60],
  ])('refuses %j on an unknown order with code %i', async (fields, code) => {
    expect((await buyer.cancel('1', fields)).body.code).toBe(code);
  });
});

describe('what OPL does unasked', () => {
  it('cancels an item and adds another, and reports just those two', async () => {
    const body = newLine('extra-item');
    body.orderItem.push(opl.item('4', 'add', 'ACCESS_TERMINAL'));
    const { id, last } = await buyer.play(body);
    expect(buyer.eventsOf(id)[1].event.whProductOrder.orderItem).toMatchObject([
      { id: '4', state: 'cancelled' },
      { id: '5', state: 'inprogress', productOffering: { id: 'POE_INJECTOR' } },
    ]);
    expect(last.orderItem.map((item: any) => 'id' in item.product)).toEqual([true, true, true, false, true]);
  });

  it("adds an ONT and turns off the CPE's own", async () => {
    const [, , cpe, ont] = (await buyer.play(newLine('extra-ont'))).last.orderItem;
    expect(valuesOf(cpe.product.characteristic).accessTerminal).toBe('false');
    expect(ont).toMatchObject({ state: 'completed', productOffering: { id: 'ACCESS_TERMINAL' } });
  });

  it('holds an order, with rising event times', async () => {
    const { id } = await buyer.play(newLine('held'));
    expect(buyer.states(id)).toEqual(['inprogress', 'held', 'inprogress', 'completed']);
    const times = buyer.eventsOf(id).map(({ eventTime }) => eventTime);
    expect(times).toEqual([...new Set(times)].sort());
  });

  it('rejects with an RTN', async () => {
    const { last } = await buyer.play(newLine('reject-after-visit'));
    expect(last).toMatchObject({ state: 'rejected', additionalState: { '@type': 'RTN', code: '2005' } });
  });

  it('misspells as its document does', async () => {
    const { id } = await buyer.play(newLine('misspelt cost-estimate question-only extra-ont'));
    await buyer.answer(id, () => ({ state: 'inprogress' }));
    await buyer.settled();
    expect(buyer.states(id)[0]).toBe('inProgress');
    expect(types(id)).toEqual([
      `${STATE} `,
      'ProductOrderInformationRequired',
      'ProductOrderAttributeValueChangeNotifcation',
      'OrderStateChangeNotification',
    ]);
  });
});
