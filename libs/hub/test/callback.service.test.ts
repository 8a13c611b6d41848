import dns from 'node:dns';
import { createServer, type RequestListener } from 'node:http';
import { syncBuiltinESMExports } from 'node:module';
import type { AddressInfo } from 'node:net';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import type { Settings } from '#platform';
import { CallbackService } from '../src/callback.service.js';

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

async function subscriber(answer: RequestListener = (_, response) => response.writeHead(204).end()) {
  const server = createServer(answer);
  const seen = { port: 0, connections: 0 };
  server.on('connection', () => seen.connections++);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  seen.port = (server.address() as AddressInfo).port;
  return seen;
}

async function post(url: string, ...hubAllowedCidrs: string[]) {
  const service = new CallbackService({ hubAllowedCidrs } as Settings);
  return (await service.post(url, {}, '{}'))?.problem;
}

/** What most machines answer for `localhost`. */
function resolveToBothFamilies() {
  const addresses = [
    { address: '::1', family: 6 },
    { address: '127.0.0.1', family: 4 },
  ];
  vi.spyOn(dns.promises, 'lookup').mockResolvedValue(addresses as never);
  vi.spyOn(dns, 'lookup').mockImplementation(((_: string, __: object, done: () => void) =>
    process.nextTick(done, null, addresses)) as never);
  syncBuiltinESMExports();
}

it('reaches a name at its allowed address, though it also has one that is not', async () => {
  const { port } = await subscriber();
  resolveToBothFamilies();
  expect(await post(`http://localhost:${port}/events`, '127.0.0.0/8')).toBeUndefined();
});

it('writes nothing to the console when an allowed range is of the other family', async () => {
  const { port } = await subscriber();
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  expect(await post(`http://127.0.0.1:${port}/events`, '::1/128', '127.0.0.0/8')).toBeUndefined();
  expect(warn).not.toHaveBeenCalled();
});

it.each([
  ['127.0.0.1', []],
  ['127.0.0.1', ['127.0.0.2/32']],
  ['localhost', []],
  ['localhost', ['127.0.0.2/32']],
])('makes no connection to %s when %j is allowed', async (host, allowed) => {
  const seen = await subscriber();
  expect(await post(`http://${host}:${seen.port}/events`, ...allowed)).toContain('HUB_ALLOWED_CIDRS');
  expect(seen.connections).toBe(0);
});

it('takes the status for the answer, and closes a reply that never ends', async () => {
  let closed = false;
  const { port } = await subscriber((_, response) =>
    response
      .on('close', () => (closed = true))
      .writeHead(200, { 'Content-Encoding': 'gzip' })
      .flushHeaders(),
  );
  expect(await post(`http://127.0.0.1:${port}/events`, '127.0.0.0/8')).toBeUndefined();
  await expect.poll(() => closed, { timeout: 5000 }).toBe(true);
});
