import { describe, expect, it } from 'vitest';
import { tablesHolding } from './support/dump.js';
import { API, PROVIDERS, useHarness } from './support/harness.js';
import { COUNTRIES, deliver, moveTo, newLine, on, postRows, PRODUCTS } from './support/lines.js';
import { listen } from './support/listener.js';

const gateway = useHarness();
const route = (id: string) => `/gateway/v1/customers/${encodeURIComponent(id)}`;
const erase = (id: string, query = '') => gateway.call('DELETE', route(id) + query);
const ids = (records: any[]) => records.map(({ id }) => id);
const marksOf = ({ id, familyName, email }: any) => [id, familyName, email];

let serial = 0;
function person(familyName: string) {
  const phone = `+4860123${4000 + ++serial}`;
  return {
    role: 'customer',
    id: `CUST/${familyName}`,
    givenName: 'Ola',
    familyName,
    email: `${familyName}@example.org`,
    phone,
  };
}

function lineFor(customer: object, provider: string) {
  const order = newLine(gateway, COUNTRIES[provider]);
  return { ...order, relatedParty: [customer, ...order.relatedParty.filter(({ role }) => role !== 'customer')] };
}

const unmatched = (provider: string, name: string, text: string) =>
  gateway.notify(provider, { eventType: 'Unheard', relatedParty: [{ name }], text });

describe.each(PROVIDERS)('a customer at %s', (provider) => {
  const name = (prefix: string) => prefix + provider.replace('-', '');

  it('is exported and erased with every order on their lines, and their neighbour stays whole', async () => {
    const [customer, neighbour] = [person(name('Zapomniana')), person(name('Sasiadka'))];
    await gateway.call('POST', '/tmf-api/productInventory/v4/hub', { callback: (await listen()).url });
    const [ended, live, other] = await Promise.all(
      [customer, customer, neighbour].map((each) => deliver(gateway, lineFor(each, provider))),
    );
    const change = await deliver(gateway, moveTo(ended.productId, 'fibre-1000'));
    const termination = await deliver(gateway, on(ended.productId, 'delete'));
    const rejected = await gateway.until(
      await gateway.place({ ...moveTo(live.productId, 'fibre-1000'), description: '[sandbox:reject]' }),
      'rejected',
    );
    const open = await gateway.place({ ...lineFor(customer, provider), description: '[sandbox:slow]' });
    for (const at of PROVIDERS) await unmatched(at, `Ola ${customer.familyName}`, provider);
    await unmatched(provider, 'Ola Nowak', `ul. ${name('Sasiadka')} 5`);

    const orderIds = ids([ended, live, change, termination, rejected, open]).sort();
    const exported = await gateway.get(route(customer.id));
    expect(ids(exported.orders)).toEqual(orderIds);
    expect(exported.lines.map(({ status }) => status).sort()).toEqual(['active', 'terminated']);
    for (const query of ['', '?dryRun=true'])
      expect((await erase(customer.id, query)).body).toMatchObject({
        code: 'notFinished',
        params: { orderId: open.id },
      });
    await gateway.until(open, 'inProgress');
    await gateway.cancel(open.id);
    await gateway.atRest(await gateway.until(open, 'cancelled'));

    const before = await gateway.get(route(neighbour.id));
    const dry = await erase(customer.id, '?dryRun=true');
    expect(dry.body).toMatchObject({ dryRun: true, orders: orderIds, lines: [{ provider }, { provider }] });
    expect((await gateway.get(route(customer.id))).cancellations).toHaveLength(1);
    expect((await erase(customer.id)).body).toEqual({ ...dry.body, dryRun: false });

    expect(await tablesHolding(gateway, [...marksOf(customer), customer.phone.slice(3)])).toEqual([]);
    expect(await gateway.get(route(neighbour.id))).toEqual(before);
    expect(await gateway.get(`${PRODUCTS}/${live.productId}`)).toMatchObject({ status: 'active', place: [{}] });
    expect([(await erase(customer.id)).status, ids(before.orders)]).toEqual([404, [other.id]]);

    // Her family name is the street in the notification about Ola Nowak.
    await erase(neighbour.id);
    expect(await tablesHolding(gateway, [neighbour.familyName])).toEqual(['notification']);
  });

  it('whose line has passed to somebody else goes without that one’s orders and record', async () => {
    const [former, next] = [person(name('Dawna')), person(name('Nastepna'))];
    const first = await deliver(gateway, lineFor(former, provider));
    const own = await deliver(gateway, moveTo(first.productId, 'fibre-1000'));
    const takeover = await deliver(gateway, {
      ...moveTo(first.productId, 'fibre-300'),
      relatedParty: [{ ...next, phone: former.phone }],
    });
    const later = await deliver(gateway, on(first.productId, 'delete'));

    const exported = await gateway.get(route(former.id));
    expect(exported).toMatchObject({
      orders: [{ id: first.id }, { id: own.id }],
      lines: [],
      formerLines: [{ id: first.productId }],
    });
    await erase(former.id);
    expect(await tablesHolding(gateway, marksOf(former))).toEqual([]);
    expect(await gateway.get(route(next.id))).toMatchObject({
      orders: [{ id: takeover.id }, { id: later.id }],
      lines: [{ relatedParty: expect.arrayContaining([expect.objectContaining({ id: next.id })]) }],
    });
  });
});

it.each(['opl', 'fit'])('includes the order that %s opened when the customer left', async (provider) => {
  const customer = person(`Odchodzaca${provider}`);
  const line = await deliver(gateway, lineFor(customer, provider));
  const opened = await gateway.leave(provider, line.productId);
  expect(ids((await gateway.get(route(customer.id))).orders)).toEqual([line.id, opened.id]);
  await gateway.resolve(opened, { resolution: 'setState', state: 'completed', note: 'They have left' });
  await gateway.quiet(provider);
  expect((await erase(customer.id)).status).toBe(200);
  expect(await tablesHolding(gateway, marksOf(customer))).toEqual([]);
});

it('takes a customer whom a patch has replaced out of an order that stays', async () => {
  const [wrong, right] = [person('Omylkowa'), person('Wlasciwa')];
  const order = await deliver(gateway, lineFor(wrong, 'united-way'));
  const { relatedParty } = lineFor(right, 'united-way');
  expect((await gateway.call('PATCH', `${API}/productOrder/${order.id}`, { relatedParty })).status).toBe(200);
  const before = await gateway.get(route(right.id));

  expect((await erase(wrong.id)).body).toMatchObject({ orders: [], otherOrders: [order.id] });
  expect(await tablesHolding(gateway, marksOf(wrong))).toEqual([]);
  expect(await gateway.get(route(right.id))).toEqual(before);
});

it.each([
  ['the same id', true],
  ['no id', false],
])('keeps the customer’s id through a granted correction with %s', async (_, hasId) => {
  const customer = person(hasId ? 'Poprawiona' : 'Bezimienna');
  const order = await gateway.until(
    await gateway.place({ ...lineFor(customer, 'fit'), description: '[sandbox:slow]' }),
    'inProgress',
  );
  const corrected = { ...customer, id: hasId ? customer.id : undefined, phone: '+493419998877' };
  await gateway.until(await gateway.change(order.id, 'addInformation', { relatedParty: [corrected] }), 'done');
  expect((await gateway.get(route(customer.id))).orders[0].relatedParty).toContainEqual(
    expect.objectContaining({ id: customer.id, phone: corrected.phone }),
  );
});

it('erases a customer who has only an imported line, also after it has passed on', async () => {
  const [kept, passed, next] = ['Importowana', 'Przekazana', 'Nabywca'].map(person);
  for (const [productId, customer] of Object.entries({ 'IMPORTED-1': kept, 'IMPORTED-2': passed })) {
    const { givenName, familyName } = customer;
    await postRows(gateway, 'fit', 'import', { productId, offer: 'fibre-300', givenName, familyName });
    await gateway.call('PATCH', `${PRODUCTS}/${productId}`, {
      relatedParty: [customer],
      note: `Ola ${familyName} called`,
    });
  }
  await gateway.call('PATCH', `${PRODUCTS}/IMPORTED-2`, { note: 'In hospital until May' });
  await gateway.call('PATCH', `${PRODUCTS}/IMPORTED-2`, { relatedParty: [next] });
  for (const { id } of [kept, passed]) expect((await erase(id)).body).toMatchObject({ orders: [], lines: [{}] });
  await postRows(gateway, 'fit', 'import', {
    productId: 'IMPORTED-1',
    offer: 'fibre-300',
    name: `Ola ${kept.familyName}`,
  });
  expect(await tablesHolding(gateway, [...[kept, passed].flatMap(marksOf), 'In hospital'])).toEqual([]);
  expect((await gateway.get(route(next.id))).lines).toMatchObject([{ id: 'IMPORTED-2' }]);
});

it('knows no customer by the id of another party or resource, and shows customers to operators only', async () => {
  const customer = person('Tajna');
  const { id } = await gateway.place({ ...lineFor(customer, 'fit'), externalId: 'CRM-777' });
  const statusOf = async (method: string, of: string, as: any) =>
    (await gateway.call(method, route(of), undefined, { as })).status;
  for (const other of ['CRM-777', id, customer.id.toLowerCase(), "x' | y", '0'.repeat(26) + '-party-1'])
    expect(await statusOf('GET', other, 'operator')).toBe(404);
  expect([await statusOf('GET', customer.id, 'crm'), await statusOf('DELETE', customer.id, 'crm')]).toEqual([403, 403]);
  for (const query of ['?dryrun=true', '?dryRun', '?dryRun='])
    expect((await erase(customer.id, query)).status).toBe(400);
  expect((await gateway.call('DELETE', route(customer.id), { dryRun: true })).status).toBe(400);
  expect((await gateway.call('GET', `${API}/productOrder/${id}`)).status).toBe(200);
});
