import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { expect } from 'vitest';
import { startSandbox } from '#sandbox';

export const DATE = '2027-04-06T12:00:00+02:00';
const POSTED = '2027-03-01T09:00:00+01:00';

export const contact = (role: string) => ({
  '@type': 'RelatedPartyOrPartyRole',
  role,
  partyOrPartyRole: {
    '@type': 'Individual',
    familyName: 'Mustermann',
    contactMedium: [{ '@type': 'PhoneContactMedium', contactType: 'fixed', phoneNumber: '+493411234567' }],
  },
});

export const item = (id: string, action: string, name?: string, product?: object) => ({
  '@type': 'ProductOrderItem',
  id,
  action,
  productOffering: name && { '@type': 'ProductOffering', name },
  product: product && { '@type': 'BitstreamAccessProduct', ...product },
});

export const contract = (businessId: string) => ({
  '@type': 'Agreement',
  agreementType: 'buyerServiceContract',
  businessId,
  engagedParty: [{ '@type': 'Organization', businessId: '700021' }],
});

export const reference = (id: string) => [{ '@type': 'ExternalIdentifier', id, owner: 'DEU.EXISP' }];

const place = {
  '@type': 'GeographicAddress',
  city: 'Leipzig',
  postcode: '04109',
  streetName: 'Am Wall',
  streetNr: '8',
};
export const at = (fields: object) => ({
  relatedPlace: [{ '@type': 'RelatedPlaceRefOrValue', role: 'locationA', place: { ...place, ...fields } }],
});
export const located = at({});

export const order = (fields: object = {}) => ({
  '@type': 'ProductOrder',
  category: 'new',
  orderPostedDate: POSTED,
  requestedCompletionDate: DATE,
  agreement: [contract('700022')],
  externalId: reference(randomUUID()),
  relatedParty: [contact('locationAContact'), contact('orderManagementBuyerContact')],
  productOrderItem: [item('1', 'add', 'FTTH 300000', located)],
  ...fields,
});

/** A buyer with a listener, and a sandbox that notifies it. */
export async function startBuyer(stateFile?: string) {
  const heard: { path?: string; authorization?: string; body: any }[] = [];
  const listener = createServer(async (request, response) => {
    heard.push({ path: request.url, authorization: request.headers.authorization, body: await json(request) });
    response.writeHead(204).end();
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const gatewayUrl = `http://127.0.0.1:${(listener.address() as AddressInfo).port}`;
  const sandbox = await startSandbox({ gatewayUrl, stepMs: 5, stateFile });
  const { env } = sandbox;

  async function token(scope: string) {
    const reply = await fetch(env.FIT_TOKEN_URL!, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa(`${env.FIT_CLIENT_ID}:${env.FIT_CLIENT_SECRET}`)}` },
      body: new URLSearchParams({ grant_type: 'client_credentials', scope }),
    });
    return ((await reply.json()) as any).access_token as string;
  }
  const fullAccess = await token('read write');

  async function call(method: string, path: string, body?: object, bearer = fullAccess) {
    const headers = { authorization: `Bearer ${bearer}`, ...(body && { 'content-type': 'application/json' }) };
    const reply = await fetch(env.FIT_BASE_URL + path, { method, headers, body: JSON.stringify(body) });
    return { status: reply.status, headers: reply.headers, body: (await reply.json()) as any };
  }

  const resourceOf = ({ body }: { body: any }) => Object.values<any>(body.event)[0];
  const events = (id: string) => heard.filter((each) => resourceOf(each).id === id);
  const states = (id: string) =>
    events(id)
      .filter(({ body }) => body.eventType.endsWith('StateChangeEvent'))
      .map((each) => resourceOf(each).state);

  /** The body of the first event of this type about an order. */
  async function hears(id: string, type: string) {
    const find = () => events(id).find(({ body }) => body.eventType === type);
    await expect.poll(find).toBeDefined();
    return find()!.body;
  }

  /** The order or task as it was announced in one of these states. */
  async function reaches(id: string, ...wanted: string[]) {
    const find = () =>
      events(id)
        .map(resourceOf)
        .find(({ state }) => wanted.includes(state));
    await expect.poll(find).toBeDefined();
    return find();
  }

  const task = (type: string, path: string) => (id: string, fields?: object) =>
    call('POST', path, {
      '@type': type,
      requestPostedDate: POSTED,
      entity: { '@type': 'ProductOrderRef', id },
      ...fields,
    });

  return {
    env,
    seller: sandbox.providers.fit!,
    token,
    call,
    events,
    states,
    hears,
    reaches,
    cancel: task('CancelProductOrder', '/cancelProductOrder'),
    change: task('InflightChangeProductOrder', '/inflightChangeProductOrder'),
    outcome: async (posted: Promise<{ body: any }>) => reaches((await posted).body.id, 'done', 'rejected'),
    async place(story = '', fields: object = {}): Promise<string> {
      const description = story && `[sandbox:${story}]`;
      const { status, body } = await call('POST', '/productOrder', order({ description, ...fields }));
      expect(status, body.message).toBe(201);
      return body.id;
    },
    async close() {
      await sandbox.close();
      listener.close().closeAllConnections();
    },
  };
}

export type Buyer = Awaited<ReturnType<typeof startBuyer>>;
