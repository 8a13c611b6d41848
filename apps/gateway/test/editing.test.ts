import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { stateNotification } from '../../../libs/providers/test/opl/fixtures.js';
import { API, ownHarness, useHarness } from './support/harness.js';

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
    expect(body).toMatchObject({ requestedCompletionDate: '2027-07-01T10:00:00.000Z', warning: [] });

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
    ['fit', '"reschedule"'],
    ['united-way', 'cancelProductOrder'],
  ])('names the task to use at %s', async (provider, task) => {
    const { body } = await patch(await left(provider), { requestedCompletionDate: '2027-08-02' });
    expect(body).toMatchObject({ status: '409', message: expect.stringContaining(task) });
  });
});

it('erases a finished order’s personal data everywhere, also from a notification that comes later', async () => {
  const order = gateway.example('opl');
  order.relatedParty[0].familyName = 'Zapomniana';
  const post = () => gateway.call('POST', `${API}/productOrder`, order, { headers: { 'Idempotency-Key': 'erase-me' } });
  const done = await gateway.until((await post()).body, 'completed');
  await expect.poll(() => gateway.simulator('opl').idle()).toBe(true);
  await expect.poll(() => gateway.get('/gateway/v1/notifications?status=received')).toEqual([]);
  const tables = await gateway.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
  const holding = async () => {
    const found = [];
    for (const { tablename } of tables) {
      const condition = `t::text ILIKE '%zapomniana%' OR t::text LIKE '%${Buffer.from('Zapomniana').toString('hex')}%'`;
      if ((await gateway.sql(`SELECT FROM ${tablename} t WHERE ${condition}`)).length > 0) found.push(tablename);
    }
    return found;
  };
  expect(await holding()).toEqual(expect.arrayContaining(['product_order', 'order_event', 'timeline_entry']));

  expect((await gateway.call('DELETE', path(done), undefined, { as: 'crm' })).status).toBe(403);
  expect((await gateway.call('DELETE', path(done))).status).toBe(204);
  await gateway.notify('opl', {
    ...stateNotification(done.providerOrder.id, done.id, 'completed', done.completionDate),
    name: 'Zapomniana',
  });

  await expect.poll(holding).toEqual([]);
  expect((await gateway.call('GET', path(done))).status).toBe(404);
  expect((await post()).body).toMatchObject({ status: '409', code: 'orderDeleted' });
});

it('erases raw messages after the retention period, and keeps what happened', async () => {
  const keeping = await ownHarness({ env: { RETENTION_DAYS: '30' } });
  const [old, recent] = await Promise.all(
    [1, 2].map(async () => keeping.until(await keeping.place(keeping.example('opl')), 'completed')),
  );
  await keeping.sql(`UPDATE timeline_entry SET at = at - interval '31 days' WHERE order_id = $1`, [old.id]);
  await keeping.sql(`UPDATE notification SET received_at = received_at - interval '31 days' WHERE order_id = $1`, [
    old.id,
  ]);
  const raw = async ({ id }: any) =>
    (await keeping.timeline(id)).filter(({ kind }) => kind !== 'event').map(({ detail }) => detail !== undefined);

  await expect.poll(async () => new Set(await raw(old))).toEqual(new Set([false]));
  expect(new Set(await raw(recent))).toEqual(new Set([true]));
});
