import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { at, contact, contract, DATE, item, located, order, reference, startBuyer, type Buyer } from './fit-buyer.js';

let buyer: Buyer;
beforeAll(async () => {
  buyer = await startBuyer();
});
afterAll(() => buyer.close());

const place = (category: string, ...productOrderItem: object[]) => buyer.place('', { category, productOrderItem });
const products = async (id: string, state = 'closed') =>
  (await buyer.reaches(id, state)).productOrderItem.map((each: any) => each.product);
const installedLine = async () => (await products(await buyer.place()))[0];
const rejection = async (id: string) => (await buyer.reaches(id, 'rejected')).stateChangeMessage[0].code;
const nameplate = { ...contact('locationAContact'), partyOrPartyRole: { '@type': 'Individual', familyName: 'Roth' } };

describe("the FIT seller's API", () => {
  it('needs a live token with the right scope', async () => {
    const replies = [
      await buyer.call('GET', '/productOrder', undefined, 'made-up'),
      await buyer.call('GET', '/productOrder', undefined, await buyer.token('write')),
      await buyer.call('POST', '/productOrder', order(), await buyer.token('read')),
    ];
    expect(replies.map(({ status }) => status)).toEqual([401, 403, 403]);
  });

  it('offers no PATCH or DELETE, and says when an order is unknown', async () => {
    expect((await buyer.call('PATCH', '/productOrder/1', {})).status).toBe(405);
    expect((await buyer.call('DELETE', '/productOrder/1')).status).toBe(405);
    expect((await buyer.call('GET', '/productOrder/1')).status).toBe(404);
  });

  it.each([
    ['@type', { '@type': undefined }],
    ['category', { category: 'providerChange' }],
    ['state', { state: 'acknowledged' }],
    ['orderPostedDate', { orderPostedDate: '2027-03-01T09:00:00' }],
    ['requestedCompletionDate', { requestedCompletionDate: undefined }],
    ['externalId', { externalId: [] }],
    ['buyerServiceContract', { agreement: [] }],
    ['locationAContact', { relatedParty: [contact('orderManagementBuyerContact')] }],
    ['orderManagementBuyerContact', { relatedParty: [contact('locationAContact')] }],
    ['locationA', { productOrderItem: [item('1', 'add', 'FTTH 300000')] }],
    ['productOffering.name', { productOrderItem: [item('1', 'add', undefined, located)] }],
    ['product.id', { category: 'termination', productOrderItem: [item('1', 'delete')] }],
    ['phone', { relatedParty: [nameplate, contact('orderManagementBuyerContact')] }],
    ['"name"', { relatedParty: [{ ...nameplate, partyOrPartyRole: { '@type': 'Individual', name: 'Roth' } }] }],
    ['streetType', { productOrderItem: [item('1', 'add', 'FTTH 300000', at({ streetType: 'Allee' }))] }],
    ['productOrder', { productOrderRelationship: [{ '@type': 'ProductOrderRelationship', id: '1' }] }],
    ['outside the network', { description: '[sandbox:refuse]' }],
    ['failed-visit', { description: '[sandbox:no-such-story]' }],
  ])('refuses a bad order with a 400 that names %s', async (cause, fields) => {
    const before = buyer.seller.ledger().length;
    expect(await buyer.call('POST', '/productOrder', order(fields))).toMatchObject({
      status: 400,
      body: { '@type': 'Error', message: expect.stringContaining(cause) },
    });
    expect(buyer.seller.ledger()).toHaveLength(before);
  });

  it('takes an agreement by reference, and a customer whom the installation contact speaks for', async () => {
    const id = await buyer.place('', {
      agreement: [{ '@type': 'AgreementRef', id: 'A-1' }, contract('700022')],
      relatedParty: [nameplate, contact('installationContact'), contact('orderManagementBuyerContact')],
    });
    expect((await buyer.reaches(id, 'accepted', 'rejected')).state).toBe('accepted');
  });

  it('makes two orders of the same reference, and lists them a page at a time', async () => {
    await buyer.place();
    await buyer.place('', { externalId: reference('twice') });
    const second = await buyer.place('', { externalId: reference('twice') });
    const { headers, body } = await buyer.call('GET', '/productOrder?externalId.id=twice&offset=1&limit=5');
    expect(body).toMatchObject([{ id: second }]);
    expect([headers.get('x-total-count'), headers.get('x-result-count')]).toEqual(['2', '1']);
    expect((await buyer.call('GET', '/productOrder?limit=-1')).status).toBe(400);
  });

  it('can lag behind, or ignore the filter', async () => {
    onTestFinished(() => buyer.seller.setFaults({}));
    await buyer.place('', { externalId: reference('fresh') });
    buyer.seller.setFaults({ lookupLagMs: 600_000 });
    expect((await buyer.call('GET', '/productOrder?externalId.id=fresh')).body).toEqual([]);
    buyer.seller.setFaults({ ignoreFilter: true });
    expect((await buyer.call('GET', '/productOrder?externalId.id=none&limit=1')).body).toHaveLength(1);
  });
});

describe('a new FIT line', () => {
  it("is delivered with its ids and the seller's contact, each event going to its own listener", async () => {
    const id = await buyer.place();
    const closed = await buyer.reaches(id, 'closed');
    expect(buyer.states(id)).toEqual(['accepted', 'inProgress', 'completed', 'closed']);
    expect(closed).toMatchObject({
      expectedCompletionDate: DATE,
      productOrderItem: [{ product: { id: expect.any(String), accessLineId: expect.any(String), startDate: DATE } }],
      productOrderMilestone: [{ name: 'pointOfNoReturn', milestoneMessage: [{ code: '1087' }] }],
      relatedParty: [{}, {}, { role: 'orderManagementSupplierContact' }],
    });
    expect((await buyer.call('GET', `/productOrder/${id}`)).body).toEqual(closed);

    const events = buyer.events(id);
    expect([...new Set(events.map(({ path }) => path))]).toEqual(
      ['Create', 'StateChange', 'AttributeValueChange', 'Milestone'].map(
        (name) => `/webhooks/fit/listener/productOrder${name}Event`,
      ),
    );
    expect(events.find(({ body }) => body.fieldPath)!.body.fieldPath).toEqual([{ path: '/relatedParty' }]);
    expect(events[0]!.authorization).toBe(`Bearer ${buyer.env.FIT_WEBHOOK_SECRET}`);
    const times: string[] = events.map(({ body }) => body.eventTime);
    expect(times.filter((time) => !/\+0[12]:00$/.test(time))).toHaveLength(1);
    const wallClock = times.map((time) => time.slice(0, 23));
    expect(wallClock).toEqual([...new Set(wallClock)].sort());
  });

  it.each([
    ['reject', ['rejected']],
    ['fail', ['accepted', 'inProgress', 'failed']],
    ['seller-cancels', ['accepted', 'inProgress', 'cancelled']],
    ['failed-visit-timeout', ['accepted', 'inProgress', 'pending', 'cancelled']],
    ['held', ['accepted', 'inProgress', 'held', 'inProgress', 'completed', 'closed']],
    ['ready-for-activation', ['accepted', 'inProgress', 'readyForActivation']],
  ])('plays the story %s', async (story, states) => {
    const id = await buyer.place(story);
    await expect.poll(() => buyer.states(id)).toEqual(states);
    expect(buyer.seller.ledger().find((entry) => entry.id === id)).toMatchObject({ state: states.at(-1), final: true });
  });

  it('is rejected with another offering and a date to try again', async () => {
    expect(await buyer.reaches(await buyer.place('reject'), 'rejected')).toMatchObject({
      earliestOrderRetry: '2027-05-06T12:00:00.000+02:00',
      productOrderItem: [{ alternateProductOffering: { name: 'FTTH 250000' } }],
    });
  });

  it('comes a week late after a jeopardy alert', async () => {
    const id = await buyer.place('jeopardy');
    const { event } = await buyer.hears(id, 'ProductOrderJeopardyAlertEvent');
    expect(event.productOrder.productOrderJeopardyAlert).toMatchObject([{ name: 'delay', jeopardyAlertMessage: [{}] }]);
    expect((await buyer.reaches(id, 'closed')).expectedCompletionDate).toBe('2027-04-13T12:00:00.000+02:00');
  });

  it("can gain an item of the seller's and lose an option", async () => {
    const productOrderItem = [item('1', 'add', 'FTTH 300000', located), item('2', 'add', 'Bereitstellung Komfort')];
    const closed = await buyer.reaches(await buyer.place('extra-item', { productOrderItem }), 'closed');
    expect(closed.productOrderItem.map((each: any) => each.state)).toEqual([undefined, 'cancelled', undefined]);
  });

  it.each([
    ['an unknown offering', '9002', { productOrderItem: [item('1', 'add', 'FTTH 7', located)] }],
    ["another buyer's contract", '9005', { agreement: [contract('1')] }],
    ['an option with no line', '9006', { productOrderItem: [item('1', 'add', 'Expressentstörung', located)] }],
  ])('is rejected for %s', async (_, code, fields) => {
    expect(await rejection(await buyer.place('', fields))).toBe(code);
  });

  it('is activated by a follow-up order when it was only built', async () => {
    const first = await buyer.place('ready-for-activation');
    const [{ id, accessLineId }] = await products(first, 'readyForActivation');
    expect(() => buyer.seller.leave!(id)).toThrow('no active line');
    const productOrder = [{ '@type': 'ProductOrderRef', id: first }];
    const productOrderRelationship = [{ '@type': 'ProductOrderRelationship', productOrder }];
    expect(await products(await buyer.place('', { productOrderRelationship }))).toMatchObject([{ id, accessLineId }]);
    expect(await rejection(await buyer.place('', { productOrderRelationship }))).toBe('9007');
  });

  it('goes on after a restart, in the middle of a change', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'fit-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const before = await startBuyer(join(folder, 'state'));
    const id = await before.place('slow-change');
    await before.reaches(id, 'inProgress');
    const task = (await before.change(id, { category: ['reschedule'], requestedCompletionDate: DATE })).body;
    await before.reaches(task.id, 'inProgress');
    await before.close();

    const after = await startBuyer(join(folder, 'state'));
    onTestFinished(() => after.close());
    after.seller.advance(id);
    await after.reaches(task.id, 'done');
    after.seller.advance(id);
    expect((await after.reaches(id, 'closed')).id).toBe(id);
  });
});

describe('an installed FIT line', () => {
  it.each(['productChange', 'groupChange', 'groupMigration'])('keeps its ids through a %s', async (category) => {
    const { id, accessLineId } = await installedLine();
    const change = await place(category, item('1', 'modify', 'FTTH 500000', { accessLineId }));
    expect(await products(change)).toMatchObject([{ id, accessLineId }]);
  });

  it('keeps only its line id when a new product replaces the old', async () => {
    const { id, accessLineId } = await installedLine();
    const old = item('2', 'delete', undefined, { id });
    const [added] = await products(await place('productChange', item('1', 'add', 'FTTH 1000000'), old));
    expect(added.accessLineId).toBe(accessLineId);
    expect(await rejection(await place('termination', old))).toBe('9003');
    const ended = await place('termination', item('1', 'delete', undefined, { id: added.id }));
    expect(await products(ended)).toMatchObject([{ terminationDate: DATE }]);
  });

  it('takes an option, and gives it up once', async () => {
    const line = item('1', 'noChange', undefined, { id: (await installedLine()).id });
    const [, option] = await products(await place('productModification', line, item('2', 'add', 'Expressentstörung')));
    const removal = item('2', 'delete', undefined, { id: option.id });
    await buyer.reaches(await place('productModification', line, removal), 'closed');
    expect(await rejection(await place('productModification', line, removal))).toBe('9003');
  });

  it('takes one order at a time, and none after its termination', async () => {
    const ending = item('1', 'delete', undefined, { id: (await installedLine()).id });
    const first = await buyer.place('slow', { category: 'termination', productOrderItem: [ending], relatedParty: [] });
    await buyer.reaches(first, 'inProgress');
    expect(await rejection(await place('termination', ending))).toBe('9004');
    buyer.seller.advance(first);
    await buyer.reaches(first, 'closed');
    expect(await rejection(await place('termination', ending))).toBe('9003');
  });
});
