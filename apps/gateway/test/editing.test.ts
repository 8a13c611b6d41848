import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { API, ownWarnings, useHarness } from './support/harness.js';

const gateway = useHarness();
const path = ({ id }: { id: string }) => `${API}/productOrder/${id}`;
const patch = (order: { id: string }, body: unknown, headers = {}) => {
  const type = Array.isArray(body) ? 'application/json-patch+json' : 'application/merge-patch+json';
  return gateway.call('PATCH', path(order), body, { as: 'crm', headers: { 'Content-Type': type, ...headers } });
};
const steer = (how: string) => gateway.call('POST', `/gateway/v1/providers/opl/${how}`);

describe('before an order has left', () => {
  beforeAll(() => steer('pause'));
  afterAll(() => steer('resume'));

  it('takes a merge patch and a JSON Patch, and the provider gets the result', async () => {
    const order = await gateway.place(gateway.example('opl'));
    expect((await patch(order, { requestedCompletionDate: '2027-07-01', note: null })).body).not.toHaveProperty('note');
    const { body } = await patch(order, [
      { op: 'test', path: '/state', value: 'acknowledged' },
      { op: 'replace', path: '/relatedParty/0/phone', value: '22 765 43 21' },
      {
        op: 'replace',
        path: '/productOrderItem/product/productCharacteristic/0/value?productOrderItem.id=data',
        value: '300M/50M',
      },
    ]);
    expect([body.requestedCompletionDate, ownWarnings(body)]).toEqual(['2027-07-01T10:00:00.000Z', []]);

    await steer('resume');
    const [{ body: wire }] = gateway.copies(await gateway.until(order, 'completed'));
    await steer('pause');
    expect(wire.relatedParty[0]).toEqual(expect.objectContaining({ number: '+48227654321' }));
    expect([wire.relatedParty[0].id, wire.note, wire.orderItem[1].product.characteristic[0].value]).toEqual([
      undefined,
      undefined,
      '300M/50M',
    ]);
  });

  it('is checked again by the provider’s rules, and left as it was when they refuse', async () => {
    const order = await gateway.place(gateway.example('opl'));
    const { body } = await patch(order, [{ op: 'remove', path: '/relatedParty/0/phone' }]);
    expect(body).toMatchObject({ status: '400', details: [{ path: '/relatedParty/0/phone' }] });
    expect(await gateway.order(order.id)).toEqual(order);
  });

  it('lets one of two patches with the same ETag win', async () => {
    const order = await gateway.place(gateway.example('opl'));
    const etag = (await gateway.call('GET', path(order))).headers.get('ETag')!;
    const replies = await Promise.all(
      ['one', 'two'].map((description) => patch(order, { description }, { 'If-Match': etag })),
    );

    expect(replies.map(({ status }) => status).sort()).toEqual([200, 412]);
    const winner = replies.find(({ status }) => status === 200)!;
    expect((await gateway.call('GET', path(order))).headers.get('ETag')).toBe(winner.headers.get('ETag'));
  });

  it.each([
    [{ state: 'cancelled' }, '/state', 'cancelProductOrder'],
    [{ provider: 'fit' }, '/provider', 'cannot be patched'],
    [{ productOrderItem: null }, '/productOrderItem', 'at least one'],
    [[{ op: 'shout', path: '/description' }], '/0/op', 'one of'],
    [[{ op: 'replace', path: '/nothing/here', value: 1 }], '/0/path', 'no place'],
    [[{ op: 'add', path: '/__proto__/x', value: 1 }], '/0/path', 'JSON Pointer'],
    [[{ op: 'move', from: '/note', path: '/note/0' }], '/0/path', 'itself'],
    ['"text"', '', 'merge patch'],
  ])('refuses %j', async (body, at, words) => {
    const reply = await patch(await gateway.place(gateway.example('opl')), body);
    expect(reply.body).toMatchObject({
      status: '400',
      details: [{ path: at, message: expect.stringContaining(words) }],
    });
  });

  it('cannot be deleted', async () => {
    expect((await gateway.call('DELETE', path(await gateway.place(gateway.example('opl'))))).body).toMatchObject({
      status: '409',
      code: 'notFinished',
    });
  });
});

describe('after an order has left', () => {
  const left = async (provider: string) =>
    gateway.until(await gateway.place(gateway.example(provider, 'slow')), 'inProgress');

  it('changes what is ours alone', async () => {
    const order = await left('fit');
    expect((await patch(order, { externalId: 'RENAMED', category: 'retail' })).body).toMatchObject({
      externalId: 'RENAMED',
      category: 'retail',
    });
    expect(await gateway.get(`${API}/productOrder?externalId=RENAMED`)).toMatchObject([
      { id: order.id, state: 'inProgress' },
    ]);
  });

  it.each([
    ['fit', { requestedCompletionDate: '2027-08-02' }, '"reschedule"'],
    ['united-way', { note: [{ text: 'Sonnez deux fois' }] }, 'cancelProductOrder'],
  ])('names the task to use at %s', async (provider, edit, task) => {
    const { body } = await patch(await left(provider), edit);
    expect(body).toMatchObject({ status: '409', message: expect.stringContaining(task) });
  });
});
