import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { expect } from 'vitest';
import { startSandbox, type SandboxOptions } from '#sandbox';

const PLACE = '0918123#04434#7#12';

export const characteristics = (values: Record<string, string>, type = 'ProductCharacteristic') =>
  Object.entries(values).map(([name, value]) => ({ '@type': type, name, value }));
export const valuesOf = (list: any[]) => Object.fromEntries(list.map(({ name, value }) => [name, value]));
export const appointment = (id: string) => ({ id, '@referredType': 'Appointment' });
export const document = (id: string) => ({ id, '@referredType': 'Document' });

export function item(id: string, action: string, offering: string, values = {}, product = {}): any {
  return {
    '@type': 'OrderItem',
    id,
    action,
    quantity: '1',
    appointment: appointment('501'),
    productOffering: { id: offering, '@referredType': 'ProductOffering' },
    product: {
      '@type': 'Product',
      productSpecification: { id: offering, '@referredType': 'ProductSpecification' },
      characteristic: characteristics(values),
      ...product,
    },
  };
}

export const on = (id: string) => ({
  productRelationship: [
    { '@type': 'ProductRelationship', type: 'RELIES_ON', product: { id, '@referredType': 'Product' } },
  ],
});

export function order(tags: string, orderItem: any[], options = {}): any {
  return {
    '@type': 'WHProductOrder',
    category: 'WHOLESALE',
    externalId: randomUUID(),
    description: tags.replace(/(?<![[\w:-])[a-z-]+(?= |$)/g, '[sandbox:$&]'),
    productOrderSpecification: { id: 'FTTHORD_001' },
    productOrderCharacteristic: characteristics(options, 'ProductOrderCharacteristic'),
    orderItem,
    relatedParty: [
      { '@type': 'Person', role: 'customer', name: 'Ewa Testowa', number: '+48220000001' },
      { '@referredType': 'Organization', role: 'owner', id: '4' },
    ],
    documents: [document('801')],
  };
}

export function newLine(tags = '', access = {}, placeId = PLACE): any {
  const place = { id: placeId, role: 'installationAddress', '@referredType': 'OPLAddress' };
  return order(tags, [
    item('1', 'add', 'ACCESS', { technology: 'FTTH', ...access }, { place }),
    item('2', 'add', 'BITSTREAML2', { serviceOption: '600M/100M' }),
    item('3', 'add', 'CPE', { modelCode: 'MODTMPLSTANDARD' }),
  ]);
}

export function migration(tags = '', access = {}, placeId = PLACE): any {
  const body = newLine(tags, access, placeId);
  body.relatedParty.push({ '@referredType': 'Organization', role: 'donor', id: '77' });
  body.productOrderCharacteristic = characteristics({ additionalCategory: 'OWNER_CHANGE' });
  return body;
}

export type Ids = Record<'access' | 'broadband' | 'cpe', string>;

export const optionChange = (tags: string, ids: Ids) =>
  order(tags, [item('1', 'modify', 'BITSTREAML2', { serviceOption: '1G/300M' }, { id: ids.broadband })]);

export const termination = (tags: string, ids: Ids) =>
  order(
    tags,
    [
      item('1', 'delete', 'ACCESS', {}, { id: ids.access, productSpecification: undefined, characteristic: undefined }),
      item('2', 'delete', 'BITSTREAML2', {}, { id: ids.broadband }),
    ],
    { deactivationType: '1' },
  );

export const assistance = (tags: string, ids: Ids) =>
  order(tags, [item('1', 'add', 'STB', { modelCode: 'STBTMPLKSTB6077' }, on(ids.broadband))]);

/** An operator with a webhook listener, talking to a sandbox of its own. */
export async function startBuyer(options: Partial<SandboxOptions> = {}) {
  const events: any[] = [];
  const listener = createServer(async (request, response) => {
    const event = await json(request);
    const trusted = request.headers.authorization === `Bearer ${env.OPL_WEBHOOK_SECRET}`;
    if (trusted && request.url === '/webhooks/opl') events.push(event);
    response.end();
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const gatewayUrl = `http://127.0.0.1:${(listener.address() as AddressInfo).port}`;
  const sandbox = await startSandbox({ gatewayUrl, stepMs: 10, ...options });
  const { env } = sandbox;
  const opl = sandbox.providers.opl!;
  const authorization = `Basic ${btoa(`${env.OPL_USERNAME}:${env.OPL_PASSWORD}`)}`;

  async function call(method: string, path: string, body?: unknown, headers = {}) {
    const base =
      path.startsWith('/productOrder') || path.startsWith('/cancel') ? env.OPL_BASE_URL : env.OPL_INVENTORY_URL;
    const type = method === 'PATCH' ? 'application/merge-patch+json' : 'application/json';
    const response = await fetch(base + path, {
      method,
      headers: { authorization, 'content-type': `${type}; charset=UTF-8`, ...headers },
      body: JSON.stringify(body),
    });
    return { status: response.status, etag: response.headers.get('etag')!, body: (await response.json()) as any };
  }

  const eventsOf = (id: string) => events.filter(({ event }) => event.whProductOrder?.id === id);
  const states = (id: string) => eventsOf(id).map(({ event }) => event.whProductOrder.state);
  const settled = () => expect.poll(() => opl.idle(), { interval: 5 }).toBe(true);

  async function place(body: unknown): Promise<string> {
    const reply = await call('POST', '/productOrder', body);
    expect(reply).toMatchObject({ status: 202 });
    return reply.body.id;
  }

  /** Places the order and waits until it ends, or waits for something itself. */
  async function play(body: unknown) {
    const id = await place(body);
    await settled();
    return { id, last: eventsOf(id).at(-1).event.whProductOrder };
  }

  return {
    opl,
    events,
    call,
    eventsOf,
    states,
    settled,
    place,
    play,
    async install(): Promise<Ids> {
      const [access, broadband, cpe] = (await play(newLine())).last.orderItem.map((each: any) => each.product.id);
      return { access, broadband, cpe };
    },
    /** With no GET, the current order and its ETag come from a 412. */
    async answer(id: string, build: (current: any) => object) {
      const stale = await call('PATCH', `/productOrder/${id}`, {}, { 'if-match': 'stale' });
      expect(stale.status).toBe(412);
      return call('PATCH', `/productOrder/${id}`, build(stale.body), { 'if-match': stale.etag });
    },
    cancel: (id: string, fields = {}) =>
      call('POST', '/cancelProductOrderTask', {
        '@type': 'CancelProductOrderTask',
        cancelReasonCode: '3001',
        description: 'Klient się rozmyślił',
        productOrder: { id, '@referredType': 'WHProductOrder' },
        ...fields,
      }),
    async close() {
      await sandbox.close();
      listener.close().closeAllConnections();
    },
  };
}

export type Buyer = Awaited<ReturnType<typeof startBuyer>>;
