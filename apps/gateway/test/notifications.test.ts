import pg from 'pg';
import { beforeAll, describe, expect, it } from 'vitest';
import { stateNotification } from '../../../libs/adapter-opl/test/fixtures.js';
import { ownHarness, useHarness } from './support/harness.js';

const gateway = useHarness({ env: { OPL_WEBHOOK_SECRET: 'new-secret, old-secret' } });
const notifications = (query: string) => gateway.get(`/gateway/v1/notifications?${query}`);
const time = (minute: number) => new Date(Date.UTC(2026, 2, 1, 8, minute)).toISOString();

// The tests speak for OPL themselves.
beforeAll(() => gateway.simulator('opl').setFaults({ dropWebhooks: 1 }));

async function confirmed() {
  const order = await gateway.until(await gateway.place(gateway.example('opl')), {
    providerOrder: { submission: 'confirmed' },
  });
  return {
    order,
    says: (state: any, minute: number): any => stateNotification(order.providerOrder.id, order.id, state, time(minute)),
  };
}

describe('the webhook secret', () => {
  const post = (path: string, authorization?: string) =>
    gateway.call('POST', `/webhooks/${path}`, {}, { as: null, headers: authorization ? { authorization } : {} });

  it.each([
    ['opl', 'Bearer new-secret'],
    ['opl', 'bearer old-secret'],
    ['opl/listener/anyEvent', `Basic ${btoa('anyone:new-secret')}`],
    ['opl/new-secret', undefined],
    ['opl/old-secret/listener/anyEvent', undefined],
  ])('is taken at %s with %s', async (path, authorization) => {
    expect((await post(path, authorization)).status).toBe(204);
  });

  it.each([
    ['opl', undefined, 401],
    ['opl', 'Bearer operator-key', 401],
    ['opl/guess', undefined, 401],
    ['fit', 'Bearer new-secret', 401],
    ['nobody/new-secret', undefined, 404],
    ['opl/new-secret/elsewhere', undefined, 404],
  ])('is refused at %s with %s, and not echoed', async (path, authorization, status) => {
    const reply = await post(path, authorization);
    expect(reply.status).toBe(status);
    expect(JSON.stringify([reply.body, gateway.logs])).not.toContain('new-secret');
  });
});

it('is stored byte for byte before the answer, and once however often it comes', async () => {
  const { order, says } = await confirmed();
  const bytes = Buffer.from(JSON.stringify(says('inProgress', 1), null, '\t'));
  const replies = await Promise.all([1, 2, 3].map(() => gateway.notify('opl', bytes)));

  expect(replies.map(({ status }) => status)).toEqual([204, 204, 204]);
  expect(await gateway.sql('SELECT body FROM notification WHERE body = $1', [bytes])).toEqual([{ body: bytes }]);
  await gateway.until(order, 'inProgress');
});

it('is not a duplicate when it reuses an event id with other content', async () => {
  const { order, says } = await confirmed();
  await gateway.notify('opl', { ...says('inProgress', 1), eventId: 'same' });
  await gateway.notify('opl', { ...says('completed', 2), eventId: 'same' });
  await gateway.until(order, 'completed');
});

it('does not take an order back when it comes late', async () => {
  const { order, says } = await confirmed();
  await gateway.notify('opl', says('completed', 2));
  await gateway.until(order, 'completed');
  await gateway.notify('opl', says('inProgress', 1));

  await expect.poll(() => notifications(`orderId=${order.id}&status=applied`)).toHaveLength(2);
  expect([(await gateway.order(order.id)).state, await gateway.attention(`orderId=${order.id}`)]).toEqual([
    'completed',
    [],
  ]);
});

it.each([
  ['UTF-16 with a byte-order mark', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'), {}],
  [
    'a declared legacy charset',
    (text: string) => Buffer.from(text, 'latin1'),
    { 'Content-Type': 'application/json; charset=ISO-8859-2' },
  ],
  [
    'a number for the id and a shouted state',
    (text: string) => text.replace(/"id":"(\d+)"/, '"id":$1').replace('"rejected"', '" REJECTED "'),
    {},
  ],
  ['a NUL in some other text', (text: string) => text.replace('"eventId":"', '"eventId":"\\u0000'), {}],
])('is read in %s', async (_, encode, headers) => {
  const { order, says } = await confirmed();
  const body = says('rejected', 1);
  body.event.whProductOrder.additionalState = { '@type': 'Rejection', code: '1016', description: 'Brak wniosków' };
  await gateway.notify('opl', encode(JSON.stringify(body)), headers);
  await gateway.until(order, {
    state: 'rejected',
    stateReason: [{ code: '1016', text: expect.stringContaining('wniosków') }],
  });
});

it('is flagged and changes nothing when its state is unknown, and blocks no other', async () => {
  const { order, says } = await confirmed();
  expect((await gateway.notify('opl', says('teleported', 1))).status).toBe(204);
  await expect
    .poll(() => gateway.attention(`orderId=${order.id}`))
    .toMatchObject([{ kind: 'notificationUnreadable', message: expect.stringContaining('teleported') }]);
  expect((await gateway.order(order.id)).state).toBe('acknowledged');

  await gateway.notify('opl', says('completed', 2));
  await gateway.until(order, 'completed');
});

it('is kept and listed when it cannot be read, and can be replayed once it can', async () => {
  const { order, says } = await confirmed();
  await gateway.notify('opl', Buffer.from([0x7b, 0xff, 0x00, 0x7d]));
  await expect
    .poll(() => notifications('status=unreadable&limit=1'))
    .toMatchObject([{ problem: expect.stringContaining('not valid utf-8') }]);
  const [{ id }] = await notifications('status=unreadable&limit=1');
  const replay = async () => (await gateway.call('POST', `/gateway/v1/notifications/${id}/replay`)).body;
  expect(await replay()).toMatchObject({ status: 'unreadable', body: '{\ufffd\ufffd}' });

  // Stands in for a release that has learnt to read it.
  await gateway.sql('UPDATE notification SET body = $2 WHERE id = $1', [
    id,
    Buffer.from(JSON.stringify(says('completed', 1))),
  ]);
  expect(await replay()).toMatchObject({ status: 'applied', orderId: order.id });
  expect((await gateway.attention()).filter(({ notificationId }) => notificationId === id)).toEqual([]);
});

it('waits when it matches nothing, and is applied when an operator links its order', async () => {
  await gateway.notify('opl', stateNotification('424242', 'not-ours', 'completed', time(1)));
  await expect.poll(() => gateway.attention('kind=notificationUnmatched')).toHaveLength(1);

  gateway.simulator('opl').setFaults({ failBeforeTaking: 1, times: 1 });
  const order = await gateway.until(await gateway.place(gateway.example('opl')), {
    providerOrder: { submission: 'unknown' },
  });
  await gateway.call('POST', `/gateway/v1/orders/${order.id}/resolve`, {
    resolution: 'link',
    providerOrderId: '424242',
  });
  await gateway.until(order, 'completed');
  expect(await gateway.attention('kind=notificationUnmatched')).toEqual([]);
});

it('waits for an order that the provider opens later, and is applied then', async () => {
  const about = (state: any, minute: number): any => stateNotification('515151', 'THEIRS-1', state, time(minute));
  await gateway.notify('opl', about('completed', 2));
  await expect.poll(() => gateway.attention('kind=notificationUnmatched')).toHaveLength(1);

  const opening = about('inProgress', 1);
  opening.event.whProductOrder.relatedParty = [
    { id: '77', role: 'owner' },
    { id: '4', role: 'donor' },
  ];
  await gateway.notify('opl', opening);
  await expect
    .poll(() => gateway.get('/tmf-api/productOrderingManagement/v4/productOrder?providerOrder.id=515151'))
    .toMatchObject([{ origin: 'provider', state: 'completed' }]);
  expect(await gateway.attention('kind=notificationUnmatched')).toEqual([]);
});

describe('a flood that matches nothing', () => {
  const stray = (id: string) => gateway.notify('opl', stateNotification(id, 'not-ours', 'inProgress', time(1)));
  const items = () => gateway.attention('kind=notificationUnmatched');

  it('is one item, which can be replayed and dismissed, and then hides no other order', async () => {
    await Promise.all(Array.from({ length: 60 }, (_, index) => stray(`7000${index}`)));
    await expect.poll(items).toMatchObject([{ notifications: 60 }]);
    const [item] = await items();
    expect(await notifications(`attentionId=${item.id}`)).toHaveLength(60);

    const dismissal = { kind: 'notificationUnmatched', provider: 'opl', note: 'Their test run' };
    expect((await gateway.call('POST', '/gateway/v1/attention/dismiss', dismissal)).body).toEqual({ dismissed: 1 });
    const replay = await gateway.call('POST', '/gateway/v1/notifications/replay', { attentionId: item.id });
    expect(replay).toMatchObject({ status: 202, body: { queued: 60 } });
    await gateway.digested();
    expect(await items()).toEqual([]);

    await stray('800001');
    await expect.poll(items).toMatchObject([{ notifications: 1 }]);
  });

  it('is replayed in bulk once it can be read, and its item closes with the last', async () => {
    const orders = [await confirmed(), await confirmed()];
    for (const index of [0, 1]) await gateway.notify('opl', `<order>${'x'.repeat(index)}</order>`);
    const item = async () => (await gateway.attention()).filter(({ message }) => message.includes('not valid JSON'));
    await expect.poll(item).toMatchObject([{ notifications: 2 }]);

    // Stands in for a release that has learnt to read them.
    const ids = (await notifications(`attentionId=${(await item())[0].id}`)).map(({ id }) => id);
    for (const [index, { says }] of orders.entries())
      await gateway.sql('UPDATE notification SET body = $2 WHERE id = $1', [
        ids[index],
        Buffer.from(JSON.stringify(says('completed', 1))),
      ]);
    await gateway.call('POST', '/gateway/v1/notifications/replay', { ids });
    for (const { order } of orders) await gateway.until(order, 'completed');
    expect(await item()).toEqual([]);
  });

  it.each(['attention', 'notifications'])('can be listed in %s by a client that adds an @type', async (list) => {
    expect(await gateway.get(`/gateway/v1/${list}?orderId=none&@type=Filter`)).toEqual([]);
  });

  it.each([
    ['attention/dismiss', { note: 'All of them' }],
    ['attention/dismiss', { note: 'None', ids: [] }],
    ['attention/dismiss', { note: 'All of them', '@type': 'BulkDismissal' }],
    ['notifications/replay', { provider: 'opl' }],
    ['notifications/replay', { ids: [{}] }],
  ])('is not swept up by a POST to %s of %j', async (path, body) => {
    expect((await gateway.call('POST', `/gateway/v1/${path}`, body)).body).toMatchObject({
      status: '400',
      details: [{ path: '/ids' }],
    });
  });
});

it('is not held up by another provider’s notifications', async () => {
  const own = await ownHarness({ env: { CONCURRENCY: '1' } });
  const blocked = await own.play('opl', 'slow', 'inProgress');
  await own.quiet('opl');
  const lock = new pg.Client(own.env.DATABASE_URL);
  await lock.connect();
  await lock.query('BEGIN');
  await lock.query('SELECT FROM product_order WHERE id = $1 FOR UPDATE', [blocked.id]);
  for (const state of ['pending', 'inprogress', 'completed']) await own.tell(blocked, state);

  await own.play('fit', '', 'completed');
  expect(await own.get('/gateway/v1/notifications?provider=opl&status=received')).toHaveLength(3);
  await lock.end();
});
