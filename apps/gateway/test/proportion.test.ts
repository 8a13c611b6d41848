import { expect, it } from 'vitest';
import { RetentionService } from '../../../libs/housekeeping/src/retention.service.js';
import { API, ownHarness, PROVIDERS, useHarness } from './support/harness.js';
import { PRODUCTS, tell } from './support/lines.js';
import { proxiedHarness } from './support/provider-proxy.js';

const QUIET = { stepMs: 3_600_000 };
const CONFIRMED = { providerOrder: { submission: 'confirmed' } };
const gateway = useHarness(QUIET);
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

it('refuses an order with a list of over 1,000 entries, and names the list', async () => {
  const order = { ...gateway.example('fit'), note: times(1001, (index) => ({ text: `Note ${index}` })) };
  expect((await gateway.call('POST', `${API}/productOrder`, order)).body.details).toMatchObject([
    { path: '/note', code: 'tooMany', params: { count: 1001, limit: 1000 } },
  ]);
});

it.each(PROVIDERS)(
  'keeps a notification of %s with a list of over 5,000 entries for a person, on its order',
  async (provider) => {
    const order = await gateway.play(provider, '', CONFIRMED);
    const productOrder = {
      id: order.providerOrder.id,
      reference: order.id,
      state: 'completed',
      note: times(5001, () => ({})),
    };
    await gateway.notify(provider, { eventType: 'ProductOrderStateChangeEvent', event: { productOrder } });
    await expect
      .poll(() => gateway.get(`/gateway/v1/notifications?status=unreadable&orderId=${order.id}`))
      .toMatchObject([{ problemCode: 'tooMany', problemParams: { limit: 5000 } }]);
  },
);

it('takes 100 changes of one order, and then still its cancellation', async () => {
  const order = await gateway.play('fit', '', CONFIRMED);
  await gateway.call('POST', '/gateway/v1/providers/fit/pause');
  const amend = (index: number) =>
    gateway.call('POST', `${API}/changeProductOrder`, {
      productOrder: { id: order.id },
      kind: 'addInformation',
      note: [{ text: `Note ${index}` }],
    });
  for (let index = 0; index < 100; index++) expect((await amend(index)).status).toBe(201);
  expect((await amend(100)).body).toMatchObject({ code: 'tooMany', params: { limit: 100 } });
  await gateway.cancel(order.id);
});

it('refuses a page that is too large to hold, and gives it with fewer fields', async () => {
  const own = await ownHarness({ env: { ROLE: 'api' } });
  await Promise.all(times(4, () => own.place(own.example('fit'))));
  await own.sql(
    `UPDATE product_order SET document = document || jsonb_build_object('description', repeat('x', 9000000))`,
  );
  expect((await own.call('GET', `${API}/productOrder`)).body.details).toMatchObject([
    { path: '/limit', params: { limit: 3 } },
  ]);
  expect(await own.get(`${API}/productOrder?fields=awaitsAnswer`)).toEqual(
    Array(4).fill({ id: expect.any(String), href: expect.any(String), awaitsAnswer: false }),
  );
  expect(await own.get('/gateway/v1/orders')).toHaveLength(4);
});

it('stores an error page whole the first time, and only its start when it comes again', async () => {
  const { gateway: own, proxy } = await proxiedHarness();
  const page = `<html>${'Down for maintenance. '.repeat(500)}</html>`;
  proxy.answer = ({ path }) => (path.endsWith('/productOrder') ? [429, page] : undefined);
  const { id } = await own.place(own.example('opl'));
  const bodies = async () =>
    (await own.timeline(id)).flatMap(({ kind, detail }) => (kind === 'reply' ? detail.body : []));
  await expect.poll(async () => (await bodies()).length).toBeGreaterThan(1);
  const [first, second] = await bodies();
  expect([first.length >= 9000, second.length < 1100, second]).toEqual([
    true,
    true,
    expect.stringContaining('Down for'),
  ]);
});

it('keeps the body of an old notification that is waiting to be read again', async () => {
  const own = await ownHarness({ ...QUIET, env: { RETENTION_DAYS: '30' } });
  for (const text of ['replayed', 'left']) await own.notify('opl', text);
  await own.digested();
  await own.restart({ ROLE: 'api' });
  const [, replayed] = await own.get('/gateway/v1/notifications');
  await own.call('POST', '/gateway/v1/notifications/replay', { ids: [replayed.id] });
  await own.sql(`UPDATE notification SET received_at = now() - interval '31 days'`);
  await own.gateway.app.get(RetentionService).run();
  expect(await own.sql('SELECT id FROM notification WHERE body IS NOT NULL OR terms IS NOT NULL')).toEqual([
    { id: replayed.id },
  ]);
});

it('keeps every product of a long chain on its line, no more than ten levels deep', async () => {
  const order = await gateway.play('opl', '', CONFIRMED);
  const orderItem = times(40, (index) => ({
    ...{
      id: `link-${index}`,
      action: 'add',
      state: 'completed',
      productOffering: { id: 'X' },
      product: { id: `LINK-${index}` },
    },
    orderItemRelationship: index > 0 ? [{ id: `link-${index - 1}`, type: 'RELIES_ON' }] : [],
  }));
  const whProductOrder = { id: order.providerOrder.id, externalId: order.id, state: 'completed', orderItem };
  await tell(gateway, 'opl', 'ProductOrderStateChangeNotification', { whProductOrder });
  const parents = [10, 11, 39].map(async (index) => (await gateway.get(`${PRODUCTS}/LINK-${index}`)).parentId);
  expect(await Promise.all(parents)).toEqual(['LINK-9', 'LINK-0', 'LINK-0']);
});
