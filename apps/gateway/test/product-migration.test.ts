import { DataSource } from 'typeorm';
import { expect, it } from 'vitest';
import { migrations } from '#migrations';
import { ownHarness } from './support/harness.js';
import { on, preview, PRODUCTS } from './support/lines.js';
import { expectFactsToGiveProducts } from './support/released.js';
import { newDatabase } from './support/resources.js';

const RELEASED_IN_0_2_0 = 4;
const entry = (order: number, orderItemAction: string) => ({
  productOrderId: `O${order}`,
  orderItemId: '1',
  orderItemAction,
});

/** A row as release 0.2.0 wrote it. */
function product(id: string, lineId: string | undefined, orders: object[], more: any = {}) {
  const characteristics = lineId && [{ name: 'accessLineId', value: lineId }];
  const { parent, status = 'active', offering = 'FTTH 300000', parties } = more;
  const shared = { id, status, productOffering: { id: offering } };
  return {
    ...{ id, provider: more.provider ?? 'fit', status, parent_id: parent },
    keys: [`o:${offering}`, ...orders.map(({ productOrderId }: any) => `r:${productOrderId}`)],
    record: { ...shared, characteristics, orders, parties, parent: parent && { id: parent, link: 'reliesOn' } },
    document: {
      ...shared,
      provider: more.provider ?? 'fit',
      parentId: parent,
      relatedParty: parties?.list,
      productCharacteristic: characteristics,
      productOrderItem: orders.length > 0 ? orders : undefined,
    },
  };
}

it('merges the doubles that 0.2.0 has stored, and mends the lines that it ended wrongly', async () => {
  const parties = (orderId: string, party: object) => ({ parties: { orderId, list: [party] } });
  const customer = { role: 'customer', name: 'Ewa Testowa', phone: '+48500100200' };
  const products = [
    // The product id came after the completion.
    product('DEU.A.1', 'DEU.A.1', [entry(1, 'add')], parties('O1', { role: 'customer', name: 'Jörg Weiß' })),
    product('p1', 'DEU.A.1', [entry(1, 'add')]),
    product('option', undefined, [entry(1, 'add')], { parent: 'DEU.A.1', offering: 'Expressentstörung' }),
    // The event that ended it gave only the line id.
    product('p2', undefined, [entry(2, 'add'), entry(3, 'modify')]),
    product('DEU.A.2', 'DEU.A.2', [entry(3, 'modify'), entry(4, 'delete')], { status: 'terminated' }),
    // These are two products, one after the other.
    product('p3', 'DEU.A.3', [entry(5, 'delete')], { status: 'terminated' }),
    product('DEU.A.3', 'DEU.A.3', [entry(5, 'add')]),
    product('DEU.A.4', 'DEU.A.4', [entry(6, 'delete')], { status: 'terminated' }),
    product('300100000010', undefined, [], { provider: 'opl', offering: 'fibre-300', parties: { list: [customer] } }),
    product('contract', undefined, [entry(7, 'add')], {
      provider: 'united-way',
      ...parties('O7', { role: 'orderContact', id: 'c' }),
    }),
  ];
  const added = {
    action: 'add',
    state: 'completed',
    productOffering: { id: 'FTTH 500000' },
    product: { id: 'DEU.A.4' },
  };
  const orders = [
    {
      id: 'O6',
      document: { orderType: 'change', productOrderItem: [added, { action: 'delete', product: { id: 'DEU.A.4' } }] },
    },
    { id: 'O7', document: { orderType: 'new', agreement: [{ id: 'AGR-7' }], productOrderItem: [] } },
  ];

  const url = await newDatabase();
  const source = await new DataSource({
    type: 'postgres',
    url,
    migrations: migrations.slice(0, RELEASED_IN_0_2_0),
  }).initialize();
  await source.runMigrations({ transaction: 'each' });
  await source.query(
    `INSERT INTO product (id, provider, status, parent_id, keys, record, document)
     SELECT id, provider, status, parent_id, keys, record, document FROM json_populate_recordset(NULL::product, $1)`,
    [JSON.stringify(products)],
  );
  await source.query(
    `INSERT INTO product_order (id, provider, origin, order_date, state, keys, plan, progress, document)
     SELECT id, 'fit', 'crm', now(), 'completed', '{}', json_build_object('orderType', document->'orderType', 'content', document),
       '{ "tasks": [], "status": { "final": { "state": "completed" } } }', document || '{ "providerOrder": {} }'
     FROM json_populate_recordset(NULL::product_order, $1)`,
    [JSON.stringify(orders)],
  );
  await source.destroy();

  const gateway = await ownHarness({ env: { DATABASE_URL: url, ROLE: 'api' } });
  await expectFactsToGiveProducts(gateway, 'toMatchObject');
  const all = await gateway.get(`${PRODUCTS}?provider=fit&sort=id`);
  expect(all.map(({ id, status, alias, parentId }) => [id, status, alias?.[0].id ?? parentId])).toEqual([
    ['DEU.A.3', 'active', undefined],
    ['DEU.A.4', 'active', undefined],
    ['option', 'active', 'p1'],
    ['p1', 'active', 'DEU.A.1'],
    ['p2', 'terminated', 'DEU.A.2'],
    ['p3', 'terminated', 'DEU.A.3'],
  ]);
  expect(await gateway.get(`${PRODUCTS}/DEU.A.4`)).toMatchObject({ productOffering: { id: 'FTTH 500000' } });
  expect(await gateway.get(`${PRODUCTS}?q=jorg weiss`)).toMatchObject([{ id: 'p1' }]);
  const ending = async (id: string) =>
    (await preview(gateway, { ...on(id, 'delete'), requestedCompletionDate: '2027-10-04' })).request.body;
  expect((await ending('DEU.A.1')).productOrderItem).toMatchObject([
    { product: { id: 'p1', accessLineId: 'DEU.A.1' } },
  ]);
  expect((await ending('300100000010')).orderItem.map(({ productOffering }) => productOffering.id)).toContain('ACCESS');
  expect((await ending('contract')).productOrderItem[0].product.agreement).toMatchObject([{ id: 'AGR-7' }]);
});
