import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { startSandbox, type SandboxOptions } from '#sandbox';
import { expect, vi } from 'vitest';

export const READ = 'owf:united-way:product-order:v1:readonly';
export const WRITE = 'owf:united-way:product-order:v1:write';
const FINAL = ['completed', 'cancelled', 'rejected', 'failed'];

export const choice = (id: string, value: string, name: string) => ({
  id,
  valueType: 'object',
  value: { id: value, name },
});
export const GTR = { productCharacteristic: [choice('FONC40140084009', 'VF0000240140084009', '10 heures HO')] };

export const item = (id: string, action: string, offering: string, bundles: string[] = [], product = {}): any => ({
  id,
  action,
  productOrderItemRelationship: bundles.map((child) => ({ id: child, relationshipType: 'bundles' })),
  product: { productOffering: { id: offering }, ...product },
});

export const contract = () => ({
  agreement: [{ id: 'AGR-2027-01', '@type': 'AgreementItemRef' }],
  relatedParty: [{ id: 'contact-1', role: 'operatorInterlocutor', '@referredType': 'Individual' }],
});

export const order = (productOrderSpecification: string, productOrderItem: any[], description = 'Fibre'): any => ({
  productOrderSpecification,
  description,
  externalIdentifier: [
    { id: randomUUID().slice(0, 23), externalIdentifierType: 'customerIdentifier', owner: 'EXAMPLE-ISP' },
  ],
  relatedParty: [{ id: '7c1f0a52-3b7e-4d0c-9a11-5e2d8f6b4c30', role: 'buyer', '@referredType': 'organization' }],
  productOrderItem,
});

export function acquisition(...stories: string[]) {
  const geographicSubAddress = [
    { buildingName: 'BAT B' },
    { levelType: 'staircase', levelNumber: '_NA_' },
    { levelType: 'floor', levelNumber: '2' },
  ].map((part) => ({ ...part, '@type': 'GeographicSubAddress' }));
  const place = {
    '@type': 'GeographicSiteBuilding',
    role: 'deliveryAddress',
    buildingCode: 'IMB/33063/X/04AB',
    geographicAddress: [{ '@type': 'GeographicAddress', geographicSubAddress }],
  };
  const items = [
    item('contract', 'add', 'GOC40140084001', ['play'], { ...contract(), place: [place] }),
    item('play', 'add', 'OC40140084001', ['main', 'outlet']),
    item('main', 'add', 'GO40140084001', ['access']),
    item('access', 'add', 'O40140084001', [], {
      productCharacteristic: [choice('FONC40140084004', 'VF0000140140084004', '300M/300M')],
      productRelationship: [{ relationshipType: 'reliesOn', product: { id: 'collect-0042' } }],
    }),
    item('outlet', 'add', 'GO40140084002', ['connection']),
    item('connection', 'add', 'O40140084008', [], {
      productCharacteristic: [{ id: 'FONC40140084011', valueType: 'string', value: 'FI-1234-5678' }],
    }),
  ];
  return order('Acquisition', items, ['Fibre', ...stories.map((tag) => `[sandbox:${tag}]`)].join(' '));
}

/** A sandbox, a listener on its hub, and a client with a token. */
export async function connect(options: Partial<SandboxOptions> = {}) {
  const listener = { up: true, refused: 0, events: [] as any[] };
  const server = createServer(async (request, response) => {
    const event = (await json(request).catch(() => ({}))) as object;
    if (listener.up) listener.events.push({ ...event, path: request.url });
    else listener.refused += 1;
    response.writeHead(listener.up ? 204 : 503).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const gatewayUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const start = () => startSandbox({ gatewayUrl, stepMs: 5, ...options });
  let sandbox = await start();

  const read = async (response: Response) => {
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  };

  const client = {
    listener,
    gatewayUrl,
    token: '',
    get simulator() {
      return sandbox.providers['united-way']!;
    },
    get baseUrl() {
      return sandbox.env.UNITED_WAY_BASE_URL!;
    },
    async askToken(scope = `${READ} ${WRITE}`, headers = {}) {
      const { UNITED_WAY_TOKEN_URL: url, UNITED_WAY_CLIENT_ID: id, UNITED_WAY_CLIENT_SECRET: secret } = sandbox.env;
      return fetch(url!, {
        method: 'POST',
        headers: { authorization: `Basic ${btoa(`${id}:${secret}`)}`, accept: 'application/json', ...headers },
        body: new URLSearchParams({ grant_type: 'client_credentials', scope }),
      }).then(read);
    },
    async call(method: string, path: string, body?: unknown, headers = {}, signal?: AbortSignal) {
      return fetch(client.baseUrl + path, {
        method,
        signal,
        headers: {
          authorization: `Bearer ${client.token}`,
          ...(body !== undefined && { 'content-type': 'application/json' }),
          ...headers,
        },
        body: typeof body === 'string' ? body : JSON.stringify(body),
      }).then(read);
    },
    get: (path: string) => client.call('GET', path),
    post: (body: unknown) => client.call('POST', '/productOrder', body),
    cancel: (id: string) =>
      client.call('POST', '/cancelProductOrder', { productOrder: { id }, cancellationReason: 'Déménagement' }),
    eventsOf: (id: string) =>
      listener.events.filter(
        ({ event, path }) => path === '/all' && (event.productOrder ?? event.cancelProductOrder.productOrder).id === id,
      ),
    statesOf: (id: string) =>
      client
        .eventsOf(id)
        .filter(({ eventType }) => eventType === 'ProductOrderStateChangeEvent')
        .map(({ event }) => event.productOrder.state),
    idle: () => vi.waitUntil(() => client.simulator.idle(), { interval: 5, timeout: 30_000 }),
    /** Places an order and lets it go as far as it will by itself. */
    async play(body: unknown) {
      const reply = await client.post(body);
      expect(reply.status, JSON.stringify(reply.body)).toBe(201);
      await client.idle();
      return reply.body.id as string;
    },
    async finish(body: unknown) {
      const ended = (await client.get(`/productOrder/${await client.play(body)}`)).body;
      expect(FINAL).toContain(ended.state);
      return ended;
    },
    async restart() {
      await sandbox.close();
      sandbox = await start();
    },
    async close() {
      await sandbox.close();
      server.closeAllConnections();
      server.close();
    },
  };
  client.token = (await client.askToken()).body.access_token;
  await client.call('POST', '/hub', { callback: `${gatewayUrl}/all` });
  return client;
}

export type Client = Awaited<ReturnType<typeof connect>>;
