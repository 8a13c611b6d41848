import { describe, expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';
import { newLine, on, option, PRODUCTS } from './support/lines.js';

const gateway = useHarness();
const post = (order: unknown) => gateway.call('POST', `${API}/productOrder`, order);
const complete = async (order: unknown) => gateway.until(await gateway.place(order), 'completed');
const small = (country: string) => newLine(gateway, country);
const installedBy = ({ id }: any) => gateway.get(`${PRODUCTS}?productOrderItem.productOrderId=${id}`);

describe.each([
  ['Poland', 'opl', '300M/50M', '1G/300M', 'homeSetup'],
  ['France', 'united-way', '300M/300M', '800M/1000M', 'fastRepair'],
  ['Germany', 'fit', 'FTTH 300000', 'FTTH 1000000', 'fastRepair'],
])('a line in %s', (country, provider, slow, fast, extra) => {
  it('is ordered, upgraded and terminated, with the inventory right at each step', async () => {
    const order = await complete(small(country));
    expect(order).toMatchObject({
      provider,
      productOrderItem: [{ id: '1', state: 'completed', productOffering: { id: 'fibre-300' } }],
    });
    const { id } = order.productOrderItem[0].product;
    expect(await gateway.get(`${PRODUCTS}/${id}`)).toMatchObject({
      provider,
      status: 'active',
      offer: { id: 'fibre-300' },
      place: [{ role: 'installationAddress' }],
    });
    expect(JSON.stringify(await installedBy(order))).toContain(slow);
    expect((await gateway.timeline(order.id))[1].kind).toBe('expansion');

    expect(await complete(on(id, 'modify', { productOffering: { id: 'fibre-1000' } }))).toMatchObject({
      provider,
      orderType: 'change',
      warning: [{ path: '/externalId' }],
    });
    const upgraded = await installedBy(order);
    expect(upgraded.filter(({ offer }) => offer)).toMatchObject([{ id, offer: { id: 'fibre-1000' } }]);
    expect([JSON.stringify(upgraded).includes(fast), JSON.stringify(upgraded).includes(slow)]).toEqual([true, false]);

    expect(await complete(on(id, 'delete'))).toMatchObject({ provider, orderType: 'terminate' });
    expect((await installedBy(order)).map(({ status }) => status)).toEqual(upgraded.map(() => 'terminated'));
    expect((await post(on(id, 'delete'))).body).toMatchObject({ status: '409', code: 'productTerminated' });
    expect(await gateway.attention()).toEqual([]);
  });

  it('takes an option, and one order at a time', async () => {
    const { id } = (await complete(small(country))).productOrderItem[0].product;
    const adding = await gateway.place({ ...on(id, 'modify', option(extra, 'TRUE')), description: '[sandbox:slow]' });
    await gateway.until(adding, 'inProgress');
    expect((await post(on(id, 'delete'))).body).toMatchObject({
      status: '409',
      message: expect.stringContaining(adding.id),
      details: [{ path: '/productOrderItem/0/product/id' }],
    });
    await gateway.until(await gateway.cancel(adding.id), 'done');

    await complete(on(id, 'modify', option(extra, true)));
    await complete(on(id, 'delete'));
  });

  it('that was ordered in the provider’s own terms ends by its id alone', async () => {
    const order = await complete(gateway.example(provider));
    await complete({ ...on(order.productOrderItem[0].product.id, 'delete'), requestedCompletionDate: new Date() });
    expect(new Set((await installedBy(order)).map(({ status }) => status))).toEqual(new Set(['terminated']));
  });
});

it('names a busy German line as the CRM named it', async () => {
  const { id } = (await complete(small('Germany'))).productOrderItem[0].product;
  await gateway.place({ ...on(id, 'modify', option('fastRepair', true)), description: '[sandbox:slow]' });
  const { alias } = await gateway.get(`${PRODUCTS}/${id}`);
  expect(alias).toHaveLength(1);
  for (const name of [id, alias[0].id])
    expect((await post(on(name, 'delete'))).body).toMatchObject({
      message: expect.stringContaining(`on product ${name}.`),
      details: [{ path: '/productOrderItem/0/product/id' }],
    });
});

it.each(['France', 'Germany'])('loses an option in %s', async (country) => {
  const order = small(country);
  order.productOrderItem[0].product.productCharacteristic = [{ name: 'fastRepair', value: true }];
  const first = await complete(order);
  await complete(on(first.productOrderItem[0].product.id, 'modify', option('fastRepair', false)));
  expect((await installedBy(first)).filter(({ status }) => status === 'terminated')).toHaveLength(1);
});

it.each<[string, string, (order: any) => unknown, string]>([
  ['Poland', 'no phone', (order) => delete order.relatedParty[0].phone, '/relatedParty/0/phone'],
  [
    'Poland',
    'no address key',
    (order) => delete order.productOrderItem[0].product.place[0].id,
    '/productOrderItem/0/product/place/0/id',
  ],
  [
    'France',
    'no floor',
    (order) => delete order.productOrderItem[0].product.place[0].floor,
    '/productOrderItem/0/product/place/0/floor',
  ],
  [
    'France',
    'an appointment with no href',
    (order) => (order.productOrderItem[0].appointment = { id: 'IOC-BOA-1-2-ERDV' }),
    '/productOrderItem/0/appointment/href',
  ],
  [
    'France',
    'an option that is not sold there',
    (order) => Object.assign(order.productOrderItem[0].product, option('homeSetup', true).product),
    '/productOrderItem/0/product/productCharacteristic/0/name',
  ],
  ['Germany', 'another country', (order) => (order.productOrderItem[0].product.place[0].country = 'ES'), '/provider'],
])('points into the caller’s body in %s with %s', async (country, _, edit, path) => {
  const order = small(country);
  edit(order);
  expect((await post(order)).body.details).toMatchObject([{ path }]);
});

it('refuses a termination that gives only an unknown product id', async () => {
  expect((await post(on('nothing', 'delete'))).body.details).toMatchObject([
    { path: '/productOrderItem/0/product/id', code: 'unknownProduct' },
  ]);
});

describe('OPL’s inventory', () => {
  const ask = (query: string) =>
    gateway.call('GET', `/gateway/v1/providers/opl/products?${query}`, undefined, { as: 'crm' });
  const take = (provider: string, body: object) =>
    gateway.call('POST', `/gateway/v1/providers/${provider}/products/import`, body);

  it('is searched only with consent, which is recorded, and another operator’s line is not stored', async () => {
    expect((await ask('linkId=300100000020')).body.details).toMatchObject([{ path: '?customerConsent' }]);
    expect((await ask('linkId=300100000020&customerConsent=true')).body).toMatchObject([
      { id: '300100000020', ours: false },
    ]);
    expect(await gateway.get('/gateway/v1/consents')).toMatchObject([
      { actor: 'crm', key: 'linkId', value: '300100000020' },
    ]);
    expect((await take('opl', { productId: '300100000020' })).status).toBe(409);
    expect(await gateway.get(`${PRODUCTS}?id=300100000020`)).toEqual([]);
  });

  it.each([
    ['productId=300100000010', 200, undefined],
    ['remoteId=300100000011&customerConsent=true', 200, undefined],
    ['linkId=300100000030&customerConsent=true', 200, undefined],
    ['linkId=300100000070&customerConsent=true', 409, '70'],
    ['linkId=300100000080&customerConsent=true', 409, '71'],
    ['productId=1', 404, 'notFound'],
  ])('answers %s with %i', async (query, status, code) => {
    const reply = await ask(query);
    expect([reply.status, reply.body.code]).toEqual([status, code]);
  });

  it('gives up an old line whole, keeps it current without any order, and lets it be terminated', async () => {
    const relatedParty = [{ role: 'customer', name: 'Jan Przykładowy', phone: '221234567' }];
    expect((await take('opl', { productId: '300100000011', relatedParty })).body).toHaveLength(4);
    const { removedId, createdId } = (gateway.simulator('opl') as any).swapDevice('300100000013');
    const statuses = async () =>
      (await gateway.get(`${PRODUCTS}?id=${removedId},${createdId}`)).map(({ status }) => status);
    await expect.poll(statuses).toEqual(['terminated', 'active']);

    await complete(on('300100000010', 'delete'));
    expect(await statuses()).toEqual(['terminated', 'terminated']);
  });

  it('has no counterpart at United Way, whose lines are imported by value', async () => {
    expect((await take('united-way', { productId: 'x' })).body.details).toMatchObject([{ code: 'unsupported' }]);
    await take('united-way', {
      product: [{ id: 'old', productOffering: { id: 'GOC40140084001' } }],
      relatedParty: [{ role: 'orderContact', id: 'contact' }],
    });
    const { body } = await gateway.call('POST', '/gateway/v1/preview', on('old', 'delete'));
    expect(body.request.body).toMatchObject({
      productOrderSpecification: 'Termination',
      productOrderItem: [{ action: 'delete', product: { id: 'old' } }],
    });
  });
});

it('keeps an order’s expansion when the catalogue changes', async () => {
  await gateway.call('POST', '/gateway/v1/providers/fit/pause');
  const order = await gateway.place(small('Germany'));
  await gateway.restart({ CATALOG_FILE: undefined });
  await gateway.call('POST', '/gateway/v1/providers/fit/resume');
  expect(gateway.copies(await gateway.until(order, 'completed'))[0].body.productOrderItem).toMatchObject([
    { productOffering: { name: 'FTTH 300000' } },
  ]);
});
