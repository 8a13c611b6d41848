import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { describe, expect, it, onTestFinished } from 'vitest';
import { catalogWithDevices, WITH_DOCUMENT } from './support/catalogs.js';
import { API, ownHarness, ownWarnings, PROVIDERS, useHarness } from './support/harness.js';
import {
  COUNTRIES,
  deliver,
  liveLine,
  moveTo,
  newLine,
  on,
  option,
  postRows,
  preview,
  PRODUCTS,
  tell,
} from './support/lines.js';

// What an order against a live line becomes, and what the line becomes by it.

const gateway = useHarness({
  env: {
    CATALOG_FILE: catalogWithDevices((offers) => {
      offers['fibre-300'].providers.fit.items.find(({ id }) => id === 'setup').oneOff = true;
    }),
  },
});
const post = async (order: object) => (await gateway.call('POST', `${API}/productOrder`, order)).body;
const product = (id: string) => gateway.get(`${PRODUCTS}/${id}`);
const request = async (order: object) => (await preview(gateway, order)).request.body;
const actions = (items: any[]) => items.map(({ action, productOffering }) => `${action} ${productOffering.id}`);
const slow = (order: object) => ({ ...order, description: '[sandbox:slow]' });
const doubts = (order: any) => gateway.attention(`kind=lineInDoubt&orderId=${order.id}`);

async function lineAt(provider: string, offer = 'fibre-300', ...options: string[]) {
  const order = newLine(gateway, COUNTRIES[provider], offer);
  order.productOrderItem[0].product.productCharacteristic = options.map((name) => ({ name, value: true }));
  const done = await deliver(gateway, order);
  const products = await liveLine(gateway, done.productId);
  const idsOf = (offering: string) =>
    products.filter(({ productOffering }) => productOffering.id === offering).map(({ id }) => id);
  const inOwnTerms = (...productOrderItem: object[]) => ({
    provider,
    relatedParty: gateway.example(provider).relatedParty,
    requestedCompletionDate: provider === 'fit' ? '2040-10-04' : undefined,
    productOrderItem: productOrderItem.map((item, index) => ({ id: String(index + 1), ...item })),
  });
  return { id: done.productId as string, order: done, idsOf, inOwnTerms };
}

const removal = (offering: string, id: string) => ({
  action: 'delete',
  productOffering: { id: offering },
  product: { id },
});
const device = (kind: string, dataId: string, more = {}) => ({
  action: 'add',
  productOffering: { id: kind },
  product: {
    productSpecification: { id: kind },
    productCharacteristic: [
      { name: 'modelCode', value: 'OWN-1' },
      { name: 'deliveryType', value: 'NONE' },
    ],
    productRelationship: [{ relationshipType: 'reliesOn', product: { id: dataId } }],
    ...more,
  },
});

describe('the type of an order in the provider’s terms', () => {
  it('at OPL follows from what the product is on its line', async () => {
    const { id, idsOf, inOwnTerms } = await lineAt('opl', 'home-basic', 'tv');
    const [[box], [data]] = [idsOf('STB'), idsOf('BITSTREAML2_KOM_2016_K1')];
    const isTermination = async (order: object) => JSON.stringify(await request(order)).includes('deactivationType');
    expect(await isTermination(inOwnTerms(removal('STB', box)))).toBe(false);
    expect(await isTermination(inOwnTerms(removal('STB', 'a-box-that-we-do-not-know')))).toBe(false);
    expect(await isTermination(inOwnTerms(removal('ACCESS', id), removal('STB', box)))).toBe(true);
    expect(await post({ ...inOwnTerms(removal('STB', box)), orderType: 'terminate' })).toMatchObject({
      details: [{ path: '/productOrderItem/0/product/id', code: 'wrongOrderType' }],
    });
    expect((await post({ ...inOwnTerms(removal('ACCESS', id)), orderType: 'change' })).details).toMatchObject([
      { code: 'wrongOrderType' },
    ]);

    const { place } = await product(id);
    expect(await deliver(gateway, inOwnTerms(device('STB', data, { place })))).toMatchObject({ orderType: 'change' });
    await deliver(gateway, inOwnTerms(removal('STB', box)));
    expect([(await product(box)).status, (await product(id)).status]).toEqual(['terminated', 'active']);
  });

  it('at FIT too', async () => {
    const { id, idsOf, inOwnTerms } = await lineAt('fit', 'fibre-300', 'fastRepair');
    const [repair] = idsOf('Expressentstörung');
    expect((await request(inOwnTerms(removal('Expressentstörung', repair)))).category).toBe('productModification');
    expect((await request(inOwnTerms(removal('FTTH 300000', id)))).category).toBe('termination');
  });

  it('and at United Way, where a change must name its operation', async () => {
    const { id, idsOf, inOwnTerms } = await lineAt('united-way', 'fibre-300', 'fastRepair');
    const { details } = await post(inOwnTerms(removal('O40140084002', idsOf('O40140084002')[0])));
    expect(details).toMatchObject([{ path: '/providerOptions/specification' }, { params: { variant: 'optionAlone' } }]);
    expect((await request(inOwnTerms(removal('GOC40140084001', id)))).productOrderSpecification).toBe('Termination');
  });
});

it.each([
  ['opl', 'BITSTREAML2_KOM_2016_K1'],
  ['united-way', 'O40140084001'],
  ['united-way', 'GO40140084001'],
  ['united-way', 'GO40140084002'],
])('does not take from a line at %s its %s, which ends only with the line', async (provider, offering) => {
  const { idsOf } = await lineAt(provider, 'fibre-300', ...(provider === 'opl' ? [] : ['fastRepair']));
  expect((await post(on(idsOf(offering)[0], 'delete'))).details).toContainEqual(
    expect.objectContaining({ params: expect.objectContaining({ variant: 'essentialPart' }) }),
  );
});

it.each([
  ['opl', 'ACCESS_TERMINAL'],
  ['united-way', 'O40140084002'],
  ['fit', 'Expressentstörung'],
])('does not end a line at %s for an item that has the line’s id and the offering %s', async (provider, offering) => {
  const { id, inOwnTerms } = await lineAt(provider);
  expect((await post(inOwnTerms(removal(offering, id)))).details).toMatchObject([
    { code: 'wrongOrderType', params: { variant: 'partWithLinesName' } },
  ]);
});

it('takes no termination of one line together with a change of another', async () => {
  const [first, second] = [await lineAt('opl', 'home-basic', 'tv'), await lineAt('opl')];
  const items = [on(second.id, 'delete'), on(first.idsOf('STB')[0], 'delete')].map(
    ({ productOrderItem: [item] }, index) => ({ ...item, id: `i${index}` }),
  );
  for (const productOrderItem of [items, items.toReversed()])
    expect((await post({ productOrderItem })).details).toMatchObject([{ code: 'wrongOrderType' }]);
});

describe('devices at OPL', () => {
  it('a move swaps the router by a delete and an add that targets it', async () => {
    const { id, idsOf } = await lineAt('opl', 'home-basic', 'tv');
    const move = { ...moveTo(id, 'home-plus'), ...WITH_DOCUMENT };
    const { orderItem } = await request(move);
    expect(actions(orderItem)).toEqual(['modify BITSTREAML2_KOM_2016_K1', 'delete CPE', 'add CPE']);
    expect(orderItem[1].product.id).toBe(idsOf('CPE')[0]);
    expect(orderItem[2].orderItemRelationship).toContainEqual(
      expect.objectContaining({ type: 'IS_TARGETED', id: orderItem[1].id }),
    );

    await deliver(gateway, move);
    const routers = (await liveLine(gateway, id)).filter(({ productOffering }) => productOffering.id === 'CPE');
    expect(routers).toMatchObject([
      { productCharacteristic: expect.arrayContaining([{ name: 'modelCode', value: 'R-600' }]) },
    ]);
    expect(actions((await request(moveTo(id, 'fibre-300'))).orderItem).sort()).toEqual([
      'delete CPE',
      'delete STB',
      'modify BITSTREAML2_KOM_2016_K1',
    ]);
  });

  it('a router that an order has removed comes back with its offer, or as the router of another', async () => {
    const { id, idsOf } = await lineAt('opl', 'home-basic', 'tv');
    const removing = on(idsOf('CPE')[0], 'delete');
    await deliver(gateway, on(id, 'modify', option('tv', false)));
    await deliver(gateway, removing);
    const ordered = async (order: object) => actions((await request({ ...order, ...WITH_DOCUMENT })).orderItem);
    expect(await ordered(moveTo(id, 'home-basic'))).toEqual(['add CPE']);
    expect(await ordered(moveTo(id, 'home-plus'))).toEqual(['modify BITSTREAML2_KOM_2016_K1', 'add CPE']);
    expect(await ordered(on(id, 'modify', option('tv', true)))).toEqual(['add STB']);
  });

  it('a part that is left without its router, or out of its line’s termination, is warned of', async () => {
    const { id, idsOf, inOwnTerms } = await lineAt('opl', 'home-basic', 'tv');
    const warned = async (order: object) => ownWarnings(await preview(gateway, order));
    const doubtful = [{ path: '/productOrderItem/0', code: 'doubtfulPart' }];
    expect(await warned(on(idsOf('CPE')[0], 'delete'))).toMatchObject(doubtful);
    expect(await warned(inOwnTerms(removal('ACCESS', id)))).toMatchObject(doubtful);
    expect(await warned(on(id, 'delete'))).toEqual([]);
  });

  it('two boxes of one offering stay apart', async () => {
    const { id, idsOf } = await lineAt('opl', 'home-basic', 'secondTv');
    const [second] = idsOf('STB');
    await deliver(gateway, { ...on(id, 'modify', option('tv', true)), ...WITH_DOCUMENT });
    const removed = async (name: string) =>
      (await request(on(id, 'modify', option(name, false)))).orderItem.map(({ product }) => product.id);
    expect(await removed('secondTv')).toEqual([second]);
    expect(await removed('tv')).toEqual([expect.not.stringMatching(second)]);
  });

  it('are checked against those that the line has', async () => {
    const [routed, bare] = [await lineAt('opl', 'home-basic'), await lineAt('opl')];
    const adding = ({ idsOf, inOwnTerms }: typeof bare, kind: string) =>
      preview(gateway, inOwnTerms(device(kind, idsOf('BITSTREAML2_KOM_2016_K1')[0])));
    expect((await adding(routed, 'CPE')).details).toMatchObject([{ code: '1007' }]);
    expect(ownWarnings(await adding(bare, 'STB'))).toMatchObject([{ code: 'doubtfulPart', params: { rule: '1008' } }]);
    expect([ownWarnings(await adding(routed, 'STB')), ownWarnings(await adding(bare, 'CPE'))]).toEqual([[], []]);
  });

  it('a part that OPL has put on another offering is ordered with that offering’s specification', async () => {
    const { id, idsOf } = await lineAt('opl');
    const ordered = async (said: object) => {
      await tell(
        gateway,
        'opl',
        'ProductAttributeValueChangeNotification',
        { product: { id: idsOf('BITSTREAML2_KOM_2016_K1')[0], ...said } },
        Date.now() + 1000,
      );
      const [{ productOffering, product }] = (await request(moveTo(id, 'fibre-1000'))).orderItem;
      return [productOffering.id, product.productSpecification.id];
    };
    expect(await ordered({ productOffering: { id: 'DATA2' } })).toEqual(['BITSTREAML2_KOM_2016_K1', 'BITSTREAML2']);
    expect(await ordered({ productOffering: { id: 'DATA2' }, productSpecification: { id: 'DATA' } })).toEqual([
      'DATA2',
      'DATA',
    ]);
  });
});

it('warns of an option that the line has already', async () => {
  const { id, inOwnTerms } = await lineAt('fit', 'fibre-300', 'fastRepair');
  const again = {
    action: 'add',
    productOffering: { id: 'Expressentstörung' },
    productOrderItemRelationship: [{ id: '1', relationshipType: 'reliesOn' }],
  };
  const order = inOwnTerms({ action: 'noChange', productOffering: { id: 'FTTH 300000' }, product: { id } }, again);
  expect((await preview(gateway, order)).warning).toContainEqual(
    expect.objectContaining({ path: '/productOrderItem/1', code: 'alreadyOnLine' }),
  );
});

it.each(['opl', 'fit'])('a one-off task at %s leaves no part, and can be ordered again', async (provider) => {
  const { id } = await lineAt(provider);
  const before = (await liveLine(gateway, id)).length;
  for (const externalId of [randomUUID(), randomUUID()])
    await deliver(gateway, { ...on(id, 'modify', option('homeSetup', true)), externalId });
  expect(await liveLine(gateway, id)).toHaveLength(before);
});

describe.each([
  ['opl', { id: '0918123#04434#9#1' }],
  ['united-way', { id: 'IMB/33063/X/04AB', building: 'A', staircase: '_NA_', floor: '3' }],
  ['fit', { postcode: '04109', city: 'Beispielstadt', streetName: 'Gartenstr.', streetNr: '9' }],
])('a line at %s', (provider, elsewhere) => {
  it('is not moved by a change, and a second one at its address is queried', async () => {
    const { id } = await lineAt(provider);
    const { place } = await product(id);
    const at = (address: object) =>
      on(id, 'modify', {
        productOffering: { id: 'fibre-1000' },
        product: { place: [{ role: 'installationAddress', ...address }] },
      });
    expect((await post(at(elsewhere))).details).toMatchObject([
      {
        path: '/productOrderItem/0/product/place/0',
        code: 'otherAddress',
        message: expect.stringContaining('To move house'),
      },
    ]);
    expect((await preview(gateway, at(place[0]))).request).toBeDefined();

    const warned = async (order: object) =>
      (await preview(gateway, order)).warning.some(({ code }) => code === 'lineAtAddress');
    const next = newLine(gateway, COUNTRIES[provider]);
    expect(await warned(next)).toBe(true);
    Object.assign(next.productOrderItem[0].product.place[0], elsewhere);
    expect(await warned(next)).toBe(false);
    const { productId } = await deliver(gateway, next);
    expect(await warned(next)).toBe(true);
    await deliver(gateway, on(productId, 'delete'));
    expect(await warned(next)).toBe(false);
  });

  it('takes the customer of a later order, and finds all its orders by any of its names', async () => {
    const { id, order } = await lineAt(provider);
    const relatedParty = [{ role: 'customer', givenName: 'Nora', familyName: 'Nachfolger', phone: '+493411112222' }];
    const change = await deliver(gateway, { ...moveTo(id, 'fibre-1000'), relatedParty });
    expect((await product(id)).relatedParty.filter(({ role }) => role === 'customer')).toMatchObject(relatedParty);
    const names = (await liveLine(gateway, id)).flatMap((each) => [
      each.id,
      ...(each.alias ?? []).map((alias) => alias.id),
    ]);
    for (const name of names)
      expect(await gateway.get(`${API}/productOrder?q=${name}`), name).toMatchObject([
        { id: order.id },
        { id: change.id },
      ]);
  });

  it('takes no order in the provider’s terms once it has ended, and no second new line while it is live', async () => {
    const { id, inOwnTerms } = await lineAt(provider);
    const again = newLine(gateway, COUNTRIES[provider]);
    again.productOrderItem[0].product.id = id;
    expect((await post(again)).details).toMatchObject([{ code: 'lineExists' }]);
    const { productOffering, alias = [] } = await product(id);
    await deliver(gateway, on(id, 'delete'));
    for (const name of [id, ...alias.map((each) => each.id)])
      expect(await post(inOwnTerms(removal(productOffering.id, name)))).toMatchObject({ code: 'productTerminated' });
  });
});

it.each(PROVIDERS)(
  'refuses a termination at %s that was planned just before the first one completed',
  async (provider) => {
    const { id } = await lineAt(provider);
    const first = await gateway.until(await gateway.place(slow(on(id, 'delete'))), 'inProgress');
    // Whoever stores an order with this key waits for this transaction, after planning and before claiming.
    const blocker = new pg.Client(gateway.env.DATABASE_URL);
    await blocker.connect();
    onTestFinished(() => blocker.end());
    const key = randomUUID();
    const { id: other } = await lineAt(provider).then(({ order }) => order);
    await blocker.query('BEGIN');
    await blocker.query('UPDATE product_order SET idempotency_key = $1 WHERE id = $2', [key, other]);
    const second = gateway.call('POST', `${API}/productOrder`, on(id, 'delete'), {
      headers: { 'Idempotency-Key': key },
    });
    const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'`;
    await expect.poll(() => gateway.sql(waiting)).toHaveLength(1);

    await gateway.tell(first, 'completed');
    await gateway.until(first, 'completed');
    await blocker.query('ROLLBACK');
    expect((await second).body).toMatchObject({ code: 'productTerminated' });
  },
);

describe('a line that is leaving', () => {
  const migration = (linkId: string, state: string) => ({
    whProductOrder: {
      ...{
        id: `away-${linkId}`,
        state,
        relatedParty: [
          { id: '19', role: 'owner' },
          { id: '4', role: 'donor' },
        ],
      },
      orderItem: [
        {
          id: '1',
          action: 'add',
          productOffering: { id: 'ACCESS' },
          product: { characteristic: [{ name: 'linkId', value: linkId }] },
        },
      ],
    },
  });
  const migrate = async (linkId: string, state: string) => {
    await tell(gateway, 'opl', 'ProductOrderStateChangeNotification', migration(linkId, state));
    return (await gateway.get(`${API}/productOrder?providerOrder.id=away-${linkId}`))[0];
  };
  const withLinkId = (id: string, value: string) =>
    tell(
      gateway,
      'opl',
      'ProductAttributeValueChangeNotification',
      { product: { id, characteristic: [{ name: 'linkId', value }] } },
      Date.now() + 1000,
    );

  it('by its linkId takes no order on any part, also after our own open order has ended', async () => {
    const { id, idsOf, inOwnTerms } = await lineAt('opl', 'home-basic');
    await withLinkId(id, 'LINK-1');
    const ours = await gateway.until(
      await gateway.place(slow({ ...on(id, 'modify', option('tv', true)), ...WITH_DOCUMENT })),
      'inProgress',
    );
    const leaving = await migrate('LINK-1', 'inprogress');
    await gateway.until(await gateway.cancel(ours.id), 'done');
    for (const order of [
      moveTo(id, 'fibre-300'),
      moveTo('LINK-1', 'fibre-300'),
      inOwnTerms(device('STB', idsOf('BITSTREAML2_KOM_2016_K1')[0])),
    ])
      expect(await post(order)).toMatchObject({ code: 'productBusy', message: expect.stringContaining(leaving.id) });
    expect(await gateway.get(`${API}/productOrder?q=${id}`)).toContainEqual(
      expect.objectContaining({ id: leaving.id }),
    );

    await migrate('LINK-1', 'completed');
    await tell(gateway, 'opl', 'ProductOrderAttributeValueChangeNotification', {
      whProductOrder: { ...migration('LINK-1', 'completed').whProductOrder, completionDate: new Date().toISOString() },
    });
    expect([await liveLine(gateway, id), await doubts(leaving)]).toEqual([[], []]);
  });

  it('by a linkId that it gets only afterwards takes no order either', async () => {
    const { id } = await lineAt('opl');
    const leaving = await migrate('LINK-3', 'inprogress');
    await withLinkId(id, 'LINK-3');
    expect(await post(moveTo(id, 'fibre-1000'))).toMatchObject({
      code: 'productBusy',
      params: { orderId: leaving.id },
    });
  });

  it('is named by a linkId on an item in OPL’s terms, and no import gives that name to another product', async () => {
    const [leaving, other] = [await lineAt('opl'), await lineAt('opl')];
    await withLinkId(leaving.id, 'LINK-4');
    await migrate('LINK-4', 'inprogress');
    const productCharacteristic = [{ name: 'linkId', value: 'LINK-4' }];
    const ending = (id: string) =>
      other.inOwnTerms({ ...removal('ACCESS', id), product: { id, productCharacteristic } });
    expect((await post(ending(other.id))).details).toMatchObject([{ code: 'twoLines' }]);
    expect(await post(ending('unknown-1'))).toMatchObject({ code: 'productBusy' });
    const row = { productId: '777002', offer: 'fibre-300', 'part.data': 'LINK-4' };
    expect((await postRows(gateway, 'opl', 'import', row)).body.details).toMatchObject([{ code: 'productIdTaken' }]);
  });

  it('by a linkId that two lines have ends neither, and a person is told', async () => {
    const lines = [await lineAt('opl'), await lineAt('opl')];
    for (const { id } of lines) await withLinkId(id, 'LINK-2');
    const leaving = await migrate('LINK-2', 'completed');
    expect(await doubts(leaving)).toMatchObject([{ code: 'endedLineUnknown', params: { reference: 'LINK-2' } }]);
    for (const { id } of lines) expect((await product(id)).status).toBe('active');
  });
});

describe.each(['line id', 'contract number', 'contract number in providerOptions'])(
  'a FIT line that is named only by its %s',
  (name) => {
    async function namedLine(...options: string[]) {
      const { id, order, inOwnTerms } = await lineAt('fit', 'fibre-300', ...options);
      const { productCharacteristic, agreement } = await product(id);
      const lineId = productCharacteristic.find(({ name }) => name === 'accessLineId');
      const contract = agreement.find(({ name }) => name === 'singleContract');
      const naming = {
        'line id': {},
        'contract number': { agreement: [{ id: contract.id, name: contract.name }] },
        'contract number in providerOptions': {
          providerOptions: { agreement: [{ agreementType: 'singleContract', businessId: contract.id }] },
        },
      }[name];
      const acting = (action: string, offering = 'FTTH 300000', more = {}) => {
        const product = name === 'line id' ? { productCharacteristic: [lineId], ...more } : more;
        return { ...inOwnTerms({ action, productOffering: { id: offering }, product }), ...naming };
      };
      return { id, order, lineId, contract, acting };
    }

    it('is checked against that line in a preview too, and follows a change', async () => {
      const { id, acting } = await namedLine('fastRepair');
      const place = [{ role: 'installationAddress', postcode: '04109', streetName: 'Anderswo', streetNr: '1' }];
      const refusal = async (order: object) => (await preview(gateway, order)).details?.map(({ code }) => code);
      expect(await refusal(acting('modify', 'FTTH 1000000', { place }))).toEqual(['otherAddress']);
      expect(await refusal(acting('delete', 'Expressentstörung'))).toEqual(['wrongOrderType']);

      const move = await gateway.until(await gateway.place(slow(acting('modify', 'FTTH 1000000'))), 'inProgress');
      expect(await post(moveTo(id, 'fibre-1000'))).toMatchObject({ code: 'productBusy' });
      await gateway.tell(move, 'completed');
      await gateway.until(move, 'completed');
      expect(await product(id)).toMatchObject({ productOffering: { id: 'FTTH 1000000' }, offer: { id: 'fibre-1000' } });

      await gateway.call('PATCH', `${PRODUCTS}/${id}`, { status: 'terminated' });
      expect(await preview(gateway, acting('modify'))).toMatchObject({ code: 'productTerminated' });
    });

    it('takes no order while it is leaving, or afterwards', async () => {
      const { id, order, lineId, contract, acting } = await namedLine();
      const termination = (externalId: string) => ({ ...acting('delete'), externalId });

      await gateway.call('POST', '/gateway/v1/providers/fit/pause');
      const resume = async () => void (await gateway.call('POST', '/gateway/v1/providers/fit/resume'));
      onTestFinished(resume);
      const first = termination(randomUUID());
      const leaving = await gateway.place(first);
      for (const second of [termination(randomUUID()), on(id, 'delete'), moveTo(id, 'fibre-1000')])
        expect(await post(second)).toMatchObject({ code: 'productBusy', params: { orderId: leaving.id } });

      await resume();
      await gateway.until(leaving, 'completed');
      expect(await post(termination(randomUUID()))).toMatchObject({
        code: 'productTerminated',
        params: { productId: id },
      });
      expect(await post(on(contract.id, 'delete'))).toMatchObject({ code: 'productTerminated' });
      expect(await post(first)).toMatchObject({ id: leaving.id });
      const found = await gateway.get(`${API}/productOrder?q=${name === 'line id' ? lineId.value : contract.id}`);
      expect(found.map((each) => each.id).sort()).toEqual([order.id, leaving.id].sort());
    });
  },
);

it('refuses a FIT item whose names are not those of one product', async () => {
  const [x, y] = [await lineAt('fit'), await lineAt('fit', 'fibre-300', 'fastRepair')];
  const { productCharacteristic, agreement } = await product(y.id);
  const { id: contract } = agreement.find(({ name }) => name === 'singleContract');
  const line = { action: 'noChange', productOffering: { id: 'FTTH 300000' }, product: { id: x.id } };
  const onLine = { productOrderItemRelationship: [{ id: '1', relationshipType: 'reliesOn' }] };
  const refusal = async (order: object) => (await preview(gateway, order)).details?.map(({ code }) => code);
  expect([
    await refusal({ ...on(x.id, 'delete'), agreement: [{ id: contract, name: 'singleContract' }] }),
    await refusal(x.inOwnTerms({ ...line, action: 'delete', product: { id: x.id, productCharacteristic } })),
    await refusal(x.inOwnTerms(line, { ...removal('Expressentstörung', y.idsOf('Expressentstörung')[0]), ...onLine })),
    await refusal(x.inOwnTerms(removal('FTTH 300000', contract))),
    await refusal(x.inOwnTerms(line, { action: 'add', productOffering: { id: 'fastRepair' }, ...onLine })),
  ]).toEqual([['twoLines'], ['twoLines'], ['twoLines'], ['notAProductId'], ['notInOffer']]);

  const contracts = [(await product(x.id)).agreement, agreement]
    .flatMap((own) => own.filter(({ name }) => name === 'singleContract'))
    .map(({ id, name }) => ({ id, name }));
  expect([
    await refusal({ ...x.inOwnTerms({ ...line, action: 'delete', product: {} }), agreement: contracts }),
    await refusal(x.inOwnTerms({ ...removal('FTTH 1000000', y.id), action: 'add' }, removal('FTTH 300000', x.id))),
  ]).toEqual([['twoLines'], ['lineExists']]);
});

it('gives a FIT line the contract number that the seller names on a change, and keeps its other agreement', async () => {
  const { id } = await lineAt('fit');
  const others = (await product(id)).agreement.filter(({ name }) => name !== 'singleContract');
  const move = await gateway.until(await gateway.place(slow(moveTo(id, 'fibre-1000'))), 'inProgress');
  const agreement = [{ '@type': 'Agreement', agreementType: 'singleContract', businessId: 'VT-126' }];
  const productOrder = { id: move.providerOrder.id, state: 'completed', agreement };
  await tell(gateway, 'fit', 'ProductOrderStateChangeEvent', { productOrder }, Date.now() + 1000);
  expect((await product(id)).agreement).toMatchObject([{ id: 'VT-126' }, ...others]);
  expect((await request(on('VT-126', 'delete'))).productOrderItem[0].product.id).toBe(id);
});

it.each(PROVIDERS)('does not take a new line beside the end of another for a termination at %s', async (provider) => {
  const { id } = await lineAt(provider);
  const order = newLine(gateway, COUNTRIES[provider]);
  order.productOrderItem.push({ id: '2', action: 'delete', product: { id } });
  expect((await post(order)).details).toMatchObject([{ params: { variant: 'addBesideEnd' } }]);
});

it('takes an option off an imported FIT line, whose id it does not know', async () => {
  const { id } = await lineAt('fit', 'fibre-300', 'fastRepair');
  const own = await ownHarness({
    env: Object.fromEntries(Object.entries(gateway.sandbox.env).filter(([name]) => name.startsWith('FIT'))),
  });
  await postRows(own, 'fit', 'import', { productId: id, offer: 'fibre-300', fastRepair: 'ja' });
  await own.until(await own.place(on(id, 'modify', option('fastRepair', false))), {
    providerOrder: { submission: 'confirmed' },
  });
  await expect.poll(() => gateway.simulator('fit').installed(id)).toHaveLength(1);
});

it('still takes two orders on different parts of an OPL line', async () => {
  const { idsOf, inOwnTerms } = await lineAt('opl', 'home-basic', 'tv');
  const open = await gateway.place(slow(inOwnTerms(removal('STB', idsOf('STB')[0]))));
  expect(await post(inOwnTerms(device('STB', idsOf('BITSTREAML2_KOM_2016_K1')[0])))).toMatchObject({
    orderType: 'change',
  });
  expect(await post(inOwnTerms(removal('STB', idsOf('STB')[0])))).toMatchObject({
    code: 'productBusy',
    message: expect.stringContaining(open.id),
  });
});

it('tells a person when two records with an open order each prove to be one line', async () => {
  await postRows(
    gateway,
    'fit',
    'import',
    ...['joined-1', 'DEU.NORD.J1'].map((productId) => ({
      productId,
      offer: 'fibre-300',
      name: 'Anna Vogt',
      phone: '0341 1234567',
    })),
  );
  await gateway.call('POST', '/gateway/v1/providers/fit/pause');
  onTestFinished(async () => void (await gateway.call('POST', '/gateway/v1/providers/fit/resume')));
  const [first, second] = [
    await gateway.place(moveTo('joined-1', 'fibre-1000')),
    await gateway.place(on('DEU.NORD.J1', 'delete')),
  ];
  const { body: adopted } = await gateway.call('POST', '/gateway/v1/orders/adopt', {
    ...on('joined-1', 'modify', option('fastRepair', true)),
    providerOrderId: 'S-join',
  });
  const productOrderItem = [{ id: '1', product: { id: 'joined-1', accessLineId: 'DEU.NORD.J1' } }];
  await tell(gateway, 'fit', 'ProductOrderStateChangeEvent', {
    productOrder: { id: adopted.providerOrder.id, state: 'completed', productOrderItem },
  });
  expect(await doubts(second)).toMatchObject([{ code: 'linesJoined', params: { otherOrderId: first.id } }]);
  for (const { id } of [second, first]) await gateway.until(await gateway.cancel(id), 'done');
  expect(await doubts(second)).toEqual([]);
});

describe('when the provider’s word differs from ours', () => {
  it('a line follows OPL’s inventory to another offer or none, and a person is told until it is back', async () => {
    const { id, idsOf } = await lineAt('opl');
    let at = Date.now();
    const shown = async (value: string) => {
      const said = { id: idsOf('BITSTREAML2_KOM_2016_K1')[0], characteristic: [{ name: 'serviceOption', value }] };
      await tell(gateway, 'opl', 'ProductAttributeValueChangeNotification', { product: said }, (at += 1000));
      const items = (await gateway.attention('kind=lineInDoubt')).filter(({ params }) => params.productId === id);
      return [(await product(id)).offer?.id, items.map(({ code }) => code)];
    };
    expect(await shown('1G/300M')).toEqual(['fibre-1000', ['offerDiffers']]);
    expect(await shown('600M/100M')).toEqual([undefined, ['offerDiffers']]);
    expect(actions((await request(moveTo(id, 'fibre-300'))).orderItem)).toEqual(['modify BITSTREAML2_KOM_2016_K1']);
    expect(await shown('300M/50M')).toEqual(['fibre-300', []]);
  });

  it('a line that we amended at FIT is on the offer that it became, with the customer as corrected', async () => {
    const order = await gateway.until(await gateway.place(slow(newLine(gateway, 'Germany'))), 'inProgress');
    const relatedParty = [{ role: 'customer', givenName: 'Erika', familyName: 'Berichtigt', phone: '+493411234567' }];
    const productOrderItem = [{ id: '1', action: 'modify', productOffering: { id: 'FTTH 1000000' } }];
    await gateway.until(await gateway.change(order.id, 'amend', { productOrderItem }), 'done');
    await gateway.until(await gateway.change(order.id, 'addInformation', { relatedParty }), 'done');
    gateway.simulator('fit').advance(order.id);
    const { id } = (await gateway.until(order, 'completed')).productOrderItem[0].product;
    expect(await product(id)).toMatchObject({
      offer: { id: 'fibre-1000' },
      relatedParty: expect.arrayContaining([expect.objectContaining(relatedParty[0])]),
    });
    expect(await doubts(order)).toEqual([]);
  });

  it('a person is told that United Way calls a line ended, until its end is recorded', async () => {
    const { id } = await lineAt('united-way');
    const order = await gateway.until(await gateway.place(slow(on(id, 'delete'))), 'inProgress');
    const note = [{ '@type': 'errorNote', text: 'PRO_0008_A Action delete is not valid' }];
    await tell(
      gateway,
      'united-way',
      'ProductOrderStateChangeEvent',
      { productOrder: { id: order.providerOrder.id, state: 'rejected', note } },
      Date.now() + 1000,
    );
    expect(await doubts(order)).toMatchObject([{ code: 'lineMayHaveEnded', params: { productId: id } }]);
    await gateway.call('PATCH', `${PRODUCTS}/${id}`, { status: 'terminated' });
    expect(await doubts(order)).toEqual([]);
  });
});

it('activates a FIT line that is built but not connected, by an order for its offer that names it', async () => {
  const order = await gateway.until(await gateway.place(slow(newLine(gateway, 'Germany'))), 'inProgress');
  const productOrderItem = [{ id: '1', product: { id: 'built-1' } }];
  await tell(
    gateway,
    'fit',
    'ProductOrderStateChangeEvent',
    { productOrder: { id: order.providerOrder.id, state: 'readyForActivation', productOrderItem } },
    Date.now() + 1000,
  );
  const again = newLine(gateway, 'Germany');
  again.productOrderItem[0].product.id = 'built-1';
  for (const followUp of [again, moveTo('built-1', 'fibre-300')])
    expect((await request(followUp)).productOrderItem).toMatchObject([{ product: { id: 'built-1' } }]);
});

it('gives a line that a switch has won its customer, although OPL deletes and adds it under one id', async () => {
  const body = newLine(gateway, 'Poland');
  body.relatedParty.push({ role: 'donor', id: '19' });
  const { body: order } = await gateway.call('POST', '/gateway/v1/orders/adopt', { ...body, providerOrderId: 'won-1' });
  const orderItem = [
    { id: '1', action: 'add', productOffering: { id: 'ACCESS' }, product: { id: 'won' } },
    { id: '9', action: 'delete', state: 'completed', productOffering: { id: 'ACCESS' }, product: { id: 'won' } },
  ];
  await tell(gateway, 'opl', 'ProductOrderStateChangeNotification', {
    whProductOrder: { id: order.providerOrder.id, state: 'completed', orderItem },
  });
  expect(await product('won')).toMatchObject({ status: 'active', relatedParty: [{ familyName: 'Przykładowa' }] });
});
