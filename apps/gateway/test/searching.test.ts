import { beforeAll, describe, expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';
import { moveTo, newLine, on, PRODUCTS } from './support/lines.js';

const gateway = useHarness();
const ORDERS = `${API}/productOrder`;
const ask = async (query: string, list = ORDERS) => (await gateway.call('GET', `${list}?${query}`)).body;
const ids = async (query: string, list?: string) => (await ask(query, list)).map(({ id }) => id);
const search = (text: string, list?: string) => ids(new URLSearchParams({ q: text }).toString(), list);

const CUSTOMERS = {
  Germany: { role: 'Customer', id: 'CU-58', givenName: 'Jürgen', familyName: 'Müller', phone: '0341 5550123' },
  France: { role: 'customer', id: 'CU-59', givenName: 'Zoé', familyName: "d'Œuvray", phone: '+33145678999' },
  Poland: { role: 'customer', id: 'CU-60', name: 'Michał Żółciński', phone: '+48227654321', email: 'mz@example.org' },
};
/** By country: the new line, its upgrade and its termination. */
const history: Record<string, string[]> = {};
const lines: Record<string, string> = {};
let early: any, late: any, asking: any;

beforeAll(async () => {
  const complete = async (body: object) => gateway.until(await gateway.place(body), 'completed');
  for (const [country, customer] of Object.entries(CUSTOMERS)) {
    const first = await complete({
      ...newLine(gateway, country),
      externalId: `Shop-${country}-a7`,
      relatedParty: [customer],
    });
    const line = (lines[country] = first.productOrderItem[0].product.id);
    history[country] = [first, await complete(moveTo(line, 'fibre-1000')), await complete(on(line, 'delete'))].map(
      ({ id }) => id,
    );
  }
  const open = async (requestedCompletionDate: string, story: string, state: string) =>
    gateway.until(await gateway.place({ ...gateway.example('opl', story), requestedCompletionDate }), state);
  late = await open('2090-06-01', 'slow', 'inProgress');
  asking = await open('2090-05-01', 'cost-estimate', 'pending');
  await gateway.until(asking, { awaitsAnswer: true });
  await gateway.call('POST', '/gateway/v1/providers/opl/pause');
  early = await open('2090-04-01', 'slow', 'acknowledged');
});

describe('a search', () => {
  it.each([
    ...['Müller', 'mueller', 'MULLER', 'Mül', 'Muel', 'Juergen Mue', 'müller j', 'Müller, Jürgen', 'cu-58'].map(
      (text) => [text, 'Germany'],
    ),
    ...[
      '03415550123',
      '0341 / 555 01 23',
      '(0341) 555-0123',
      '+49 (0)341 5550123',
      '0049 341 5550123',
      '493415550123',
    ].map((text) => [text, 'Germany']),
    ...['Müller 0341 5550123', 'gartenstr. 8 mül', 'Herr Müller'].map((text) => [text, 'Germany']),
    ...['01 45 67 89 99', '01.45.67.89.99', '+33 1 45 67 89 99', 'zoe d’oeuv', 'doeuvray'].map((text) => [
      text,
      'France',
    ]),
    ...['22 765 43 21', '+48 22 765-43-21', '022 7654321', 'zolc', 'MZ@example.org'].map((text) => [text, 'Poland']),
  ])('for %s finds all three orders of the customer in %s, and the line', async (text, country) => {
    expect(await search(text)).toEqual(history[country]);
    expect(await search(text, PRODUCTS)).toContain(lines[country]);
  });

  it('finds any id in any letter case', async () => {
    const [id] = history.Germany;
    const { providerOrder } = await gateway.order(id);
    for (const text of [id.toLowerCase(), 'SHOP-GERMANY-A7', providerOrder.id.toUpperCase()])
      expect(await search(text), text).toEqual([id]);
    const { alias } = await gateway.get(`${PRODUCTS}/${lines.Germany}`);
    for (const text of [lines.Germany.toUpperCase(), alias[0].id.toLowerCase()])
      expect(await search(text), text).toEqual(history.Germany);
  });

  it.each(['üller', 'Müller Zoé', 'Müller x', '0341 555012', 'Müller 81', "'\\ & | !(:*", '#'])(
    'for %s finds nothing',
    async (text) => {
      expect(await search(text)).toEqual([]);
    },
  );

  it('finds a street however it is shortened or split', async () => {
    const at = async (streetName: string, streetNr: string) => {
      const order = newLine(gateway, 'Germany');
      Object.assign(order.productOrderItem[0].product.place[0], { streetName, streetNr });
      return (
        await gateway.place({ ...order, relatedParty: [{ role: 'customer', name: 'Uwe Ort', phone: '0341 7000001' }] })
      ).id;
    };
    const [short, split] = [await at('Hauptstr.', '3'), await at('Aachener Straße', '12a')];
    for (const text of ['Hauptstraße 3', 'hauptstrasse']) expect(await search(text), text).toEqual([short]);
    for (const text of ['aachener str. 12 a', 'Aachenerstr 12a']) expect(await search(text), text).toEqual([split]);
    for (const id of [short, split]) await gateway.until({ id }, 'completed');
  });

  it('follows a correction of the customer to the line and its later orders', async () => {
    const first = await gateway.until(await gateway.place(newLine(gateway, 'France')), 'completed');
    const line = first.productOrderItem[0].product.id;
    const upgrade = await gateway.until(await gateway.place(moveTo(line, 'fibre-1000')), 'completed');
    await gateway.call('PATCH', `${ORDERS}/${first.id}`, {
      relatedParty: [{ role: 'customer', name: 'Inès Corrigée' }],
    });
    expect([await search('corrigee'), await search('corrigee', PRODUCTS)]).toEqual([[first.id, upgrade.id], [line]]);
    expect([await search('Camille Exemple'), await search('Camille Exemple', PRODUCTS)]).toEqual([[], []]);
  });

  it('follows a patch', async () => {
    await gateway.call('PATCH', `${ORDERS}/${late.id}`, { externalId: 'Renamed-1' });
    expect([await search('renamed-1'), await search(late.externalId)]).toEqual([[late.id], []]);
  });
});

it('lists open orders by when they are due, and by whether they wait for an answer', async () => {
  expect(await ids('dueDate.gte=2090-01-01&sort=dueDate')).toEqual([early.id, asking.id, late.id]);
  expect(await ask('dueDate.lt=2090-05-01&fields=dueDate')).toMatchObject([
    { id: early.id, dueDate: '2090-04-01T10:00:00.000Z' },
  ]);
  expect(await ids('awaitsAnswer=true')).toEqual([asking.id]);
  expect(await ids('sort=-awaitsAnswer,-dueDate&limit=3')).toEqual([asking.id, late.id, early.id]);
});

it.each([
  ['relatedParty.id=CU-58&relatedParty.role=Customer', 'Germany'],
  ['relatedParty.phone=0341 5550123', 'Germany'],
  ['relatedParty.phone=01.45.67.89.99', 'France'],
  ['relatedParty.id= CU-59 &productOrderItem.product.place.country=fr&provider=United-Way', 'France'],
  ['productOrderItem.product.place.postcode=4109', 'Germany'],
  ['relatedParty.id="CU-60"&productOrderItem.product.place.id=918123%234434%237%2312', 'Poland'],
  [
    'relatedParty.id=CU-60&productOrderItem.product.place.role=installation_address&state=COMPLETED,in-progress',
    'Poland',
  ],
  ['filters[relatedParty.id]=CU-60', 'Poland'],
])('reads the filter %s as it would read an order', async (query, country) => {
  expect(await ids(`${query}&id.lte=${history.Poland[0]}`)).toEqual([history[country][0]]);
});

it.each([
  [ORDERS, 'status=held', '"state"'],
  [ORDERS, 'page=2', '"offset"'],
  [ORDERS, 'page_size=20', '"limit"'],
  [ORDERS, 'sort=-createdAt', '"orderDate"'],
  [`${API}/cancelProductOrder`, 'orderId=1', '"productOrder.id"'],
  [PRODUCTS, 'state=active', '"status"'],
  ['/gateway/v1/attention', 'page=2', '"offset"'],
  ['/gateway/v1/notifications', 'state=applied', '"status"'],
  [ORDERS, 'externalId=Shop-France-a7;state=held', 'semicolon'],
  [ORDERS, 'externalId=Shop-France-a7,other;state=held', 'semicolon'],
  [ORDERS, 'q=Müller;state=held', 'semicolon'],
  [ORDERS, 'relatedParty.name=Mich*', 'wildcard'],
  [ORDERS, 'providerOptions.specification.regex=FTTH', 'no comparison'],
  [ORDERS, 'orderDate[gte]=2026-01-01', 'no comparison'],
  [ORDERS, 'productOrderItem.productOrderItem.colour=red', 'no filter'],
  [ORDERS, 'provider=oplx', 'Did you mean "opl"'],
  [PRODUCTS, 'provider=orange', 'no provider'],
  ['/gateway/v1/attention', 'provider=orange', 'no such provider'],
  ['/gateway/v1/notifications', 'provider=orange', 'no such provider'],
  [ORDERS, 'relatedParty.phone=abc', 'not a value'],
  [ORDERS, 'productOrderItem.product.place.country=Poland', 'two-letter'],
  [ORDERS, 'state=open', 'value. There are: acknowledged'],
  [ORDERS, 'externalId=', 'no value'],
  [ORDERS, 'externalId=null', 'absent'],
])('answers %s?%s with a 400 that says %s', async (list, query, words) => {
  expect(await ask(query, list)).toMatchObject({ status: '400', message: expect.stringContaining(words) });
});
