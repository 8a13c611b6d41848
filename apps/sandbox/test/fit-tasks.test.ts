import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { contact, item, reference, startBuyer, type Buyer } from './fit-buyer.js';

let buyer: Buyer;
beforeAll(async () => {
  buyer = await startBuyer();
});
afterAll(() => buyer.close());

const LATER = '2027-05-04T12:00:00+02:00';
const reschedule = { category: ['reschedule'], requestedCompletionDate: LATER };
const close = { category: ['close'], closeMessage: { code: '0015' } };
const respond = (info: object) => ({
  category: ['respondProviderChange'],
  providerChangeInfo: { '@type': 'ProviderChangeInfo', ...info },
});
const rejected = (code: string) => ({ state: 'rejected', stateChangeMessage: [{ code }] });
const current = async (id: string) => (await buyer.call('GET', `/productOrder/${id}`)).body;

/** An order that has reached this state, and that the seller will leave alone until the test does something. */
async function orderIn(state: string, story: string) {
  const id = await buyer.place(story);
  await buyer.reaches(id, state);
  await expect.poll(() => buyer.seller.idle()).toBe(true);
  return id;
}

describe('cancelling a FIT order', () => {
  it('is assessed and granted, and the task can be found again', async () => {
    const id = await orderIn('inProgress', 'slow');
    const task = await buyer.outcome(buyer.cancel(id, { id: 'c-1', externalId: reference('c-1') }));
    expect(buyer.states(task.id)).toEqual(['inProgress', 'done']);
    expect(buyer.events(task.id)[0]!.path).toBe('/webhooks/fit/listener/cancelProductOrderStateChangeEvent');
    expect(buyer.states(id).slice(2)).toEqual(['assessingCancellation', 'cancelled']);
    expect((await current(id)).orderIsChargingRelevant).toBe(true);
    expect((await buyer.call('GET', `/cancelProductOrder/${task.id}`)).body).toEqual(task);
    expect((await buyer.call('GET', '/cancelProductOrder?externalId.id=c-1')).body).toEqual([task]);
    expect((await buyer.call('GET', '/inflightChangeProductOrder?externalId.id=c-1')).body).toEqual([]);
  });

  it('can be refused, and the order goes on', async () => {
    const id = await orderIn('inProgress', 'cancel-refused');
    expect(await buyer.outcome(buyer.cancel(id))).toMatchObject(rejected('9209'));
    buyer.seller.advance(id);
    await buyer.reaches(id, 'closed');
    expect(buyer.states(id).slice(2)).toEqual(['assessingCancellation', 'inProgress', 'completed', 'closed']);
  });

  it('can lose the race against completion', async () => {
    const id = await orderIn('inProgress', 'cancel-race');
    expect(await buyer.outcome(buyer.cancel(id))).toMatchObject(rejected('9203'));
    await expect.poll(() => buyer.states(id).slice(2)).toEqual(['completed', 'closed']);
  });
});

describe.each([
  ['cancellation', (id: string) => buyer.cancel(id)],
  ['change', (id: string) => buyer.change(id, reschedule)],
])('a FIT %s', (_, send) => {
  it('is rejected while the order is only acknowledged', async () => {
    expect(await buyer.outcome(send(await buyer.place('slow-acceptance')))).toMatchObject(rejected('9201'));
  });

  it('is rejected after the point of no return', async () => {
    const id = await buyer.place('point-of-no-return');
    await buyer.hears(id, 'ProductOrderMilestoneEvent');
    expect(await buyer.outcome(send(id))).toMatchObject(rejected('1087'));
  });

  it('is refused for an unknown order', async () => {
    expect(await send('nobody')).toMatchObject({ status: 400, body: { message: expect.stringContaining('nobody') } });
  });
});

it('takes no second FIT change while one is open, but lets a cancellation take over from it', async () => {
  const id = await orderIn('inProgress', 'slow-change');
  const change = buyer.change(id, reschedule);
  await change;
  expect(await buyer.outcome(buyer.change(id, reschedule))).toMatchObject(rejected('9202'));
  expect(await buyer.outcome(buyer.cancel(id))).toMatchObject({ state: 'done' });
  expect(await buyer.outcome(change)).toMatchObject(rejected('9210'));
});

describe('changing a FIT order in flight', () => {
  it.each([
    ['category', { category: 'reschedule' }],
    ['requestPostedDate', { ...reschedule, requestPostedDate: undefined }],
    ['requestedCompletionDate', { category: ['reschedule'] }],
    ['productOrderItem', { category: ['amend'] }],
    ['note', { category: ['add'], note: [] }],
    ['closeMessage', { category: ['close'] }],
    ['approval', respond({})],
    ['responseMessage', respond({ approval: false })],
    ['responseReason', respond({ approval: false, responseReason: [{ code: 'KVE' }] })],
  ])('needs a valid %s', async (cause, fields) => {
    expect(await buyer.change('1', fields)).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining(cause) },
    });
  });

  it('moves the date and adds an option in one task', async () => {
    const id = await orderIn('inProgress', 'slow');
    const productOrderItem = [item('2', 'add', 'Bereitstellung Komfort')];
    const both = { ...reschedule, category: ['reschedule', 'amend'], productOrderItem };
    const task = await buyer.outcome(buyer.change(id, both));
    expect(buyer.events(task.id)[0]!.path).toBe('/webhooks/fit/listener/inflightChangeProductOrderStateChangeEvent');
    expect(await current(id)).toMatchObject({
      expectedCompletionDate: LATER,
      productOrderItem: [{ action: 'add' }, { id: '2', product: { id: expect.any(String) } }],
    });
    expect((await buyer.call('GET', `/inflightChangeProductOrder?entity.id=${id}`)).body).toEqual([task]);
    expect(buyer.seller.ledger().find((entry) => entry.id === id)!.tasks).toEqual([
      { id: task.id, kind: 'reschedule,amend', state: 'done' },
    ]);
  });

  it.each([
    ['the seller will not have it', 'change-rejected', reschedule, '9208'],
    ['it alters an unknown item', 'slow', { category: ['amend'], productOrderItem: [item('7', 'modify')] }, '9207'],
    ['it closes an unfinished order', 'slow', close, '9204'],
    ['it answers a provider change that nobody asked about', 'slow', respond({ approval: true }), '9205'],
  ])('leaves the order alone when %s', async (_, story, change, code) => {
    const id = await orderIn('inProgress', story);
    const before = await current(id);
    expect(await buyer.outcome(buyer.change(id, change))).toMatchObject(rejected(code));
    expect(await current(id)).toEqual(before);
  });

  it.each([
    ['failed-visit', 'requestedCompletionDate', reschedule],
    ['missing-information', 'relatedParty', { category: ['add'], relatedParty: [contact('installationContact')] }],
    [
      'invalid-information',
      'additionalOrderInformation.hardwareIdValue',
      { category: ['add'], additionalOrderInformation: { hardwareIdValue: 'ONT1' } },
    ],
  ])('answers the question in %s', async (story, field, answer) => {
    const id = await buyer.place(story);
    expect((await buyer.hears(id, 'ProductOrderInformationRequiredEvent')).fieldPath).toContainEqual({ path: field });
    expect((await buyer.outcome(buyer.change(id, answer))).state).toBe('done');
    await buyer.reaches(id, 'closed');
    expect(buyer.states(id).slice(2)).toEqual(['pending', 'inProgress', 'completed', 'closed']);
  });

  it('keeps waiting for a new date when only a note comes', async () => {
    const id = await orderIn('pending', 'failed-visit');
    const note = [{ '@type': 'InstallationInstruction', text: 'Hintereingang' }];
    await buyer.outcome(buyer.change(id, { category: ['add'], note }));
    expect(await current(id)).toMatchObject({ state: 'pending', stateChangeMessage: [{ code: '6000' }], note });
  });

  it('closes a completed order', async () => {
    const id = await orderIn('completed', 'await-close');
    expect((await buyer.outcome(buyer.change(id, close))).state).toBe('done');
    expect(await current(id)).toMatchObject({ state: 'closed', stateChangeMessage: [{ code: '0015' }] });
  });
});

describe('a FIT customer who leaves', () => {
  async function leaving() {
    const productId = (await current(await orderIn('closed', ''))).productOrderItem[0].product.id;
    return { productId, id: buyer.seller.leave!().orderId };
  }

  it("is announced as a termination with no reference of the buyer's, and goes once approved", async () => {
    const { id, productId } = await leaving();
    const { productOrder } = (await buyer.hears(id, 'ProductOrderCreateEvent')).event;
    expect(productOrder).toMatchObject({
      category: 'termination',
      productOrderItem: [{ action: 'delete', product: { id: productId } }],
    });
    expect(productOrder).not.toHaveProperty('externalId');
    await buyer.reaches(id, 'pending');
    expect(await buyer.outcome(buyer.cancel(id))).toMatchObject(rejected('9206'));
    await buyer.change(id, respond({ approval: true }));
    expect((await buyer.reaches(id, 'closed')).providerChangeInfo.approval).toBe(true);
    expect(() => buyer.seller.leave!(productId)).toThrow('no active line');
  });

  it('stays when the buyer refuses', async () => {
    const { id, productId } = await leaving();
    expect(() => buyer.seller.leave!(productId)).toThrow(id);
    await buyer.reaches(id, 'pending');
    await buyer.change(id, respond({ approval: false, responseMessage: { code: 'KVE', text: 'Falsche ID' } }));
    expect(await buyer.reaches(id, 'rejected')).toMatchObject(rejected('0041'));
    expect(buyer.seller.leave!(productId).orderId).not.toBe(id);
  });

  it('goes when the buyer never answers', async () => {
    const { id } = await leaving();
    await buyer.reaches(id, 'pending');
    buyer.seller.advance(id);
    await expect.poll(() => buyer.states(id).at(-1)).toBe('closed');
  });
});
