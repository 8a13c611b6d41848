import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { migrations } from '#migrations';
import { viewOrder } from '#model';
import { OrderStore, presented } from '#orders';
import { VERSION } from '../src/package.js';
import { API, ownHarness, PROVIDERS } from './support/harness.js';
import { expectFactsToGiveProducts, releasedDatabase } from './support/released.js';

// Each file in released/ holds the rows that one release stored, and what it answered for them. Never edit one.
const FOLDER = join(import.meta.dirname, 'released');
const PUBLIC_URL = 'https://orders.example.org';
const LISTS = [
  ...['productOrder', 'cancelProductOrder', 'changeProductOrder'].map((name) => `${API}/${name}`),
  '/tmf-api/productInventory/v4/product',
  '/gateway/v1/attention?kind=unknownOutcome',
];

it.runIf(process.env.RECORD_RELEASE)('records this release (RECORD_RELEASE=1)', async () => {
  const gateway = await ownHarness();
  await gateway.call('POST', `${API}/hub`, { callback: 'http://127.0.0.1:1/events', query: 'state=pending' });
  for (const provider of PROVIDERS) await gateway.atRest(await gateway.play(provider, 'extra-attributes', 'completed'));
  const [line] = await gateway.get('/gateway/v1/lines?provider=opl');
  const termination = {
    description: '[sandbox:slow]',
    productOrderItem: [{ id: '1', action: 'delete', product: { id: line.id } }],
  };
  await gateway.until(await gateway.place(termination), 'inProgress');
  const erased = await gateway.play('fit', 'reject', 'rejected');
  await gateway.atRest(erased);
  await gateway.call('DELETE', `${API}/productOrder/${erased.id}`);
  const refused = await gateway.play('fit', 'cancel-refused', 'inProgress');
  await gateway.until(await gateway.cancel(refused.id), 'terminatedWithError');
  const [{ id: item }] = await gateway.get('/gateway/v1/inbox?kind=refused');
  await gateway.call('POST', '/gateway/v1/inbox/dismiss', { ids: [item], note: 'Told them' });
  await gateway.until(await gateway.cancel((await gateway.play('united-way', 'slow', 'inProgress')).id), 'done');
  await gateway.until(await gateway.answer(await gateway.play('fit', 'slow', 'inProgress'), 'add an item'), 'done');
  await gateway.play('opl', 'cost-estimate', 'pending');
  await gateway.play('opl', 'lost-reply', { providerOrder: { submission: 'unknown' } });
  await expect.poll(() => gateway.attention()).toHaveLength(1);
  await gateway.restart({ ROLE: 'api', PUBLIC_URL });
  const queued = {
    ...gateway.example('fit'),
    productOrderItem: [
      {
        ...gateway.example('fit').productOrderItem[0],
        productOffering: { id: 'fibre-300' },
        product: { place: gateway.example('fit').productOrderItem[0].product.place },
      },
    ],
  };
  await gateway.call('POST', `${API}/productOrder`, queued, { headers: { 'Idempotency-Key': 'queued' } });
  await gateway.tell({ id: 'UNHEARD-OF', provider: 'united-way', providerOrder: { id: 'UNHEARD-OF' } }, 'inProgress');
  const note = { path: `/gateway/v1/orders/${refused.id}/notes`, body: { text: 'Called back' } };
  const noted = await gateway.call('POST', note.path, note.body, { headers: { 'Idempotency-Key': 'note' } });
  const requests = [
    { ...note, key: 'note', reply: { status: 200, body: noted.body } },
    {
      path: `${API}/productOrder`,
      body: { ...termination, externalId: 'SECOND' },
      key: 'second',
      reply: { status: 409, body: { code: 'productBusy' } },
    },
  ];

  const names = await gateway.sql(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename NOT IN ('migrations', 'installation') ORDER BY tablename <> 'product_order'`,
  );
  const tables = [];
  for (const { tablename } of names)
    tables.push([
      tablename,
      (await gateway.sql(`SELECT coalesce(json_agg(t), '[]')::text AS rows FROM ${tablename} t`))[0].rows,
    ]);
  const answers = await Promise.all(LISTS.map((path) => gateway.get(path)));
  writeFileSync(
    join(FOLDER, `${VERSION}.json.gz`),
    gzipSync(JSON.stringify({ migrations: migrations.length, tables, answers, queued, requests })),
  );
});

it.each(readdirSync(FOLDER))('opens the database of %s whole, and carries on with its work', async (file) => {
  const { release, url } = await releasedDatabase(join(FOLDER, file));
  const gateway = await ownHarness({ env: { DATABASE_URL: url, ROLE: 'api', PUBLIC_URL } });
  expect(await Promise.all(LISTS.map((path) => gateway.get(path)))).toMatchObject(release.answers);
  await expectFactsToGiveProducts(gateway);
  expect(await gateway.get('/gateway/v1/inbox?kind=question')).toMatchObject([
    { order: { requiredAction: [{ id: expect.any(String) }] } },
  ]);
  expect(await gateway.get('/gateway/v1/inbox?kind=refused')).toEqual([]);
  for (const { id } of await gateway.get('/gateway/v1/orders'))
    for (const page of ['', '/history', '/task-forms', '/order-form?purpose=again'])
      await gateway.get(`/gateway/v1/orders/${id}${page}`);
  expect(await gateway.get('/gateway/v1/lines')).toHaveLength(3);
  const [orders] = release.answers;
  for (const order of orders)
    expect(presented(PUBLIC_URL, viewOrder(await gateway.gateway.app.get(OrderStore).get(order.id)))).toMatchObject(
      order,
    );
  for (const { id, externalId = id, relatedParty = [] } of orders) {
    const { name, familyName = name } = relatedParty.find(({ role }) => role === 'customer') ?? {};
    for (const text of [externalId.toLowerCase(), familyName?.slice(0, 4) ?? id])
      expect(await gateway.get(`${API}/productOrder?q=${encodeURIComponent(text)}`), text).toContainEqual(
        expect.objectContaining({ id }),
      );
  }
  for (const order of orders.filter(({ warning }) => warning.length > 0))
    expect(await gateway.call('PATCH', `${API}/productOrder/${order.id}`, await gateway.order(order.id))).toMatchObject(
      { status: 200, body: { warning: order.warning } },
    );
  const { body: twin } = await gateway.call('POST', '/gateway/v1/preview', release.queued);
  expect(twin.warning).toContainEqual({
    path: '/externalId',
    code: 'similarOrder',
    params: { variant: 'sameExternalId', orderId: orders.at(-1).id },
    message: expect.stringContaining(orders.at(-1).id),
  });
  const again = await gateway.call('POST', `${API}/productOrder`, release.queued, {
    headers: { 'Idempotency-Key': 'queued' },
  });
  expect(again.body.id).toBe(orders.at(-1).id);
  for (const { key, path, body, reply } of release.requests ?? [])
    expect(await gateway.call('POST', path, body, { headers: { 'Idempotency-Key': key } })).toMatchObject(reply);

  await gateway.restart({ ROLE: 'all', PUBLIC_URL: gateway.url });
  await gateway.until(again.body, 'completed');
  const unwatched = `SELECT id FROM product_order WHERE state NOT IN ('completed', 'cancelled')
    AND NOT EXISTS (SELECT FROM command WHERE order_id = id AND least(due_at, deadline_at) > now())`;
  await expect.poll(() => gateway.sql(unwatched)).toEqual([]);
  expect(await gateway.attention('kind=unknownOutcome')).toMatchObject(release.answers.at(-1));
});
