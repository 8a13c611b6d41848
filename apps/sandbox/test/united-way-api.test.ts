import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { acquisition, connect, READ, WRITE, type Client } from './united-way-client.js';

let orange: Client;
const ids: string[] = [];

beforeAll(async () => {
  orange = await connect();
  for (const [index, stories] of [[], ['slow'], ['reject']].entries()) {
    const order = acquisition(...stories);
    order.externalIdentifier[0].id = `ref-${index}`;
    ids.push(await orange.play(order));
  }
});
afterAll(() => orange.close());

async function ownSandbox() {
  const client = await connect();
  onTestFinished(() => client.close());
  return client;
}

describe('tokens', () => {
  it.each([
    ['a wrong secret', READ, { authorization: `Basic ${btoa('a:b')}` }, 401],
    ['no scope', '', {}, 400],
    ['an unknown scope', 'read', {}, 400],
    ['no Accept: application/json', READ, { accept: '*/*' }, 406],
  ])('are not given for %s', async (_name, scope, headers, status) => {
    expect((await orange.askToken(scope, headers)).status).toBe(status);
  });

  it.each([
    [READ, '/productOrder'],
    [READ, '/cancelProductOrder'],
    [WRITE, '/hub'],
  ])('of the scope %s cannot post to %s', async (scope, path) => {
    const authorization = `Bearer ${(await orange.askToken(scope)).body.access_token}`;
    expect(await orange.call('POST', path, {}, { authorization })).toMatchObject({ status: 403, body: { code: 50 } });
  });

  it('are rationed', async () => {
    const client = await ownSandbox();
    for (let issued = 1; issued < 100; issued++) expect((await client.askToken()).status).toBe(200);
    expect(await client.askToken()).toMatchObject({ status: 429, body: { code: 53 } });
  });
});

describe('a bad request', () => {
  it.each([
    ['no credentials', 'POST', '/productOrder', {}, { authorization: '' }, 401, 40],
    ['Basic credentials', 'POST', '/productOrder', {}, { authorization: 'Basic YTpi' }, 401, 41],
    ['no body', 'POST', '/productorder', undefined, {}, 400, '21'],
    ['broken JSON', 'POST', '/productOrder', '{', {}, 400, '22'],
    ['a list for a body', 'POST', '/productOrder', [], {}, 400, '24'],
    ['a body that is too large', 'POST', '/productOrder', { note: 'x'.repeat(1_050_000) }, {}, 413, '66'],
    ['a text body', 'POST', '/productOrder', {}, { 'content-type': 'text/plain' }, 415, '68'],
    ['a wish for XML', 'GET', '/productOrder', undefined, { accept: 'application/xml' }, 406, 62],
    ['PATCH', 'PATCH', '/productOrder/1', {}, {}, 405, '61'],
    ['GET on the hub', 'GET', '/hub', undefined, {}, 405, '61'],
    ['an unknown path', 'GET', '/quote', undefined, {}, 404, '60'],
    ['an unknown order', 'GET', '/productOrder/1', undefined, {}, 404, '60'],
    ['an unknown filter', 'GET', '/productOrder?externalId=1', undefined, {}, 400, '28'],
    ['a date that is none', 'GET', '/productOrder?orderDate.gt=soon', undefined, {}, 400, '28'],
    ['a negative limit', 'GET', '/productOrder?limit=-1', undefined, {}, 400, '28'],
    ['a callback that is no URL', 'POST', '/hub', { callback: 'here' }, {}, 400, '24'],
  ])("with %s gets the document's status and code", async (_name, method, path, body, headers, status, code) => {
    expect(await orange.call(method, path, body, headers)).toMatchObject({ status, body: { code } });
  });
});

describe('reading', () => {
  it.each([
    ['externalIdentifier.id=ref-1', [1]],
    ['externalIdentifier=ref-0,ref-2', [0, 2]],
    ['externalIdentifier.id=ref', []],
    ['state=INPROGRESS&orderDate.gt=2013-04-20', [1]],
    ['state.ne=completed', [1, 2]],
    ['state<>completed', [1, 2]],
    ['orderDate>=2013-04-20', [0, 1, 2]],
    ['orderDate<2013-04-20', []],
    ['agreement.id=AGR-2027-01&productOrderItem.product.productOffering.id=O40140084001', [0, 1, 2]],
    ['sort=-orderDate', [2, 1, 0]],
  ])('lists ?%s', async (query, expected) => {
    const { body } = await orange.get(`/productOrder?${query}`);
    expect(body.map(({ id }: any) => ids.indexOf(id))).toEqual(expected);
  });

  it('pages, counts, and always gives id and href', async () => {
    const { body, headers } = await orange.get('/productOrder?fields=none&limit=1&offset=1');
    expect(body).toEqual([{ id: ids[1], href: expect.stringContaining(`/productOrder/${ids[1]}`) }]);
    expect([headers.get('x-total-count'), headers.get('x-result-count')]).toEqual(['3', '1']);
  });

  it('gives chosen fields of one order, and one item', async () => {
    const path = `/productOrder/${ids[1]}`;
    expect(Object.keys((await orange.get(`${path}?fields=state`)).body).sort()).toEqual(['href', 'id', 'state']);
    expect((await orange.get(`${path}/productOrderItem/access`)).body.state).toBe('inProgress.accepted');
    expect((await orange.get(`${path}/productOrderItem/other`)).status).toBe(404);
  });
});

describe('a hub', () => {
  it('gets only the events of its query, and none once it is deleted', async () => {
    const client = await ownSandbox();
    const register = (path: string, query: string) =>
      client.call('POST', '/hub', { callback: client.gatewayUrl + path, query });
    const heard = (path: string) => client.listener.events.filter((each) => each.path === path).map((e) => e.eventType);
    const hub = await register('/created', 'eventType = ProductOrderCreateEvent');
    await register('/completed', 'event.productOrder.state=completed');
    expect((await register('/typo', 'eventType=OrderEvent')).status).toBe(400);

    await client.play(acquisition());
    expect((await client.call('DELETE', `/hub/${hub.body.id}`)).status).toBe(204);
    expect((await client.call('DELETE', `/hub/${hub.body.id}`)).status).toBe(404);
    await client.play(acquisition());
    expect(heard('/created')).toEqual(['ProductOrderCreateEvent']);
    expect(heard('/completed')).toEqual(['ProductOrderStateChangeEvent', 'ProductOrderStateChangeEvent']);
  });
});
