import { describe, expect, it } from 'vitest';
import { API, PROVIDERS, useHarness } from './support/harness.js';
import { COUNTRIES, moveTo, newLine } from './support/lines.js';

const gateway = useHarness();
const patch = ({ id }: any, body: unknown) => gateway.call('PATCH', `${API}/productOrder/${id}`, body);
const etag = async ({ id }: any) => (await gateway.call('GET', `${API}/productOrder/${id}`)).headers.get('ETag');
const set = (path: string, value: unknown) => [{ op: 'add', path, value }];

/** The order once the provider has nothing more to say of it for now. */
async function settled(body: any, state = 'inProgress') {
  const order = await gateway.until(
    await gateway.place({ ...body, description: state === 'inProgress' ? '[sandbox:slow]' : undefined }),
    state,
  );
  await gateway.quiet(order.provider);
  return gateway.order(order.id);
}

/** As another program would write the same order. */
function respelt(value: any, name = ''): any {
  if (['providerOrder', 'providerDetails'].includes(name)) return value;
  if (Array.isArray(value))
    return (name === 'relatedParty' ? value.toReversed() : value).map((entry) => respelt(entry));
  if (typeof value === 'object')
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, respelt(entry, key)]));
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'string') return value;
  if (['role', 'action', 'relationshipType', 'provider', 'state'].includes(name)) return value.toUpperCase();
  if (name === 'phone')
    return value
      .replace(/^\+(33|49)/, '0')
      .replace(/^\+48/, '')
      .replace(/\d\d/g, '$& ');
  if (name === 'postcode') return Number(value);
  if (name === 'country') return value.toLowerCase();
  if (/T.*Z$/.test(value) && /Date/.test(name))
    return new Date(Date.parse(value) + 7_200_000).toISOString().replace('Z', '+02:00');
  return ` ${value.normalize('NFD')} `;
}

describe.each(PROVIDERS)('an order that %s has', (provider) => {
  const bodies = {
    'in the provider’s terms': () => gateway.example(provider),
    'from the catalogue': () => newLine(gateway, COUNTRIES[provider]),
  };

  describe.each(Object.entries(bodies))('%s', (_, bodyOf) => {
    it.each(['inProgress', 'completed'])(
      'is not changed by its first body or by itself, however spelt, when %s',
      async (state) => {
        const { description, ...body } = { ...bodyOf(), state: 'acknowledged' };
        const order = await settled(body, state);
        const before = await etag(order);
        for (const again of [
          body,
          respelt(body),
          order,
          respelt(order),
          // As a client sends it that was generated before warnings had codes.
          { ...order, warning: order.warning.map(({ path, message }) => ({ path, message })) },
          { note: order.note ?? [], channel: [], category: ' ' },
        ]) {
          const reply = await patch(order, again);
          expect([reply.status, reply.body.message, reply.headers.get('ETag')]).toEqual([200, undefined, before]);
        }
      },
    );

    it('takes what the provider never got, at any depth, and still completes', async () => {
      const order = await settled(bodyOf());
      const at = order.productOrderItem.findIndex(({ product }) => product?.place);
      const edits = {
        '/productOrderItem/0/billingAccount': { id: 'BA-1' },
        [`/productOrderItem/${at}/product/description`]: 'For the home office',
        [`/productOrderItem/${at}/product/place/0/name`]: 'Rear house',
        '/relatedParty/0/href': 'https://crm.example.org/customers/7',
      };
      for (const [path, value] of Object.entries(edits)) {
        const { status, body } = await patch(order, set(path, value));
        expect([status, body.message], path).toEqual([200, undefined]);
        expect(
          body.warning.filter((warning) => warning.path === path),
          path,
        ).toHaveLength(1);
      }
      const { body } = await patch(order, [
        { op: 'replace', path: '/productOrderItem/0/billingAccount/id', value: 'BA-2' },
        { op: 'remove', path: '/relatedParty/0/href' },
      ]);
      expect(body.warning.map(({ path }) => path)).not.toContain('/relatedParty/0/href');

      gateway.simulator(provider).advance(order.providerOrder.id);
      const done = await gateway.until(order, 'completed');
      expect(done.productOrderItem[0].billingAccount).toEqual({ id: 'BA-2' });
      expect(gateway.copies(order)).toHaveLength(1);
    });

    it('refuses what the provider has, and keeps nothing of that patch', async () => {
      const order = await settled(bodyOf());
      const at = order.productOrderItem.findIndex(({ product }) => product?.place);
      for (const [path, value] of Object.entries({
        [`/productOrderItem/${at}/product/place/0/id`]: '0950463#01234#1#',
        '/productOrderItem/0/productOffering': { id: 'fibre-1000' },
        '/productOrderItem/-': { id: 'more', action: 'add', productOffering: { id: 'X' } },
        '/orderType': 'change',
      })) {
        const { body } = await patch(order, [...set('/category', 'retail'), ...set(path, value)]);
        expect(body, path).toMatchObject({ status: '409', code: 'orderHasLeft' });
      }
      expect(await gateway.order(order.id)).toEqual(order);
    });
  });
});

it('goes by what this order’s request held, not by what the provider has a place for', async () => {
  const body = gateway.example('united-way');
  const seller = { role: 'Seller', id: 'staff-314', name: 'Odile Guichet' };
  const order = await settled({ ...body, relatedParty: [seller, ...body.relatedParty] });
  const onParties = ({ warning }) => warning.map(({ path }) => path).filter((path) => path.startsWith('/relatedParty'));

  expect((await patch(order, set('/relatedParty/0/id', 'staff-315'))).body.relatedParty[0].id).toBe('staff-315');
  expect(onParties(order)).toContain('/relatedParty/0');
  expect(onParties((await patch(order, [{ op: 'remove', path: '/relatedParty/0' }])).body)).not.toContain(
    '/relatedParty/0',
  );
  expect((await patch(order, { requestedCompletionDate: '2090-08-02' })).body.warning).toContainEqual({
    path: '/requestedCompletionDate',
    code: 'notSent',
    params: { providerName: expect.any(String) },
    message: expect.stringContaining('not sent'),
  });
});

it('ignores again what it ignored in the first body, also where that warning was stored with no code', async () => {
  const order = await settled({ ...gateway.example('opl'), orderDate: '2020-01-01T00:00:00Z' });
  await gateway.sql(`UPDATE product_order SET plan = jsonb_set(plan::jsonb, '{warning}', $2) WHERE id = $1`, [
    order.id,
    JSON.stringify(order.warning.map(({ path, message }) => ({ path, message }))),
  ]);
  expect((await patch(order, { orderDate: '2020-01-01T00:00:00Z' })).status).toBe(200);
  expect((await patch(order, { completionDate: '2020-01-01T00:00:00Z' })).body.details).toMatchObject([
    { path: '/completionDate', code: 'readOnly' },
  ]);
});

it('takes a parameter that this provider does not use, and no option that it does', async () => {
  const order = await settled(newLine(gateway, 'Poland'));
  const configure = (name: string, value: unknown) =>
    patch(order, set('/productOrderItem/0/product/productCharacteristic', [{ name, value }]));
  expect((await configure('outletId', 'PL-17')).status).toBe(200);
  expect((await configure('homeSetup', true)).status).toBe(409);
});

it('takes an edit of a change that has had its effect on the line', async () => {
  const { productOrderItem } = await settled(newLine(gateway, 'France'), 'completed');
  const upgrade = await settled(moveTo(productOrderItem[0].product.id, 'fibre-1000'), 'completed');
  expect((await patch(upgrade, set('/productOrderItem/0/billingAccount', { id: 'BA-3' }))).status).toBe(200);
});

it('does not pretend to change or remove what the provider has reported', async () => {
  const order = await settled(gateway.example('fit'), 'completed');
  expect((await patch(order, set('/productOrderItem/0/product/id', 'another'))).status).toBe(409);
  expect((await patch(order, [{ op: 'remove', path: '/productOrderItem/0/product/id' }])).status).toBe(409);
  const seller = gateway.example('fit').relatedParty.length;
  expect((await patch(order, set(`/relatedParty/${seller}/title`, 'Dr.'))).status).toBe(409);
  expect((await patch(order, set('/productOrderItem/0/state', 'cancelled'))).body).toMatchObject({
    details: [{ path: '/productOrderItem/0/state', code: 'readOnly' }],
  });
});

it('does not take the first date for unchanged once a task has moved it', async () => {
  const body = gateway.example('fit');
  const order = await settled(body);
  await gateway.until(await gateway.change(order.id, 'reschedule', { requestedCompletionDate: '2090-06-01' }), 'done');
  expect((await patch(order, { requestedCompletionDate: '2090-06-01' })).status).toBe(200);
  expect((await patch(order, { requestedCompletionDate: body.requestedCompletionDate })).body.message).toContain(
    '"reschedule"',
  );
});

it('does not take the first slot for unchanged either', async () => {
  const body = gateway.example('fit');
  const order = await settled(body);
  const requestedTimeSlot = { startDateTime: '2090-06-01T06:00:00Z', endDateTime: '2090-06-01T10:00:00Z' };
  await gateway.until(await gateway.change(order.id, 'reschedule', { requestedTimeSlot }), 'done');
  const { productOrderItem } = body;
  for (const back of [
    { productOrderItem },
    set('/productOrderItem/0/requestedTimeSlot', productOrderItem[0].requestedTimeSlot),
  ])
    expect((await patch(order, back)).body.message).toContain('"reschedule"');
});

it.each(PROVIDERS)(
  'at %s, either shows an edit of any one value of a delivered order, or refuses it',
  async (provider) => {
    const order = await settled(newLine(gateway, COUNTRIES[provider]), 'completed');
    const texts = (value: any, path = ''): string[] =>
      typeof value === 'object'
        ? Object.keys(value).flatMap((key) => texts(value[key], `${path}/${key}`))
        : typeof value === 'string'
          ? [path]
          : [];
    const at = (value: any, path: string) =>
      path
        .split('/')
        .slice(1)
        .reduce((held, key) => held?.[key], value);
    const { relatedParty, productOrderItem, channel = [], agreement = [], note = [] } = order;
    for (const path of texts({ relatedParty, productOrderItem, channel, agreement, note }).filter(
      (each) => !each.endsWith('/state'),
    )) {
      const before = await gateway.order(order.id);
      const { status, body } = await patch(order, [{ op: 'replace', path, value: 'edited' }]);
      if (status !== 200)
        expect([status, await gateway.order(order.id)], path).toEqual([expect.toBeOneOf([400, 409]), before]);
      else
        expect([at(body, path), texts(body[path.split('/')[1]]).sort()], path).toEqual([
          'edited',
          texts(before[path.split('/')[1]]).sort(),
        ]);
    }
  },
);

it('does not pretend to edit an order that the provider opened, but gives it the CRM’s id', async () => {
  const { productOrderItem } = await settled(newLine(gateway, 'Germany'), 'completed');
  const leaving = await gateway.leave('fit', productOrderItem[0].product.id);
  expect((await patch(leaving, { category: 'churn' })).status).toBe(409);
  expect((await patch(leaving, set('/productOrderItem/0/crmRef', 'z'))).status).toBe(409);
  expect((await patch(leaving, { externalId: 'CHURN-1' })).body.externalId).toBe('CHURN-1');
});

it('turns a change that has not left into a termination', async () => {
  const { productOrderItem } = await settled(newLine(gateway, 'Poland'), 'completed');
  await gateway.call('POST', '/gateway/v1/providers/opl/pause');
  const change = await gateway.place(moveTo(productOrderItem[0].product.id, 'fibre-1000'));
  const { body } = await patch(change, [
    { op: 'replace', path: '/productOrderItem/0/action', value: 'delete' },
    { op: 'remove', path: '/productOrderItem/0/productOffering' },
  ]);
  await gateway.call('POST', '/gateway/v1/providers/opl/resume');
  expect(body).toMatchObject({ orderType: 'terminate' });
  await gateway.until(change, 'completed');
});

it('tests a value by its meaning', async () => {
  const order = await settled({ ...gateway.example('opl'), requestedCompletionDate: '2090-05-11T07:00:00Z' });
  const test = async (path: string, value: string) => (await patch(order, [{ op: 'test', path, value }])).status;
  expect(await test('/requestedCompletionDate', '2090-05-11T09:00:00+02:00')).toBe(200);
  expect(await test('/requestedCompletionDate', '2090-05-11T09:00:00Z')).toBe(409);
  expect(await test('/productOrderItem/0/state', 'acknowledged')).toBe(409);
  expect(await test('/state', 'nonsense')).toBe(409);
});
