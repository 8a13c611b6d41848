import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';

const NORTH = 'fit-north';
const PRODUCTS = '/tmf-api/productInventory/v4/product';

/** The second seller. It gives each order the id that the test chooses, and says nothing more by itself. */
const north = {
  nextId: '',
  listed: [] as object[],
  posts: [] as { path?: string; authorization?: string; body: object }[],
};
const server = createServer(async (request, response) => {
  const raw = await text(request);
  const reply = (status: number, body: object) =>
    response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
  if (request.url === '/token')
    return reply(200, { access_token: 'north-token', token_type: 'Bearer', expires_in: 3600 });
  if (request.method !== 'POST') return reply(200, request.url?.includes('offset=0') ? north.listed : []);
  const body = JSON.parse(raw);
  north.posts.push({ path: request.url, authorization: request.headers.authorization, body });
  return reply(201, { ...body, id: north.nextId, state: 'acknowledged' });
});
afterAll(() => server.close().closeAllConnections());

const gateway = useHarness({
  async env() {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    return {
      PROVIDERS: `fit,${NORTH}:fit`,
      FIT_NORTH_BASE_URL: url,
      FIT_NORTH_TOKEN_URL: `${url}/token`,
      FIT_NORTH_CLIENT_ID: 'north-client',
      FIT_NORTH_CLIENT_SECRET: 'north-client-secret',
      FIT_NORTH_WEBHOOK_SECRET: 'north-webhook-secret',
      FIT_NORTH_BUYER_ID: '810001',
      FIT_NORTH_BUYER_NAME: 'DEU.EXISP',
      FIT_NORTH_CONTRACT_ID: '810002',
    };
  },
});

const stateChange = (id: string, state: string, more: object = {}) => ({
  eventId: `${id}-${state}`,
  eventTime: new Date().toISOString(),
  eventType: 'ProductOrderStateChangeEvent',
  event: { productOrder: { id, state, ...more } },
});

/** An order at each seller, which both know under the same id. */
async function twins(story: string, state: string) {
  const south = await gateway.play('fit', story, state);
  const id: string = (north.nextId = south.providerOrder.id);
  return { id, south, north: await gateway.play(NORTH, '', { providerOrder: { id } }) };
}

it("sends each seller its own orders, under that seller's account", async () => {
  const orders = await twins('slow', 'inProgress');
  expect(north.posts.at(-1)).toMatchObject({
    path: '/productOrder',
    authorization: 'Bearer north-token',
    body: {
      externalId: [{ id: orders.north.id }],
      agreement: [{ businessId: '810002', engagedParty: [{ businessId: '810001' }] }],
    },
  });
  expect(
    gateway
      .simulator('fit')
      .ledger()
      .map(({ reference }) => reference),
  ).not.toContain(orders.north.id);
  expect(await gateway.get(`${API}/productOrder?providerOrder.id=${orders.id}`)).toHaveLength(2);
  expect(await gateway.attention()).toEqual([]);
});

it("applies an event to its own seller's order, even when both send the same bytes", async () => {
  const orders = await twins('slow', 'inProgress');
  const event = stateChange(orders.id, 'held');
  await gateway.notify(NORTH, event);
  await gateway.until(orders.north, 'held');
  expect((await gateway.order(orders.south.id)).state).toBe('inProgress');
  await gateway.notify('fit', event);
  await gateway.until(orders.south, 'held');
});

it("refuses one seller's secret at the other's webhook", async () => {
  const headers = { Authorization: 'Bearer north-webhook-secret' };
  expect((await gateway.notify('fit', stateChange('S-1', 'held'), headers)).status).toBe(401);
});

it('cancels at one seller only', async () => {
  const orders = await twins('slow', 'inProgress');
  await gateway.notify(NORTH, stateChange(orders.id, 'inProgress'));
  await gateway.until(orders.north, 'inProgress');
  await gateway.until(await gateway.cancel(orders.south.id), 'done');
  expect((await gateway.order(orders.north.id)).state).toBe('inProgress');
  expect(north.posts.map(({ path }) => path)).not.toContain('/cancelProductOrder');
});

it('keeps two lines with the same product id apart', async () => {
  const orders = await twins('', 'completed');
  const { id } = orders.south.productOrderItem[0].product;
  const productOrderItem = [{ id: '1', action: 'add', product: { id } }];
  await gateway.notify(NORTH, stateChange(orders.id, 'completed', { productOrderItem }));
  await gateway.until(orders.north, 'completed');

  const termination = gateway.documented('fit', 'a termination', { PRODUCT_ID: id });
  expect((await gateway.call('POST', `${API}/productOrder`, { ...termination, provider: undefined })).status).toBe(400);
  await gateway.until(await gateway.place(termination), 'completed');
  const lines: { provider: string; status: string }[] = await gateway.get(`${PRODUCTS}?id=${id}`);
  expect(Object.fromEntries(lines.map(({ provider, status }) => [provider, status]))).toEqual({
    fit: 'terminated',
    [NORTH]: 'active',
  });
  expect((await gateway.call('GET', `${PRODUCTS}/${id}`)).body).toMatchObject({ status: '409', code: 'ambiguousId' });
});

it('asks which seller is meant when the address fits both', async () => {
  const reply = await gateway.call('POST', `${API}/productOrder`, { ...gateway.example('fit'), provider: undefined });
  expect(reply).toMatchObject({ status: 400, body: { details: [{ path: '/provider' }] } });
});

it('ends an imported line for a recent termination in the seller’s list, but not for one from long before', async () => {
  const headers = { 'Content-Type': 'text/csv' };
  await gateway.call(
    'POST',
    `/gateway/v1/providers/${NORTH}/products/import`,
    'productId;offer\nback;fibre-300\ngone;fibre-300',
    { headers },
  );
  north.listed = Object.entries({ back: 400, gone: 10 }).map(([id, days]) => ({
    ...{ id: `ended-${id}`, category: 'termination', state: 'closed' },
    completionDate: new Date(Date.now() - days * 86_400_000).toISOString(),
    productOrderItem: [{ id: '1', action: 'delete', product: { id } }],
  }));
  await gateway.restart({ FIT_NORTH_POLL_MS: '200' });
  const statuses = async () => (await gateway.get(`${PRODUCTS}?id=back,gone`)).map(({ status }) => status);
  await expect.poll(statuses).toEqual(['active', 'terminated']);
});
