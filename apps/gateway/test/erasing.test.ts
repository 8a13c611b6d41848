import { describe, expect, it } from 'vitest';
import { tablesHolding } from './support/dump.js';
import { API, ownHarness, PROVIDERS, QUICK_SWEEPS, useHarness, type Harness } from './support/harness.js';
import { listen } from './support/listener.js';

const gateway = useHarness();
const path = ({ id }: any) => `${API}/productOrder/${id}`;

const holding = (texts: string[]) => tablesHolding(gateway, texts);

describe.each(PROVIDERS)('deleting an order at %s', (provider) => {
  it('leaves its customer nowhere, however their data arrived', async () => {
    const [familyName, email] = [`Zapomniana${provider.length}`, `forgotten.${provider}@example.org`];
    const person = { role: 'customer', givenName: 'Ola', familyName, email, phone: '+48601234567' };
    const order = gateway.example(provider);
    order.relatedParty = [person, ...order.relatedParty.filter(({ role }) => role !== 'customer')];
    const post = () => gateway.call('POST', `${API}/productOrder`, order, { headers: { 'Idempotency-Key': provider } });
    const done = await gateway.until((await post()).body, 'completed');
    await gateway.atRest(done);

    const aboutThem = (more: object) => JSON.stringify({ eventType: 'Unheard', familyName, ...more });
    for (const body of [
      aboutThem({ reference: done.id }),
      aboutThem({ theirs: done.providerOrder.id }),
      Buffer.from(aboutThem({ email }), 'utf16le'),
      `{"familyName": "${familyName.toUpperCase()}", "givenName": "\\u004fla", "cut off`,
      `<call>${familyName}, 601 234 567</call>`,
      '<nobody/>',
    ])
      await gateway.notify(provider, body);
    await gateway.tell({ provider, id: `Ola ${familyName}`, providerOrder: { id: `${email}` } }, 'inProgress');
    await gateway.digested();
    await gateway.call('POST', '/gateway/v1/attention/dismiss', { provider, note: `It is Ola ${familyName}` });
    const headers = { 'Idempotency-Key': provider };
    const [last] = await gateway.get(`/gateway/v1/notifications?status=unreadable&orderId=${done.id}`);
    await gateway.call('POST', `/gateway/v1/notifications/${last.id}/replay`, undefined, { headers });
    await gateway.resolve(done, { resolution: 'setState', state: 'completed', note: `Asked ${familyName}` }, headers);
    expect(await holding([familyName, email])).toEqual(
      expect.arrayContaining([
        'product_order',
        'order_event',
        'timeline_entry',
        'notification',
        'product',
        'idempotent_reply',
      ]),
    );

    expect((await gateway.call('DELETE', path(done), undefined, { as: 'crm' })).status).toBe(403);
    expect((await gateway.call('DELETE', path(done))).status).toBe(204);
    await gateway.notify(provider, aboutThem({ later: done.id }));
    await gateway.notify(provider, `<order id="${done.providerOrder.id}">${email}</order>`);
    await gateway.notify(provider, aboutThem({ event: { productOrder: { id: done.providerOrder.id } } }));
    await gateway.digested();

    expect([await holding([familyName, email]), await gateway.attention(`provider=${provider}`)]).toEqual([[], []]);
    expect((await gateway.call('GET', path(done))).status).toBe(404);
    expect((await post()).body).toMatchObject({ status: '409', code: 'orderDeleted' });
  });
});

it('erases the customer that an import and inventory notifications brought, and keeps another’s notification', async () => {
  const [id, name] = ['300199999001', 'Irena Importowana'];
  const about = (productId: string, customer: string) => ({
    eventType: 'ProductAttributeValueChangeNotification',
    event: { product: { id: productId, relatedParty: [{ role: 'customer', name: customer }] } },
  });
  await gateway.call(
    'POST',
    '/gateway/v1/providers/opl/products/import',
    {
      product: [{ id, productOffering: { id: 'ACCESS' } }],
      relatedParty: [{ role: 'customer', name, phone: '+48601234568' }],
    },
    { headers: { 'Idempotency-Key': 'import' } },
  );
  await gateway.notify('opl', about(id, name));
  await gateway.notify('opl', about('300199999002', 'Inna Osoba'));
  const order = await gateway.place({ productOrderItem: [{ id: '1', action: 'delete', product: { id } }] });
  await gateway.until(order, 'rejected');
  await gateway.quiet('opl');

  await gateway.call('DELETE', path(order));
  await gateway.notify('opl', { ...about(id, name), eventId: 'later' });
  await gateway.digested();
  expect([await holding([name]), await holding(['Inna Osoba'])]).toEqual([[], ['notification']]);
});

it('erases the params of a shared attention item with its message', async () => {
  const name = 'Zofia Wymazana';
  const body = gateway.example('opl', 'reject');
  const customer = { role: 'customer', givenName: 'Zofia', familyName: 'Wymazana', phone: '+48601234569' };
  body.relatedParty = [customer, ...body.relatedParty.filter(({ role }) => role !== 'customer')];
  const order = await gateway.until(await gateway.place(body), 'rejected');
  await gateway.quiet('opl');
  for (const eventType of ['AboutNobody', name]) {
    await gateway.notify('opl', { eventType });
    await gateway.digested();
  }
  const shared = () => gateway.attention('kind=notificationUnreadable');
  expect(await shared()).toMatchObject([{ notifications: 2, params: { problem: expect.stringContaining(name) } }]);

  await gateway.call('DELETE', path(order));
  expect(await shared()).toMatchObject([{ notifications: 1, message: expect.stringContaining('erased') }]);
  expect(await holding([name])).toEqual([]);
});

describe('retention', () => {
  const age = (own: Harness, table: string, column: string, orderId: string) =>
    own.sql(`UPDATE ${table} SET ${column} = ${column} - interval '31 days' WHERE order_id = $1`, [orderId]);

  it('erases raw messages, and keeps what happened', async () => {
    const own = await ownHarness({ env: { ...QUICK_SWEEPS, RETENTION_DAYS: '30' } });
    const [old, recent] = await Promise.all([1, 2].map(() => own.play('opl', '', 'completed')));
    await own.atRest(old);
    await age(own, 'timeline_entry', 'at', old.id);
    await age(own, 'notification', 'received_at', old.id);
    const raw = async ({ id }: any) =>
      (await own.timeline(id)).filter(({ kind }) => kind !== 'event').map(({ detail }) => detail !== undefined);

    await expect.poll(async () => new Set(await raw(old))).toEqual(new Set([false]));
    expect(new Set(await raw(recent))).toEqual(new Set([true]));
  });

  it('deletes old events but not their place in the timeline, and a repeat is still a repeat', async () => {
    const own = await ownHarness({ env: { ...QUICK_SWEEPS, EVENT_RETENTION_DAYS: '30' } });
    const crm = await listen(() => 500);
    await own.call('POST', `${API}/hub`, { callback: crm.url, query: 'eventType=CancelProductOrderStateChangeEvent' });
    const body = own.example('opl', 'slow');
    const order = await own.until(await own.place(body), 'inProgress');
    const cancel = () =>
      own.call(
        'POST',
        `${API}/cancelProductOrder`,
        { productOrder: { id: order.id } },
        { headers: { 'Idempotency-Key': 'c' } },
      );
    const task = await own.until((await cancel()).body, 'done');
    const recent = await own.place(own.example('opl', 'slow'));
    const story = async () =>
      (await own.timeline(order.id)).filter(({ kind }) => kind === 'event').map(({ id, at, ...entry }) => entry);
    await own.quiet('opl');
    const before = await story();

    await age(own, 'order_event', 'at', order.id);
    const kept = (id: string) => own.sql('SELECT DISTINCT type FROM order_event WHERE order_id = $1', [id]);
    await expect.poll(() => kept(order.id)).toEqual([{ type: 'CancelProductOrderStateChangeEvent' }]);
    expect([await story(), (await kept(recent.id)).length > 0]).toEqual([before, true]);
    expect((await cancel()).body.id).toBe(task.id);

    await age(own, 'order_event', 'at', recent.id);
    await expect.poll(() => own.sql(`SELECT FROM order_event WHERE type = 'ProductOrderCreateEvent'`)).toEqual([]);
    expect((await own.place({ ...own.example('opl', 'slow'), externalId: recent.externalId })).id).toBe(recent.id);
  });

  it('deletes attention items that closed long ago, and no open one', async () => {
    const own = await ownHarness({ env: { ...QUICK_SWEEPS, ATTENTION_RETENTION_DAYS: '30' } });
    const [settled, open] = await Promise.all([1, 2].map(() => own.place(own.example('opl', 'lost-reply'))));
    await expect.poll(() => own.flags()).toHaveLength(2);
    await own.resolve(settled, { resolution: 'abandon' });
    await age(own, 'attention', 'closed_at', settled.id);
    await age(own, 'attention', 'opened_at', open.id);
    await expect.poll(() => own.sql('SELECT order_id FROM attention')).toEqual([{ order_id: open.id }]);
  });
});
