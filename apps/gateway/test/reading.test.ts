import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { OrderRepository } from '../../../libs/orders/src/repositories/order.repository.js';
import { OrderMatchRepository } from '#orders';
import { parseQuery } from '#query';
import { ORDERS } from '../../../libs/orders/src/repositories/order-filters.sql.js';
import { API, eventually, ownHarness, useHarness } from './support/harness.js';
import { sql } from './support/resources.js';

const gateway = useHarness();
const list = (query: string, resource = 'productOrder') => gateway.call('GET', `${API}/${resource}?${query}`);
const ids = async (query: string, resource?: string) => (await list(query, resource)).body.map(({ id }) => id);
let opl: any, unitedWay: any, fit: any, waiting: any, cancellation: any, answer: any;

function leaves(value: any, path: string[] = []): [string, unknown][] {
  if (Array.isArray(value)) return value.flatMap((entry) => leaves(entry, path));
  return typeof value === 'object'
    ? Object.entries(value).flatMap(([key, entry]) => leaves(entry, [...path, key]))
    : [[path.join('.'), value]];
}

beforeAll(async () => {
  opl = await gateway.until(await gateway.place({ ...gateway.example('opl'), externalId: 'A,B+C #1' }), 'completed');
  unitedWay = await gateway.until(await gateway.place(gateway.example('united-way', 'slow')), 'inProgress');
  fit = await gateway.until(await gateway.place(gateway.example('fit')), { providerOrder: { state: 'closed' } });
  waiting = await gateway.until(
    await gateway.place(gateway.example('opl', 'cost-estimate', 'failed-visit')),
    'pending',
  );
  answer = await gateway.until(await gateway.change(waiting.id, 'accept'), 'done');
  await gateway.until(waiting, { requiredAction: [{ kind: 'appointment' }] });
  cancellation = await gateway.until(
    await gateway.cancel(unitedWay.id, { cancellationReason: 'Déménagement' }),
    'done',
  );
  await eventually(async () => {
    expect(Object.values(gateway.sandbox.providers).every((simulator) => simulator.idle())).toBe(true);
    expect(await gateway.get('/gateway/v1/notifications?status=received')).toEqual([]);
  });
});

it('finds each order and task by every value that it shows', async () => {
  for (const { id, href } of [opl, unitedWay, fit, waiting, cancellation, answer]) {
    const { pathname } = new URL(href);
    const resource = pathname.split('/').at(-2);
    const filters = new Set(
      leaves(await gateway.get(pathname)).map(([path, value]) =>
        new URLSearchParams({ [path]: String(value) }).toString(),
      ),
    );
    for (const filter of filters) {
      const { body } = await list(`${filter}&fields=none`, resource);
      expect(body, filter).toContainEqual({ id, href });
    }
  }
});

it('pages oldest first, with both counts', async () => {
  const page = await list('limit=2&offset=1&fields=state');
  expect(page.body).toEqual([
    { id: unitedWay.id, href: unitedWay.href, state: 'cancelled' },
    { id: fit.id, href: fit.href, state: 'completed' },
  ]);
  expect([page.headers.get('X-Total-Count'), page.headers.get('X-Result-Count')]).toEqual(['4', '2']);
});

it.each([
  ['state=completed', 2],
  ['state.ne=completed&provider=opl', 1],
  ['state=inProgress', 0],
  ['orderType=new', 4],
])('counts %s beyond the page, before and after the tally is folded', async (query, total) => {
  const count = async () => Number((await list(`${query}&limit=0`)).headers.get('X-Total-Count'));
  expect(await count()).toBe(total);
  await expect.poll(() => gateway.sql('SELECT FROM order_tally WHERE NOT folded')).toEqual([]);
  expect(await count()).toBe(total);
});

it('takes a comma for "or", sorts, and compares dates as instants', async () => {
  expect(await ids('state=PENDING,cancelled&sort=-orderDate')).toEqual([waiting.id, unitedWay.id]);
  expect(await ids('requestedCompletionDate=2027-04-06T12:00:00%2B02:00')).toEqual([fit.id]);
  expect(await ids('requestedCompletionDate.gt=2027-03-15T10:00:00%2B01:00')).toEqual([fit.id]);
});

it('searches by any id, name or address', async () => {
  const search = (text: string) => ids(`q=${encodeURIComponent(text)}`);
  expect(await search('lucja PRZYKLADOWA')).toEqual([opl.id, waiting.id]);
  expect(await search('grosse gartenstraße 8')).toEqual([fit.id]);
  for (const text of [opl.id.toLowerCase(), opl.externalId, opl.providerOrder.id, opl.productOrderItem[0].product.id]) {
    expect(await search(text)).toEqual([opl.id]);
  }
  expect(await search("'; DROP TABLE product_order; --")).toEqual([]);
});

it('refuses an unknown filter and suggests the right name', async () => {
  expect((await list('externalID=1')).body).toMatchObject({
    status: '400',
    details: [{ path: '?externalID', message: expect.stringContaining('"externalId"') }],
  });
  expect((await list('limit=1001')).status).toBe(400);
});

it('keeps the two kinds of task apart', async () => {
  expect([await ids('', 'cancelProductOrder'), await ids('', 'changeProductOrder')]).toEqual([
    [cancellation.id],
    [answer.id],
  ]);
  expect((await gateway.call('GET', `${API}/cancelProductOrder/${answer.id}`)).status).toBe(404);
});

it('counts orders by state and by day', async () => {
  const { byState, byDay } = await gateway.get('/gateway/v1/statistics');
  expect(byState.map(({ provider, state, orders }) => `${provider} ${state} ${orders}`)).toEqual([
    'fit completed 1',
    'opl completed 1',
    'opl pending 1',
    'united-way cancelled 1',
  ]);
  expect(byDay.reduce((sum, day) => sum + day.completed, 0)).toBe(2);
});

describe('an index answers the filter', () => {
  it.each([
    ['state', 'pending'],
    ['provider', 'opl'],
    ['externalId', 'x'],
    ['providerOrder.id', 'x'],
    ['orderDate.gte', '2027-01-01'],
    ['requestedCompletionDate.lt', '2027-01-01'],
    ['expectedCompletionDate', '2027-01-01'],
    ['completionDate.gt', '2027-01-01'],
    ['relatedParty.id', 'x'],
    ['productOrderItem.productOffering.id', 'x'],
    ['q', 'some name'],
    ['dueDate.lt', '2027-01-01'],
    ['awaitsAnswer', 'true'],
  ])('%s', async (name, value) => {
    const { where, parameters } = parseQuery(ORDERS, { [name]: value });
    await gateway.sql(
      `DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET enable_seqscan = off', current_database()); END $$`,
    );
    const plan = JSON.stringify(
      // The setting holds only for new connections.
      await sql(gateway.env.DATABASE_URL!, `EXPLAIN SELECT document FROM product_order WHERE ${where}`, parameters),
    );
    // A partial index that has the whole condition needs no other.
    expect(plan).toContain(name === 'awaitsAnswer' ? 'product_order_asking_idx' : 'Index Cond');
    expect(plan).not.toContain('Seq Scan');
  });
});

it('lists and counts by state, provider and date exactly, also when a bound falls within a day', async () => {
  const own = await ownHarness({ env: { ROLE: 'api' } });
  const start = Date.parse('2026-03-01T00:00:00Z');
  const stored = Array.from({ length: 40 }, (_, index) => ({
    at: start + index * 3 * 3_600_000,
    id: String(100 + ((index * 7) % 40)),
    provider: index % 4 === 0 ? 'fit' : 'opl',
    state: index % 3 === 0 ? 'completed' : 'held',
  }));
  await own.sql(
    `INSERT INTO product_order (id, provider, origin, state, order_date, keys, plan, progress, document)
     SELECT id, provider, 'crm', state, to_timestamp(at / 1000), '{}', '{}', '{}', jsonb_build_object('id', id, 'providerOrder', 1, 'requiredAction', '[]'::jsonb)
     FROM json_to_recordset($1) AS given (id text, provider text, at bigint, state text)`,
    [JSON.stringify(stored)],
  );
  const total = async (query: string) =>
    Number((await own.call('GET', `${API}/productOrder?limit=1&${query}`)).headers.get('X-Total-Count') ?? NaN);
  const moment = fc.integer({ min: -8, max: 100 }).map((step) => start + step * 90 * 60_000);
  await fc.assert(
    fc.asyncProperty(moment, moment, async (from, to) => {
      const [after, upTo] = [from, to].map((time) => new Date(time).toISOString());
      const between = stored.filter(({ at, state }) => at > from && at <= to && state === 'held');
      expect(await total(`orderDate.gt=${after}&orderDate.lte=${upTo}&state=held`)).toBe(between.length);
      expect(await total(`orderDate.gte=${after}`)).toBe(stored.filter(({ at }) => at >= from).length);
      expect(await total(`orderDate.ne=${after}`)).toBe(stored.filter(({ at }) => at !== from).length);
    }),
    { seed: 622, numRuns: 30 },
  );

  const filters = {
    'state=held': ({ state }) => state === 'held',
    'state.ne=held&provider=opl': ({ state, provider }) => state !== 'held' && provider === 'opl',
    'state=held,completed&id.gt=120': ({ id }) => id > '120',
    'orderDate.gte=2026-03-03&provider=fit': ({ at, provider }) => at >= start + 2 * 86_400_000 && provider === 'fit',
  };
  for (const [filter, matches] of Object.entries(filters)) {
    const byDate = stored.filter(matches).map(({ id }) => id);
    const byId = byDate.toSorted();
    const sorts = { id: byId, '-id': byId.toReversed(), orderDate: byDate, '-orderDate': byDate.toReversed() };
    for (const [sort, wanted] of Object.entries(sorts)) {
      const page = await own.get(`${API}/productOrder?${filter}&sort=${sort}&offset=2&limit=5`);
      expect(
        page.map(({ id }) => id),
        `${filter}&sort=${sort}`,
      ).toEqual(wanted.slice(2, 7));
    }
  }
  expect(await own.get(`${API}/productOrder?state=held&offset=${Number.MAX_SAFE_INTEGER}`)).toEqual([]);
  expect(await total('orderDate=2026-03-02,2026-03-04')).toBe(16);
  expect(await total('provider.ne=2026-13-45T01:00:00.000Z')).toBe(40);
});

describe('among many orders', () => {
  const many = useHarness({ env: { ROLE: 'api' } });
  beforeAll(async () => {
    await many.sql(
      `INSERT INTO product_order (id, provider, provider_order_id, origin, state, order_date, completion_date, keys, plan, progress, document)
       SELECT lpad(n::text, 6, '0'), 'opl', n, 'crm', CASE WHEN n <= 16000 THEN 'completed' WHEN n % 2 = 0 THEN 'held' ELSE 'pending' END,
         at, at, ARRAY['o:fibre', 'p:' || n], CASE WHEN n % 10 = 1 THEN '{"adopted":true}' ELSE '{}' END::json, '{}', jsonb_build_object('providerOrder', repeat('x', 1000))
       FROM generate_series(1, 20000) AS n, LATERAL (SELECT '2026-01-01Z'::timestamptz + n * interval '1 minute' AS at) AS t`,
    );
    await many.sql(
      `INSERT INTO order_search SELECT id, array_to_tsvector(ARRAY['anna', 'name' || translate(id, '0123456789', 'abcdefghij'), '#' || id::int, '+3411' || id]) FROM product_order`,
    );
    await many.sql('VACUUM ANALYZE');
  });

  function counting() {
    const database = {
      blocks: 0,
      async query(text: string, parameters: any) {
        const [explained] = await many.sql(`EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ${text}`, parameters);
        const { Plan: plan } = explained['QUERY PLAN'][0];
        database.blocks += plan['Shared Hit Blocks'] + plan['Shared Read Blocks'];
        return many.sql(text, parameters);
      },
    };
    return database;
  }

  it.each([
    'state=held,pending',
    'state=held&provider=opl',
    'state=completed&orderDate>=2020-01-01&sort=-orderDate',
    'relatedParty.id=19999',
    'q=19999',
    'q=nameabjjj A',
    'q=0341 101 99 99',
    'sort=dueDate',
    'completionDate.gte=2026-01-14T20:00:00Z',
  ])('%s does not read the others', async (filter) => {
    const database = counting();
    const orders = new OrderRepository(database as any, { all: [] } as any);
    expect(
      (await orders.page(Object.fromEntries(new URLSearchParams(`${filter}&limit=1`)), (order) => order)).rows,
    ).toHaveLength(1);
    // The table has about 3,000.
    expect(database.blocks).toBeLessThan(100);
  });

  it.each([
    ['the newest that has settled and is not adopted', '2026-01-14T21:11:30Z', '019990'],
    ['the oldest, while none has settled', '2025-12-31T00:00:00Z', '000002'],
  ])('a look-up’s filter is tested with %s, without reading the others', async (_, settled, id) => {
    const database = counting();
    expect(await new OrderMatchRepository(database as any).findKnownId('opl', 'order', new Date(settled))).toBe(id);
    expect(database.blocks).toBeLessThan(100);
  });
});
