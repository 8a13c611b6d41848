import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { API, ownWarnings, PROVIDERS, useHarness } from './support/harness.js';

const gateway = useHarness();
const ORDERS = `${API}/productOrder`;

/** The provider's request, without what differs from call to call. */
async function preview(body: unknown, headers = {}) {
  const reply = await gateway.call('POST', '/gateway/v1/preview', body, { headers });
  expect(reply.body).toHaveProperty('request');
  return JSON.parse(JSON.stringify(reply.body).replace(/"[0-9A-Z]{26}"|(?<="orderPostedDate":)"[^"]+"/g, '""'));
}

const edited = (provider: string, edit: (order: any) => unknown) => {
  const order = gateway.example(provider);
  edit(order);
  return order;
};

describe('gives the same result as a clean body', () => {
  it.each<[string, (text: string) => unknown, string?]>([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16 with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with none', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['a declared legacy charset', (text) => Buffer.from(text, 'latin1'), 'application/json; charset="ISO-8859-1"'],
    ['the content type that curl sends by itself', (text) => text, 'application/x-www-form-urlencoded'],
    ['decomposed accents', (text) => text.normalize('NFD')],
  ])('%s', async (_, encode, type = 'application/json') => {
    const order = gateway.example('united-way');
    expect(await preview(encode(JSON.stringify(order)), { 'Content-Type': type })).toEqual(await preview(order));
  });

  it.each<[string, string, (order: any) => unknown]>([
    [
      'null for an absent field',
      'opl',
      (order) => Object.assign(order, { priority: null, channel: null, orderType: null }),
    ],
    ['an empty list or blank text for one', 'opl', (order) => Object.assign(order, { channel: [], category: ' ' })],
    ['a number for an id', 'opl', (order) => (order.productOrderItem[0].appointment.id = 55501234)],
    ['a quoted number', 'opl', (order) => (order.productOrderItem[0].quantity = ' 1')],
    [
      'letter case and spaces in an enum',
      'opl',
      (order) => Object.assign(order.productOrderItem[0], { action: ' ADD ' }),
    ],
    [
      'another spelling of a relationship',
      'opl',
      (order) => (order.productOrderItem[1].productOrderItemRelationship[0].relationshipType = 'RELIES_ON'),
    ],
    [
      'letter case in a role and a provider',
      'opl',
      (order) => ((order.relatedParty[0].role = 'Customer'), (order.provider = 'OPL ')),
    ],
    ['a national phone number', 'fit', (order) => (order.relatedParty[0].phone = '0341 / 123 45 67')],
    ['a phone number with 00 and spaces', 'opl', (order) => (order.relatedParty[0].phone = '0048 22 123-45-67')],
    ['a phone number as a number', 'opl', (order) => (order.relatedParty[0].phone = 221234567)],
    ['a time at another offset', 'opl', (order) => (order.requestedCompletionDate = '2027-03-15 04:00-0500')],
    ['a country in lower case', 'fit', (order) => (order.productOrderItem[0].product.place[0].country = 'de')],
    [
      'the offering inside the product',
      'fit',
      ({ productOrderItem: [item] }) => (
        (item.product.productOffering = item.productOffering),
        delete item.productOffering
      ),
    ],
    [
      'a nested item for a bundled one',
      'united-way',
      ({ productOrderItem: items }) =>
        Object.assign(items[4], { productOrderItem: [items.pop()], productOrderItemRelationship: undefined }),
    ],
  ])('%s', async (_, provider, edit) => {
    const answer = await preview(edited(provider, edit));
    expect([answer.request, ownWarnings(answer)]).toEqual([(await preview(gateway.example(provider))).request, []]);
  });

  it('keeps every digit of a long id sent as a number, and the signs of windows-1252', async () => {
    const text = JSON.stringify({ ...gateway.example('fit'), externalId: 0, description: '5 \x80 \x93x\x94' }).replace(
      '"externalId":0',
      '"externalId":12345678901234567891',
    );
    const { body } = await gateway.call('POST', ORDERS, Buffer.from(text, 'latin1'), {
      headers: { 'Content-Type': 'application/json; charset=windows-1252' },
    });
    expect(body).toMatchObject({ externalId: '12345678901234567891', description: '5 € “x”' });
  });

  it('an order that we returned, sent back whole', async () => {
    const placed = await gateway.place(gateway.example('opl'));
    expect((await preview(placed)).request).toEqual((await preview(gateway.example('opl'))).request);
  });
});

describe('is refused with the cause', () => {
  const nested = (levels: number): unknown => (levels === 0 ? 1 : [nested(levels - 1)]);
  const relate = (id: string) => [{ id, relationshipType: 'reliesOn' }];

  it.each<[string, (order: any) => unknown, string, string, object?]>([
    [
      'a date that can be read two ways',
      (order) => (order.requestedCompletionDate = '01/02/2027'),
      '/requestedCompletionDate',
      'ambiguousDate',
      { value: '01/02/2027' },
    ],
    [
      'a time with no zone',
      (order) => (order.note[0].date = '2027-03-01T08:00:00'),
      '/note/0/date',
      'ambiguousDate',
      { value: '2027-03-01T08:00:00' },
    ],
    [
      'a day that does not exist',
      (order) => (order.requestedCompletionDate = '2027-02-30'),
      '/requestedCompletionDate',
      'invalidDate',
      { value: '2027-02-30' },
    ],
    [
      'a blank required name',
      (order) => (order.productOrderItem[0].product.productCharacteristic[0].name = '  '),
      '/productOrderItem/0/product/productCharacteristic/0/name',
      'required',
      { variant: 'blank', attribute: 'name' },
    ],
    ['a NUL', (order) => (order.description = 'a\0b'), '/description', 'invalidCharacter'],
    ['a lone surrogate', (order) => (order.note[0].text = 'a\ud83db'), '/note/0/text', 'invalidCharacter'],
    [
      'a list where an object belongs',
      (order) => (order.productOrderItem[0].product = []),
      '/productOrderItem/0/product',
      'isObject',
    ],
    ['a list inside a list', (order) => (order.note = [[]]), '/note/0', 'isObject'],
    ['an object where text belongs', (order) => (order.externalId = {}), '/externalId', 'isString'],
    [
      'a phone number that is none',
      (order) => (order.relatedParty[0].phone = 'call me'),
      '/relatedParty/0/phone',
      'invalidPhone',
      { country: 'PL' },
    ],
    [
      'two items with one id',
      (order) => order.productOrderItem.push(order.productOrderItem[1]),
      '/productOrderItem/2/id',
      'duplicateId',
      { itemId: 'data' },
    ],
    [
      'a dangling relationship',
      (order) => (order.productOrderItem[1].productOrderItemRelationship = relate('gone')),
      '/productOrderItem/1/productOrderItemRelationship/0/id',
      'danglingRelationship',
      { itemId: 'gone' },
    ],
    [
      'a circular relationship',
      (order) => (order.productOrderItem[0].productOrderItemRelationship = relate('data')),
      '/productOrderItem/1/productOrderItemRelationship/0/id',
      'circularRelationship',
      { relationshipType: 'reliesOn', itemId: 'data', otherItemId: 'line' },
    ],
    [
      'no items',
      (order) => (order.productOrderItem = []),
      '/productOrderItem',
      'required',
      { variant: 'emptyList', attribute: 'productOrderItem' },
    ],
    ['too long a text', (order) => (order.externalId = 'x'.repeat(256)), '/externalId', 'maxLength', { limit: 255 }],
    [
      'too long a text for the provider',
      (order) => (order.note[0].author = 'x'.repeat(51)),
      '/note/0/author',
      'tooLong',
      { providerName: 'OPL', limit: 50, count: 51 },
    ],
    [
      'a quantity of none',
      (order) => (order.productOrderItem[0].quantity = 0),
      '/productOrderItem/0/quantity',
      'min',
      { minimum: 1 },
    ],
    [
      'an unknown action',
      (order) => (order.productOrderItem[0].action = 'buy'),
      '/productOrderItem/0/action',
      'isIn',
      { allowed: ['add', 'modify', 'delete', 'noChange'] },
    ],
    [
      '501 items',
      (order) => (order.productOrderItem = Array(501).fill({})),
      '/productOrderItem',
      'tooMany',
      { count: 501, limit: 500 },
    ],
    ['33 levels', (order) => (order.deep = nested(32)), `/deep${'/0'.repeat(31)}`, 'tooDeep', { limit: 32 }],
  ])('%s', async (_, edit, path, code, params = undefined) => {
    const { status, body } = await gateway.call('POST', ORDERS, edited('opl', edit));
    expect(status).toBe(400);
    expect(body.details).toContainEqual({ path, code, params, message: expect.any(String) });
  });

  it.each<[string, unknown, string]>([
    ['an empty body', '', 'empty'],
    ['broken JSON', '{\n"provider": "opl",}', 'line 2'],
    ['a list', '[]', 'JSON object'],
    ['bytes that are not UTF-8', Buffer.from('{"description":"Große"}', 'latin1'), 'not valid utf-8'],
    ['a key that would poison a merge', '{"__proto__":{"provider":"opl"}}', '__proto__'],
  ])('%s', async (_, body, words) => {
    expect((await gateway.call('POST', ORDERS, body)).body).toMatchObject({
      status: '400',
      message: expect.stringContaining(words),
    });
  });

  it('a body over 1 MiB', async () => {
    expect((await gateway.call('POST', ORDERS, { description: 'x'.repeat(1024 * 1024) })).body).toMatchObject({
      status: '413',
      message: expect.stringContaining('1 MiB'),
    });
  });
});

describe('however it is mutated', () => {
  const spots = (value: any): [any, string][] =>
    typeof value === 'object' && value
      ? Object.keys(value).flatMap((key): [any, string][] => [[value, key], ...spots(value[key])])
      : [];
  const odd = fc.oneof(
    fc.constantFrom<unknown>(
      undefined,
      null,
      '',
      ' ',
      [],
      {},
      [[]],
      [null],
      [{}],
      true,
      -1,
      1e21,
      '\0',
      '\ud800',
      'constructor',
      '__proto__',
      'é'.repeat(3000),
      '0000-01-01',
      '+275760-09-13T00:00:00Z',
    ),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const mutations = fc.array(fc.tuple(fc.nat(), odd), { minLength: 1, maxLength: 3 });
  const mutate = (original: unknown, changes: [number, unknown][]) => {
    const copy = structuredClone(original);
    for (const [pick, value] of changes) {
      const all = spots(copy);
      const [holder, key] = all[pick % all.length];
      holder[key] = structuredClone(value);
    }
    return copy;
  };
  const failures = () => gateway.logs.filter(({ level }) => level === 'error');

  it.each(PROVIDERS)('an order for %s, a patch and a task never get a 500', async (provider) => {
    await gateway.call('POST', `/gateway/v1/providers/${provider}/pause`);
    const order = await gateway.place(gateway.example(provider));
    const { note, relatedParty, productOrderItem } = gateway.example('opl');
    const task = {
      productOrder: { id: order.id },
      reason: { code: '1' },
      appointment: { id: '1' },
      note,
      relatedParty,
      productOrderItem,
      providerOptions: { documents: ['1'] },
    };
    const kind = fc.constantFrom('accept', 'reschedule', 'amend', 'addInformation', 'close');
    await fc.assert(
      fc.asyncProperty(mutations, kind, async (changes, chosen) => {
        expect([201, 400, 409]).toContain(
          (await gateway.call('POST', ORDERS, mutate(gateway.example(provider), changes))).status,
        );
        expect([200, 400, 409]).toContain(
          (await gateway.call('PATCH', `${ORDERS}/${order.id}`, mutate(gateway.example(provider), changes))).status,
        );
        expect([201, 400, 409]).toContain(
          (await gateway.call('POST', `${API}/changeProductOrder`, mutate({ ...task, kind: chosen }, changes))).status,
        );
      }),
      { seed: 622, numRuns: Number(process.env.FUZZ_RUNS ?? 80) },
    );
    await gateway.call('POST', `/gateway/v1/providers/${provider}/resume`);
    await expect
      .poll(() => gateway.sql(`SELECT FROM command WHERE kind = 'send' AND provider = $1`, [provider]), {
        timeout: 80_000,
      })
      .toEqual([]);
    expect(failures()).toEqual([]);
  });

  it.each(PROVIDERS)('a notification from %s is acknowledged and processed without a failure', async (provider) => {
    const order = await gateway.until(await gateway.place(gateway.example(provider)), 'completed');
    const real = (await gateway.timeline(order.id))
      .filter(({ kind }) => kind === 'notification')
      .map(({ detail }) => detail);
    await fc.assert(
      fc.asyncProperty(fc.nat(), mutations, async (pick, changes) => {
        expect((await gateway.notify(provider, mutate(real[pick % real.length], changes))).status).toBe(204);
      }),
      { seed: 622, numRuns: Number(process.env.FUZZ_RUNS ?? 80) },
    );
    await expect.poll(() => gateway.get('/gateway/v1/notifications?status=received'), { timeout: 80_000 }).toEqual([]);
    expect(failures()).toEqual([]);
    expect((await gateway.order(order.id)).state).toBe('completed');
  });
});
