import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DataSource } from 'typeorm';
import { expect, it } from 'vitest';
import { migrations } from '#migrations';
import { viewOrder } from '#model';
import { OrderStore } from '#orders';
import { VERSION } from '../src/package.js';
import { API, ownHarness, PROVIDERS } from './support/harness.js';
import { newDatabase, sql } from './support/resources.js';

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
  await gateway.call('POST', `${API}/hub`, { callback: 'http://127.0.0.1:1/events', query: 'state=held' });
  for (const provider of PROVIDERS) await gateway.play(provider, '', 'completed');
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
    gzipSync(JSON.stringify({ migrations: migrations.length, tables, answers, queued })),
  );
});

it.each(readdirSync(FOLDER))('opens the database of %s whole, and carries on with its work', async (file) => {
  const release = JSON.parse(gunzipSync(readFileSync(join(FOLDER, file))).toString());
  const url = await newDatabase();
  const source = await new DataSource({
    type: 'postgres',
    url,
    migrations: migrations.slice(0, release.migrations),
  }).initialize();
  await source.runMigrations({ transaction: 'each' });
  await source.transaction(async (manager) => {
    await manager.query('SET LOCAL session_replication_role = replica');
    for (const [table, rows] of release.tables)
      await manager.query(
        `INSERT INTO ${table} OVERRIDING SYSTEM VALUE SELECT * FROM json_populate_recordset(NULL::${table}, $1)`,
        [rows],
      );
  });
  await source.destroy();
  await sql(
    url,
    `SELECT setval(oid, 1000000) FROM pg_class WHERE relkind = 'S' AND relnamespace = 'public'::regnamespace`,
  );

  const gateway = await ownHarness({ env: { DATABASE_URL: url, ROLE: 'api', PUBLIC_URL } });
  expect(await Promise.all(LISTS.map((path) => gateway.get(path)))).toMatchObject(release.answers);
  expect(await gateway.get('/gateway/v1/inbox?kind=question')).toMatchObject([
    { order: { requiredAction: [{ id: expect.any(String) }] } },
  ]);
  for (const { id } of await gateway.get('/gateway/v1/orders'))
    for (const page of ['', '/history', '/task-forms', '/order-form?purpose=again'])
      await gateway.get(`/gateway/v1/orders/${id}${page}`);
  expect(await gateway.get('/gateway/v1/lines')).toHaveLength(3);
  const [orders] = release.answers;
  for (const { href, ...order } of orders)
    expect(viewOrder(await gateway.gateway.app.get(OrderStore).get(order.id)), href).toMatchObject(order);
  for (const { id, externalId = id, relatedParty } of orders) {
    const { name, familyName = name } = relatedParty.find(({ role }) => role === 'customer') ?? {};
    for (const text of [externalId.toLowerCase(), familyName?.slice(0, 4) ?? id])
      expect(await gateway.get(`${API}/productOrder?q=${encodeURIComponent(text)}`), text).toContainEqual(
        expect.objectContaining({ id }),
      );
  }
  const { body: twin } = await gateway.call('POST', '/gateway/v1/preview', release.queued);
  expect(twin.warning).toContainEqual({ path: '/externalId', message: expect.stringContaining(orders.at(-1).id) });
  const again = await gateway.call('POST', `${API}/productOrder`, release.queued, {
    headers: { 'Idempotency-Key': 'queued' },
  });
  expect(again.body.id).toBe(orders.at(-1).id);

  await gateway.restart({ ROLE: 'all', PUBLIC_URL: gateway.url });
  await gateway.until(again.body, 'completed');
  const unwatched = `SELECT id FROM product_order WHERE state NOT IN ('completed', 'cancelled')
    AND NOT EXISTS (SELECT FROM command WHERE order_id = id AND least(due_at, deadline_at) > now())`;
  await expect.poll(() => gateway.sql(unwatched)).toEqual([]);
  expect(await gateway.attention('kind=unknownOutcome')).toMatchObject(release.answers.at(-1));
});
