import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'node:querystring';
import fc from 'fast-check';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startEmbeddedPostgres, type EmbeddedPostgres } from '#embedded-postgres';
import { InvalidInput } from '#model';
import { defineResource, parseQuery } from '#query';

const orders = defineResource({
  document: 'document',
  tiebreak: 'id',
  defaultSort: '-orderDate',
  paths: {
    id: { type: 'string' },
    externalId: { type: 'string' },
    description: { type: 'string' },
    state: { type: 'string', enum: ['inProgress', 'held', 'completed'] },
    orderDate: { type: 'date' },
    completionDate: { type: 'date' },
    urgent: { type: 'boolean' },
    'party.id': { type: 'string' },
    'party.phone': { type: 'string' },
    'party.@type': { type: 'string' },
    'item.quantity': { type: 'number' },
    'item.characteristic.value': { type: 'any' },
    'providerOptions.*': { type: 'any' },
  },
  columns: { id: 'id', state: 'state', orderDate: 'order_date', externalId: { sql: 'external_id', nullable: true } },
  keys: { column: 'keys', paths: { 'party.id': 'party:' } },
  extra: { q: (value, bind) => `strpos(document->>'description', ${bind(value)}) > 0` },
});

const A = {
  id: 'a',
  href: '/order/a',
  externalId: 'CRM-1',
  description: 'Kowalski, Łódź',
  state: 'held',
  orderDate: '2026-03-01T00:00:00.000Z',
  completionDate: '2026-03-10T23:30:00-02:00',
  urgent: true,
  party: [{ id: 'p1', phone: '+48221234567', '@type': 'Individual' }, { id: 'p2' }],
  item: [{ quantity: 2, characteristic: [{ value: 300 }, { value: 'fibre' }] }, { quantity: 30 }],
  providerOptions: { visit: { floors: [1, 4], 'a"b': 'x', on: '2026-04-01' } },
};
const B = {
  id: 'b',
  externalId: 'CRM-2',
  state: 'inProgress',
  orderDate: '2026-03-01T23:59:59.999Z',
  completionDate: '2026-03-11T00:15:00.000Z',
  urgent: false,
  party: [{ id: 'p2' }],
  item: [{ quantity: 10, characteristic: [{ value: '300' }, { value: true }] }],
};
const C = { id: 'c', state: 'completed', orderDate: '2026-03-02T00:00:00.000Z' };
// Holds values of the wrong kind, which must not break anyone's query.
const D = { ...C, id: 'd', completionDate: '2026-02-31T00:00:00Z', urgent: 'yes', item: [{ quantity: 'many' }] };

const dataDir = mkdtempSync(join(tmpdir(), 'query-'));
let server: EmbeddedPostgres;
let db: pg.Client;

function insert(order: any) {
  const keys = (order.party ?? []).map(({ id }: any) => `party:${id}`);
  // The column is finer than the document, as one filled by now() would be.
  return db.query("INSERT INTO orders VALUES ($1, $2, $3, $4::timestamptz + '400 microseconds', $5, $6)", [
    ...[order.id, order.externalId, order.state, order.orderDate, keys, order],
  ]);
}

async function list(queryString: string) {
  const { where, orderBy, limit, offset, parameters, select } = parseQuery(orders, parse(queryString));
  const sql = `SELECT document FROM orders WHERE ${where} ORDER BY ${orderBy} LIMIT ${limit} OFFSET ${offset}`;
  return (await db.query(sql, parameters)).rows.map(({ document }) => select(document));
}

const ids = async (queryString: string) => (await list(queryString)).map(({ id }) => id).join('');

function faultsOf(queryString: string) {
  try {
    parseQuery(orders, parse(queryString));
    return [];
  } catch (error) {
    if (error instanceof InvalidInput) return error.faults;
    throw error;
  }
}

async function rolledBack(work: () => Promise<void>) {
  await db.query('BEGIN');
  await work().finally(() => db.query('ROLLBACK'));
}

beforeAll(async () => {
  server = await startEmbeddedPostgres({ dataDir, settings: { timezone: 'Pacific/Auckland' } });
  db = new pg.Client(server.url);
  await db.connect();
  await db.query(`
    CREATE TABLE orders (id text PRIMARY KEY, external_id text, state text, order_date timestamptz, keys text[], document jsonb);
    CREATE INDEX by_date ON orders (order_date, id);
    CREATE INDEX by_key ON orders USING gin (keys)`);
  for (const order of [A, B, C, D]) await insert(order);
});

afterAll(async () => {
  await db.end();
  await server.stop();
  rmSync(dataDir, { recursive: true });
});

describe('filters', () => {
  it.each([
    ['state=held', 'a'],
    ['state.eq=HELD,+inprogress', 'ab'],
    ['state=held&state=completed', 'acd'],
    ['state=held;state=inProgress', 'ab'],
    ['state.ne=held,completed', 'b'],
    ['state!=held', 'bcd'],
    ['state%3D%3Dheld', 'a'],
    ['externalId.ne=CRM-1', 'bcd'],
    ['externalId=CRM-1,+CRM-2', 'ab'],
    ['externalId.gt=CRM-1', 'b'],
    ['externalId=', ''],
    ["externalId=' OR ''='", ''],
    ['party.id=p2', 'ab'],
    ['party.id=p2&state=held', 'a'],
    ['party.id.ne=p1', 'bcd'],
    ['party.phone=+48221234567', 'a'],
    ['party.@type=Individual', 'a'],
    [`description=${'Kowalski, Łódź'.normalize('NFD')}`, 'a'],
    [`q=${'Łódź'.normalize('NFD')}`, 'a'],
    ['urgent=FALSE', 'b'],
    ['item.quantity=2.0', 'a'],
    ['item.quantity.gt=10', 'a'],
    ['item.quantity>=10', 'ab'],
    ['item.quantity%3E%3D10', 'ab'],
    ['item.quantity<10', 'a'],
    ['item.quantity<=10', 'ab'],
    ['item.characteristic.value=300', 'ab'],
    ['item.characteristic.value=true', 'b'],
    ['item.characteristic.value.gte=40', 'a'],
    ['providerOptions.visit.floors=4', 'a'],
    ['providerOptions.visit.a"b=x', 'a'],
    ['providerOptions.visit.on.lte=2026-04-01', 'a'],
    ['orderDate=2026-03-01', 'ab'],
    ['orderDate.ne=2026-03-01', 'cd'],
    ['orderDate.gt=2026-03-01', 'cd'],
    ['orderDate.lte=2026-03-01', 'ab'],
    ['orderDate.lt=2026-03-01', ''],
    ['orderDate.lte=9999-12-31', 'abcd'],
    ['orderDate=2026-03-01T02:00:00+02:00', 'a'],
    ['orderDate.gt=2026-03-01T00:00:00Z&orderDate.lt=2026-03-01T19:00-0500', 'b'],
    ['completionDate=2026-03-11', 'ab'],
    ['completionDate=2026-03-11T01:30:00Z', 'a'],
    ['completionDate>2026-03-11T02:00:00%2B01:00', 'a'],
  ])('?%s finds "%s"', async (queryString, expected) => {
    expect(await ids(`${queryString}&sort=id`)).toBe(expected);
  });

  it('find a resource by any value that it holds', async () => {
    const awkward = fc.constantFrom(...',+"\'#&=;%\\{} $<>!', 'NULL', 'true', '1', 'e\u0301', ';description=', '\n');
    const unit = fc.oneof(awkward, fc.string({ unit: 'grapheme', maxLength: 2 }));
    const text = fc.string({ unit, maxLength: 8 });
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    const date = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
    const value = fc.oneof(text, number, fc.boolean());

    const property = fc.asyncProperty(text, number, date, value, (text, quantity, date, value) =>
      rolledBack(async () => {
        const instant = date.toISOString();
        const plain = { externalId: text, description: text, orderDate: instant, completionDate: instant };
        await insert({ id: 'x', ...plain, party: [{ id: text }], item: [{ quantity, characteristic: [{ value }] }] });
        const filters = { ...plain, 'party.id': text, 'item.quantity': quantity, 'item.characteristic.value': value };
        for (const [path, held] of Object.entries(filters)) {
          expect(await ids(`id=x&${path}=${encodeURIComponent(held)}`), path).toBe('x');
          expect(await ids(`id=x&${path}.ne=${encodeURIComponent(held)}`), path).toBe('');
        }
      }),
    );
    await fc.assert(property, { seed: 630, numRuns: 200, examples: [['a;description=b', 1e21, new Date(0), '']] });
  });

  it('either run or are refused, whatever is typed', async () => {
    const junk = fc.string({
      unit: fc.oneof(fc.constantFrom(...'.,"\\$*[]<>=!-e19\0'), fc.string({ unit: 'binary' })),
    });
    const path = fc.oneof(fc.constantFrom(...orders.fields.keys(), 'q', 'sort', 'fields', 'limit'), junk);
    const name = fc.oneof(
      path,
      junk.map((rest) => `providerOptions.${rest}`),
    );
    const property = fc.asyncProperty(
      name,
      fc.constantFrom('', '.ne', '.gt', '<'),
      junk,
      async (name, suffix, text) => {
        const queryString = new URLSearchParams([[name + suffix, text]]).toString();
        if (faultsOf(queryString).length === 0) expect(await list(queryString)).toBeInstanceOf(Array);
      },
    );
    await fc.assert(property, { seed: 630, numRuns: 1000 });
  });

  it.each([
    ['party.id=p1&sort=description', 'by_key'],
    ['orderDate.gte=2026-03-02', 'Backward using by_date'],
  ])('?%s can use its index', (queryString, index) =>
    rolledBack(async () => {
      const { where, orderBy, parameters } = parseQuery(orders, parse(queryString));
      await db.query('SET LOCAL enable_seqscan = off');
      const plan = await db.query(
        `EXPLAIN SELECT * FROM orders WHERE ${where} ORDER BY ${orderBy} LIMIT 1`,
        parameters,
      );
      expect(JSON.stringify(plan.rows)).toContain(index);
    }),
  );
});

describe('sorting and paging', () => {
  it.each([
    ['', 'dcba'],
    ['sort=+orderDate', 'abcd'],
    ['sort=state,-id', 'dcab'],
    ['sort=-externalId', 'badc'],
    ['sort=completionDate', 'bacd'],
    ['sort=item.quantity', 'abcd'],
    ['sort=-item.quantity', 'abdc'],
    ['sort=urgent', 'bacd'],
    ['sort=state&offset=1&limit=2', 'da'],
    ['limit=0', ''],
  ])('?%s gives "%s"', async (queryString, expected) => {
    expect(await ids(queryString)).toBe(expected);
  });

  it('gives 100 rows unless asked for up to 1,000', () => {
    expect(parseQuery(orders, {})).toMatchObject({ limit: 100, offset: 0 });
    expect(parseQuery(orders, { limit: '1000' }).limit).toBe(1000);
  });

  it('counts with the same parameters as the page', async () => {
    const { where, parameters } = parseQuery(orders, parse('party.id=p2&sort=item.quantity'));
    expect((await db.query(`SELECT count(*) FROM orders WHERE ${where}`, parameters)).rows).toEqual([{ count: '2' }]);
  });
});

describe('fields', () => {
  it.each([
    ['none', {}],
    ['state,+urgent', { state: 'held', urgent: true }],
    ['party.id', { party: [{ id: 'p1' }, { id: 'p2' }] }],
    ['party.id&fields=party', { party: A.party }],
    ['providerOptions.visit.floors', { providerOptions: { visit: { floors: [1, 4] } } }],
    ['', A],
  ])('?fields=%s returns those, with id and href', async (fields, expected) => {
    expect(await list(`id=a&fields=${fields}`)).toEqual([{ id: 'a', href: '/order/a', ...expected }]);
  });
});

describe('a bad query is refused', () => {
  it.each([
    ['externalID=1', /^There is no filter "externalID"\. Did you mean "externalId"\?$/],
    ['orderDat.gt=2026-01-01', /Did you mean "orderDate"/],
    ['quantity=1', /Did you mean "item.quantity"/],
    ['party=p1', /Did you mean "party.id"/],
    ['limt=1', /Did you mean "limit"/],
    ['constructor=1', /no filter "constructor"/],
    ['sort=-stat', /no sort key "stat"\. Did you mean "state"/],
    ['fields=id,partie', /no field "partie"\. Did you mean "party"/],
    ['state=complete', /Did you mean "completed"/],
    ['state.gt=held', /no order/],
    ['orderDate=2026-03-01T10:00:00', /no time zone/],
    ['orderDate=01/03/2026', /not a date/],
    ['orderDate.lt=2026-02-30', /not a date/],
    ['item.quantity=1e999', /not a number/],
    ['urgent=1', /not true or false/],
    ['description=a%00', /NUL/],
    ['limit=1001', /the most is 1000/],
    ['limit=1&limit=2', /not a whole number/],
    ['offset=-1', /not a whole number/],
  ])('?%s', (queryString, message) => {
    const path = `?${queryString.split('=')[0]}`;
    expect(faultsOf(queryString).map(({ params, ...fault }) => fault)).toEqual([
      { path, code: expect.any(String), message: expect.stringMatching(message) },
    ]);
  });

  it.each([
    ['externalID=1', { value: 'externalID', suggestion: 'externalId' }],
    ['state=complete', { value: 'complete', suggestion: 'completed', allowed: expect.arrayContaining(['completed']) }],
    ['limit=1001', { value: '1001', limit: 1000 }],
    [`urgent=${'x'.repeat(101)}`, { value: `${'x'.repeat(100)}…` }],
  ])('with the values that its message mentions: ?%s', (queryString, params) => {
    expect(faultsOf(queryString).map((fault) => fault.params)).toEqual([params]);
  });

  it('with all of its faults at once', () => {
    expect(faultsOf('stat=1&sort=x&limit=y').map(({ path }) => path)).toEqual(['?stat', '?sort', '?limit']);
  });

  it('when it has too many conditions', () => {
    expect(faultsOf(`item.quantity.gt=${Array(201).fill(1).join()}`)).toMatchObject([{ code: 'outOfRange' }]);
  });
});
