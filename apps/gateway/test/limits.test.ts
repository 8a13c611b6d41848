import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { API, ownHarness, useHarness, type Harness } from './support/harness.js';

const ORDERS = `${API}/productOrder`;
const IMPORT = '/gateway/v1/providers/fit/products/import';
const MIB = 1024 * 1024;

/** Sends a request's head, and only as much of its body as it is told to. */
async function begin({ url }: Harness, line: string, key: string, length?: number | 'chunked') {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  const framing =
    length === undefined
      ? ''
      : length === 'chunked'
        ? 'Transfer-Encoding: chunked\r\n'
        : `Content-Length: ${length}\r\n`;
  socket.write(
    `${line} HTTP/1.1\r\nHost: gateway\r\nAuthorization: Bearer ${key}\r\nContent-Type: application/json\r\n${framing}\r\n`,
  );
  const status = async () => {
    await once(socket, 'readable');
    return Number(socket.read(12)?.toString().slice(9));
  };
  return { socket, status };
}

const statusOf = async (gateway: Harness, as: 'crm' | 'viewer' | 'operator') =>
  (await gateway.call('GET', '/gateway/v1/me', undefined, { as })).status;

describe('before a body is read', () => {
  const gateway = useHarness({ env: { ROLE: 'api' } });

  it.each([
    [`POST ${ORDERS}`, 'wrong', 401],
    [`POST ${ORDERS}`, 'viewer-key', 403],
    [`POST ${IMPORT}`, 'wrong', 401],
    [`POST ${IMPORT}/stream`, 'crm-key', 403],
    ['POST /webhooks/opl', 'operator-key', 401],
    ['POST /webhooks/nobody', 'wrong', 404],
    ['POST /nowhere', 'wrong', 404],
    ['POST /health/live', 'wrong', 405],
  ])('%s with the key %s is answered %i', async (line, key, status) => {
    expect(await (await begin(gateway, line, key, 500_000)).status()).toBe(status);
  });

  it('a caller with half of the room for bodies gets 429, others do not, and a client that goes frees its room', async () => {
    const slow = await Promise.all(Array.from({ length: 8 }, () => begin(gateway, `POST ${ORDERS}`, 'crm-key', MIB)));
    const post = (as: 'crm' | 'operator') => gateway.call('POST', ORDERS, gateway.example('fit'), { as });
    // A small request that overtakes the last of them has that one refused, so there may have to be more.
    const fillUp = async () => {
      slow.push(await begin(gateway, `POST ${ORDERS}`, 'crm-key', MIB));
      return (await post('crm')).body.code;
    };
    await expect.poll(fillUp).toBe('tooBusy');
    expect([(await post('crm')).headers.get('Retry-After'), (await post('operator')).status]).toEqual(['1', 201]);
    expect([await statusOf(gateway, 'crm'), (await gateway.notify('opl', {})).status]).toEqual([200, 204]);

    const chunked = await begin(gateway, `POST ${ORDERS}`, 'crm-key', 'chunked');
    chunked.socket.write('2\r\n{}\r\n');
    expect(await chunked.status()).toBe(429);

    for (const { socket } of slow) socket.destroy();
    await expect.poll(async () => (await post('crm')).status).toBe(201);
  });

  it('a body in chunks is taken, and held to the same limit', async () => {
    const post = async (body: string) => {
      const { socket, status } = await begin(gateway, `POST ${ORDERS}`, 'operator-key', 'chunked');
      socket.write(`${Buffer.byteLength(body).toString(16)}\r\n${body}\r\n0\r\n\r\n`);
      return status();
    };
    expect([await post(JSON.stringify(gateway.example('fit'))), await post(' '.repeat(MIB + 1))]).toEqual([201, 413]);
  });
});

it('holds API_MAX_IN_FLIGHT requests, half of them for one caller, and still answers providers and probes', async () => {
  const gateway = await ownHarness({ env: { ROLE: 'api', API_MAX_IN_FLIGHT: '4' } });
  const hold = (key: string) =>
    Promise.all([begin(gateway, `POST ${ORDERS}`, key, 10), begin(gateway, `POST ${ORDERS}`, key, 'chunked')]);
  const probed = async () => expect((await gateway.call('GET', '/health/ready')).status).toBe(200);
  for (let round = 0; round < 3; round++) {
    const held = await hold('crm-key');
    await probed();
    await expect.poll(() => statusOf(gateway, 'crm')).toBe(429);
    expect(await statusOf(gateway, 'viewer')).toBe(200);
    held.push(...(await hold('operator-key')));
    await probed();
    await expect.poll(() => statusOf(gateway, 'viewer')).toBe(429);
    expect([(await gateway.notify('opl', {})).status, (await gateway.call('GET', '/metrics')).status]).toEqual([
      204, 200,
    ]);

    for (const { socket } of held) socket.destroy();
    await expect
      .poll(() => Promise.all((['crm', 'crm', 'operator', 'operator'] as const).map((as) => statusOf(gateway, as))))
      .toEqual([200, 200, 200, 200]);
    await probed();
  }
});

it('counts the replies that a client does not read', async () => {
  const gateway = await ownHarness({ env: { ROLE: 'api' } });
  const note = Array.from({ length: 100 }, () => ({ text: 'x'.repeat(1900) }));
  for (let placed = 0; placed < 70; placed++) await gateway.place({ ...gateway.example('united-way'), note });
  const readers = [];
  const statuses = [];
  for (let count = 0; count < 4; count++) {
    readers.push(await begin(gateway, `GET ${ORDERS}?limit=100`, 'viewer-key'));
    statuses.push(await readers.at(-1)!.status());
  }
  expect(statuses).toEqual([200, 200, 429, 429]);
  for (const { socket } of readers) socket.destroy();
  await expect
    .poll(async () => (await gateway.call('GET', `${ORDERS}?limit=100`, undefined, { as: 'viewer' })).status)
    .toBe(200);
});

it('holds each caller to API_RATE_LIMIT, stores nothing that it refuses, and never holds back a provider', async () => {
  const gateway = await ownHarness({ env: { ROLE: 'api', API_RATE_LIMIT: '3' } });
  const many = <T>(call: () => Promise<T>) => Promise.all(Array.from({ length: 30 }, call));
  const replies = await many(() => gateway.call('POST', ORDERS, gateway.example('fit'), { as: 'crm' }));
  const refused = replies.filter(({ status }) => status !== 201);
  expect(
    new Set(refused.map(({ status, body, headers }) => `${status} ${body.code} ${headers.get('Retry-After')}`)),
  ).toEqual(new Set(['429 rateLimited 1']));
  expect(await gateway.get(ORDERS)).toHaveLength(30 - refused.length);
  expect(new Set(await many(async () => (await gateway.notify('opl', {})).status))).toEqual(new Set([204]));
  await expect.poll(() => statusOf(gateway, 'crm'), { interval: 400 }).toBe(200);
});
