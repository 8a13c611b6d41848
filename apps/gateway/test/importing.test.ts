import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { API, ownHarness, useHarness, type Harness } from './support/harness.js';
import { COUNTRIES, liveLine, moveTo, newLine, on, option, preview, PRODUCTS } from './support/lines.js';

const gateway = useHarness();
const AT = (provider: string) => `/gateway/v1/providers/${provider}/products`;
const upload = (provider: string, file: string | Buffer, query = '', to: Harness = gateway) =>
  to.call('POST', `${AT(provider)}/import${query}`, file, { headers: { 'Content-Type': 'text/csv' } });
const csvOf = (...rows: Record<string, string>[]) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(';')).join('\n');
const stored = () => gateway.sql('SELECT xmin::text, * FROM product ORDER BY seq');
const complete = async (order: unknown) => gateway.until(await gateway.place(order), 'completed');
const places = (faults: any[]) => faults.map(({ row, column }) => `${row} ${column}`);

/** A line that the provider has and the gateway has never heard of, with what would have been sent had it known. */
async function olderLine(provider: string) {
  const order = newLine(gateway, COUNTRIES[provider]);
  const { id } = (await complete(order)).productOrderItem[0].product;
  await gateway.quiet(provider);
  const line = await liveLine(gateway, id);
  const [upgrade, ending] = [await sent(moveTo(id, 'fibre-1000')), await sent(on(id, 'delete'))];
  const ids = line.map((product) => product.id);
  await gateway.sql('DELETE FROM product WHERE id = ANY($1)', [ids]);
  await gateway.sql('DELETE FROM line_fact WHERE names && $1', [ids]);
  const { givenName, familyName, phone } = order.relatedParty[0];
  const idOf = (offering: string) => line.find(({ productOffering }) => productOffering.id === offering).id;
  return { id, idOf, upgrade, ending, row: { productId: id, offer: 'fibre-300', givenName, familyName, phone } };
}

/** Without what differs between any two orders. */
async function sent(order: object, to: Harness = gateway) {
  const { request } = await preview(to, order);
  const { externalId, externalIdentifier, orderPostedDate, ...body } = request.body;
  return body;
}

describe('an imported line upgrades and terminates as an ordered one does', () => {
  it.each<[string, Record<string, string>]>([
    ['opl', {}],
    ['opl', { data: 'BITSTREAML2_KOM_2016_K1', terminal: 'ACCESS_TERMINAL' }],
    ['united-way', { play: 'OC40140084001', main: 'GO40140084001', access: 'O40140084001' }],
  ])('at %s with the parts %j', async (provider, parts) => {
    const { id, idOf, row, upgrade, ending } = await olderLine(provider);
    const ids = Object.fromEntries(Object.entries(parts).map(([name, offering]) => [`part.${name}`, idOf(offering)]));
    expect((await upload(provider, csvOf({ ...row, ...ids }))).body).toMatchObject({
      lines: 1,
      created: 1,
      warning: [],
    });
    expect(await sent(moveTo(id, 'fibre-1000'))).toEqual(upgrade);
    expect(await sent(on(id, 'delete'))).toEqual(ending);

    await complete(moveTo(id, 'fibre-1000'));
    expect((await upload(provider, csvOf({ ...row, ...ids }))).body).toMatchObject({
      unchanged: 1,
      warning: [{ row: 2, column: 'offer' }],
    });
    expect(await gateway.get(`${PRODUCTS}/${id}`)).toMatchObject({ offer: { id: 'fibre-1000' } });
    await complete(on(id, 'delete'));
    await upload(provider, csvOf(row));
    expect([await liveLine(gateway, id), gateway.simulator(provider).installed(id)]).toEqual([[], []]);
  });

  it.each(['product id', 'line id'])('at FIT by its %s', async (name) => {
    const { id, row, upgrade } = await olderLine('fit');
    const { accessLineId } = upgrade.productOrderItem[0].product;
    const productId = name === 'line id' ? accessLineId : id;
    await upload('fit', csvOf({ ...row, productId }));
    expect(await sent(moveTo(productId, 'fibre-1000'))).toMatchObject({
      category: 'productChange',
      relatedParty: upgrade.relatedParty,
    });
    await complete(moveTo(productId, 'fibre-1000'));
    expect(await liveLine(gateway, accessLineId)).toMatchObject([
      { id, offer: { id: 'fibre-1000' }, productOffering: { id: 'FTTH 1000000' } },
    ]);
    await complete(on(accessLineId, 'delete'));
    expect(await liveLine(gateway, id)).toEqual([]);
  });

  it('and names the part that it lacks, until that is imported too', async () => {
    const { id, idOf, row } = await olderLine('united-way');
    expect((await upload('united-way', csvOf(row))).body.warning).toMatchObject([{ column: 'part.access' }]);
    expect((await preview(gateway, moveTo(id, 'fibre-1000'))).details).toMatchObject([
      { code: 'unknownPart', message: expect.stringContaining('part.access') },
    ]);
    await complete(on(id, 'modify', option('fastRepair', true)));
    expect((await upload('united-way', csvOf({ ...row, 'part.access': idOf('O40140084001') }))).body).toMatchObject({
      updated: 1,
    });
    await complete(moveTo(id, 'fibre-1000'));
  });

  it('when it is given by value with our offer', async () => {
    const { id, upgrade, row } = await olderLine('opl');
    const relatedParty = [{ role: 'customer', givenName: row.givenName, familyName: row.familyName, phone: row.phone }];
    const misspelt = { product: [{ id, productOffering: { id: 'Fibre 300' } }] };
    expect((await gateway.call('POST', `${AT('opl')}/import`, misspelt)).body.details).toMatchObject([
      { code: 'unknownOffer' },
    ]);
    const body = { product: [{ id, productOffering: { id: 'Fibre-300' } }], relatedParty };
    expect((await gateway.call('POST', `${AT('opl')}/import`, body)).body).toMatchObject([
      { productOffering: { id: 'ACCESS' } },
    ]);
    expect(await sent(moveTo(id, 'fibre-1000'))).toEqual(upgrade);
  });
});

it('refuses to end an OPL line in part when OPL cannot be asked for the rest', async () => {
  const own = await ownHarness({ env: { OPL_INVENTORY_URL: undefined } });
  const row = { productId: '81', offer: 'fibre-300', name: 'Ewa Testowa', phone: '500100200', 'part.data': '82' };
  expect((await upload('opl', csvOf(row), '', own)).body.warning).toMatchObject([{ column: 'part.terminal' }]);
  expect((await preview(own, on('81', 'delete'))).details).toMatchObject([{ code: 'unknownPart' }]);
  await upload('opl', csvOf({ ...row, 'part.terminal': 'none' }), '', own);
  expect((await sent(on('81', 'delete'), own)).orderItem.map(({ product }) => product.id)).toEqual(['81', '82']);
});

describe('a file', () => {
  const row = (productId: string, more = {}) => ({
    ...{
      productId,
      offer: 'fibre-300',
      name: 'Jürgen Groß',
      phone: '0341 1234567',
      postcode: '04109',
      city: 'Leipzig',
    },
    ...{ fastRepair: 'yes', ...more },
  });

  it('stores nothing in a dry run, and changes nothing the second time or as a workbook', async () => {
    const file = csvOf(row('A1'), row('A2', { fastRepair: '' }), row('A1'));
    const before = await stored();
    expect((await upload('fit', file, '?dryRun')).body).toEqual({
      dryRun: true,
      lines: 2,
      created: 2,
      updated: 0,
      unchanged: 0,
      warning: [],
    });
    expect(await stored()).toEqual(before);
    await upload('fit', file);
    const imported = await stored();
    expect(await gateway.get(`${PRODUCTS}?q=gross leipzig`)).toMatchObject([
      {
        id: 'A1',
        place: [{ country: 'DE', postcode: '04109' }],
        relatedParty: [{ phone: '+493411234567' }],
        productPrice: [],
      },
      { id: 'A2' },
    ]);

    const saved = [
      ['Kunden'],
      [],
      Object.keys(row('')).map((name) => name.toUpperCase()),
      ['A1', 'Fibre-300', 'Jürgen Groß', 3411234567, 4109, 'Leipzig', true],
    ];
    for (const again of [
      file,
      Buffer.from(file.replaceAll('04109', '4109').replaceAll('yes', 'WAHR'), 'latin1'),
      await writeWorkbook(saved).toBuffer(),
    ])
      expect((await upload('fit', again)).body).toMatchObject({ created: 0, updated: 0, warning: [] });
    expect(await stored()).toEqual(imported);
    expect((await sent(on('A1', 'modify', option('fastRepair', false)))).productOrderItem).toMatchObject([
      { action: 'noChange', product: { id: 'A1' } },
      { action: 'delete', productOffering: { name: 'Expressentstörung' } },
    ]);
  });

  it('is refused with every row and column that is wrong, and nothing of it is stored', async () => {
    const wrong = [
      { offer: 'fiber-300' },
      { postcode: '419' },
      { phone: 'unknown' },
      { fastRepair: 'maybe' },
      { productId: '3,001E+11' },
      { productId: '' },
      { productId: 'B0', city: 'Halle' },
      { productId: '420 000 000 010' },
      { city: '04. Jun' },
    ];
    const before = await stored();
    const { status, body } = await upload(
      'fit',
      csvOf(row('B0'), ...wrong.map((more, index) => row(`B${index + 1}`, more))),
    );
    expect([status, places(body.details)]).toEqual([
      400,
      [
        '3 offer',
        '4 postcode',
        '5 phone',
        '6 fastRepair',
        '7 productId',
        '8 productId',
        '9 productId',
        '10 productId',
        '11 city',
      ],
    ]);
    expect(body.message).toContain(
      'Row 3, column offer: This provider delivers no offer "fiber-300". Did you mean "fibre-300"?',
    );
    expect(await stored()).toEqual(before);
  });

  it('is read as a database writes it', async () => {
    await upload('fit', csvOf(row('DEU.NORD.K1', { phone: '+491711234567', agreement: '' })));
    const exported = row('deu.nord.k1', {
      phone: '491711234567.0',
      postcode: '4109.0',
      fastRepair: 't',
      agreement: 'NULL',
    });
    expect((await upload('fit', csvOf(exported))).body).toMatchObject({ unchanged: 1 });
  });

  it('changes only what it has a column for, and an empty cell takes a value back', async () => {
    await upload('fit', csvOf(row('H1', { billingAccount: 'K-1', agreement: '777' })));
    await upload('fit', csvOf({ productId: 'H1', offer: 'fibre-300', phone: '030 1234567', billingAccount: '' }));
    const line = await gateway.get(`${PRODUCTS}/H1`);
    expect(line).toMatchObject({
      relatedParty: [{ name: 'Jürgen Groß', phone: '+49301234567' }],
      place: [{ city: 'Leipzig' }],
      agreement: [{ id: '777' }],
    });
    expect(line.billingAccount).toBeUndefined();
    expect((await preview(gateway, on('H1', 'modify', option('fastRepair', true)))).details).toMatchObject([
      { code: 'noChange' },
    ]);
  });

  it('may have columns of its own, but none that is nearly ours', async () => {
    expect((await upload('fit', csvOf(row('C1', { Notiz: 'x' })))).body.warning).toMatchObject([
      { row: 1, column: 'Notiz', code: 'unknownColumn', params: { row: 1, column: 'Notiz' } },
    ]);
    const { body } = await upload('fit', csvOf(row('C2', { homeSetp: 'yes', 'part.router': '7', City: 'Halle' })));
    expect(places(body.details)).toEqual(['1 homeSetp', '1 part.router', '1 City']);
    expect(body.details[0]).toEqual({
      ...{ path: '/rows/1/homeSetp', code: 'unknownColumn', row: 1, column: 'homeSetp' },
      params: { row: 1, column: 'homeSetp', suggestion: 'homeSetup' },
      message: 'Row 1, column homeSetp: There is no such column. Did you mean "homeSetup"?',
      problem: 'There is no such column. Did you mean "homeSetup"?',
    });
  });

  it('corrects an earlier import, but takes no part from another line', async () => {
    const line = (productId: string, access: string) =>
      csvOf({ productId, offer: 'fibre-300', 'part.access': access, agreement: 'AGR-7' });
    await upload('united-way', line('D1', 'D-typo'));
    expect((await upload('united-way', line('D1', 'D2'))).body).toMatchObject({ updated: 1 });
    expect((await liveLine(gateway, 'D1')).map(({ id }) => id)).toEqual(['D1', 'D2']);
    expect(places((await upload('united-way', line('D3', 'D2'))).body.details)).toEqual(['2 part.access']);
    expect(places((await upload('united-way', line('D2', 'D4'))).body.details)).toEqual(['2 productId']);
    expect((await sent(on('D1', 'delete'))).productOrderItem[0].product.agreement).toMatchObject([{ id: 'AGR-7' }]);
  });

  it('moves the parts along when it corrects the offer alone', async () => {
    await upload(
      'united-way',
      csvOf({ productId: 'J1', offer: 'fibre-300', 'part.access': 'J2', 'part.outlet': 'aucun' }),
    );
    await upload('united-way', csvOf({ productId: 'J1', offer: 'fibre-1000' }));
    expect(await liveLine(gateway, 'J1')).toMatchObject([
      { id: 'J1' },
      { productCharacteristic: [{ value: { name: '800M/1000M' } }] },
    ]);
    expect(
      places(
        (await upload('united-way', csvOf({ productId: 'J1', offer: 'fibre-300', 'part.access': 'oui' }))).body.details,
      ),
    ).toEqual(['2 part.access']);
  });

  it('is refused if it has one line under both its names', async () => {
    const { id } = (await complete(newLine(gateway, 'Germany'))).productOrderItem[0].product;
    const { alias } = await gateway.get(`${PRODUCTS}/${id}`);
    expect((await upload('fit', csvOf(row(id), row(alias[0].id)))).body.details).toMatchObject([
      { row: 3, code: 'duplicate' },
    ]);
  });

  it('may be larger than a JSON body, and is repeated by its Idempotency-Key', async () => {
    const file = csvOf(row('E1')) + '\n'.repeat(1_100_000);
    const post = (body: string, type = 'application/octet-stream') =>
      gateway.call('POST', `${AT('fit')}/import`, body, { headers: { 'Content-Type': type, 'Idempotency-Key': type } });
    expect([(await post(file)).body.created, (await post(file)).body.created]).toEqual([1, 1]);
    expect((await post(`{}${' '.repeat(1_100_000)}`, 'application/json')).status).toBe(413);
  });

  it('can start from the template, and from the examples in Swagger and the docs', async () => {
    const template = await gateway.get(`${AT('united-way')}/import/template`);
    expect(template).toMatch(/productId;offer;name;.*;fastRepair;.*part\.access/);
    expect((await upload('united-way', `${template}F1;fibre-300`)).body).toMatchObject({ created: 1 });

    const { content } = (await gateway.get('/docs-json')).paths['/gateway/v1/providers/{id}/products/import'].post
      .requestBody;
    expect((await upload('opl', content['text/csv'].example)).body).toMatchObject({ lines: 1, warning: [] });
    expect((await gateway.call('POST', `${AT('opl')}/import`, content['application/json'].example)).status).toBe(200);
    const [, documented] = /```csv\n([^`]*)```/.exec(
      readFileSync(new URL('../../../docs/importing.md', import.meta.url), 'utf8'),
    )!;
    expect((await upload('opl', documented)).body).toMatchObject({ lines: 1, warning: [] });
    await complete(moveTo('300100000010', 'fibre-1000'));
  });
});

it('forgets an imported line with its parts, unless an order made it or is open on it', async () => {
  const forget = async (id: string, provider = 'united-way') =>
    (await gateway.call('DELETE', `${AT(provider)}/${id}`)).body.code;
  await upload('united-way', csvOf({ productId: 'G1', offer: 'fibre-300', 'part.access': 'G2' }));
  await gateway.call('POST', '/gateway/v1/providers/united-way/pause');
  const order = await gateway.place(on('G1', 'delete'));
  expect([await forget('G2'), await forget('G1'), await forget('G1', 'fit')]).toEqual([
    'notALine',
    'productBusy',
    'notFound',
  ]);
  await gateway.until(await gateway.cancel(order.id), 'done');
  await gateway.call('POST', '/gateway/v1/providers/united-way/resume');
  expect(await forget('G1')).toBeUndefined();
  expect(await gateway.get(`${PRODUCTS}?id=G1,G2`)).toEqual([]);

  const { id } = (await complete(newLine(gateway, 'France'))).productOrderItem[0].product;
  expect(await forget(id)).toBe('notImported');
  expect((await gateway.call('POST', `${API}/productOrder`, on('G1', 'delete'))).body.details).toMatchObject([
    { code: 'unknownProduct' },
  ]);
});
