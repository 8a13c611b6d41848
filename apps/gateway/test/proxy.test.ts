import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { HttpService } from '@nestjs/axios';
import axios from 'axios';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Provider } from '#providers';
import { freePort } from '#rig';
import { readConfig } from '../src/config.js';
import { forAll, ownHarness, PROVIDERS } from './support/harness.js';
import { certificate, lacks, startServer, temporaryFolder } from './support/programs.js';

const ORDER = { method: 'POST' as const, path: '/productOrder', body: {} };
/** The proxy's connections come from here, as they would from the company's fixed address. */
const FIXED_ADDRESS = '127.0.0.7';

async function tinyproxy(more = '', port?: number) {
  port ??= await freePort();
  const file = join(temporaryFolder(), 'tinyproxy.conf');
  writeFileSync(
    file,
    `Port ${port}\nListen 127.0.0.1\nBind ${FIXED_ADDRESS}\nBasicAuth isp Tajne2026\nLogLevel Connect\n${more}\n`,
  );
  const server = await startServer('tinyproxy', ['-d', '-c', file], port);
  return Object.assign(server, { port, url: `http://isp:Tajne2026@127.0.0.1:${port}` });
}

async function serve(server: ReturnType<typeof createServer>) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `${server instanceof https.Server ? 'https' : 'http'}://127.0.0.1:${(server.address() as any).port}`;
}

function executor(settings: Record<string, string>) {
  const own = { BUYER_ID: '4', WEBHOOK_SECRET: 'hook', BEARER_TOKEN: 'token', ...settings };
  const env = Object.fromEntries(Object.entries(own).map(([name, value]) => [`OPL_${name}`, value]));
  const [account] = readConfig({ API_KEYS: 'a:crm:b', PROVIDERS: 'opl', ...env }).accounts;
  const { executor } = new Provider(account, account.dialect.adapter(account.values), new HttpService(axios.create()));
  const read = ({ body }) => body;
  return { call: (request: any) => executor.run({ operation: { effect: 'write', request, read }, purpose: 'order' }) };
}

describe.skipIf(lacks('tinyproxy', 'openssl'))('a forward proxy', () => {
  it('carries every provider’s orders and tokens, and holds them while it is away', async () => {
    const proxy = await tinyproxy();
    const gateway = await ownHarness({ env: forAll('PROXY_URL', proxy.url) });
    // An order that left before the gateway had registered at United Way's hub would get no notification.
    await expect.poll(() => gateway.sql('SELECT FROM provider_state WHERE hub_id IS NOT NULL')).toHaveLength(1);
    await proxy.stop();
    const orders = await Promise.all(PROVIDERS.map((provider) => gateway.place(gateway.example(provider))));
    for (const { id } of orders)
      await expect
        .poll(async () => JSON.stringify(await gateway.timeline(id)))
        .toMatch('no connection was made through the proxy');
    expect(orders.flatMap((order) => gateway.copies(order))).toEqual([]);

    await tinyproxy('', proxy.port);
    for (const order of orders) {
      await gateway.until(order, 'completed');
      expect(gateway.copies(order)).toHaveLength(1);
      expect(JSON.stringify([await gateway.timeline(order.id), gateway.logs])).not.toMatch(/Tajne|outcome is unknown/);
    }
  });

  it('shows the provider its own address and our client certificate, and not its password', async () => {
    const [ours, theirs, proxy] = [certificate('isp'), certificate('provider'), await tinyproxy()];
    const tls = { key: readFileSync(theirs.key), cert: readFileSync(theirs.cert), ca: readFileSync(ours.cert) };
    const BASE_URL = await serve(
      https.createServer({ ...tls, requestCert: true }, ({ socket, headers }: any, response) =>
        response.end(
          JSON.stringify([
            socket.remoteAddress,
            socket.getPeerCertificate().subject.CN,
            headers['proxy-authorization'],
          ]),
        ),
      ),
    );
    const route = { BASE_URL, PROXY_URL: proxy.url.replace('127.0.0.1', 'localhost') };
    const client = { TLS_CERT_FILE: ours.cert, TLS_KEY_FILE: ours.key };
    expect(await executor({ ...route, ...client, TLS_CA_FILE: theirs.cert }).call(ORDER)).toMatchObject({
      kind: 'accepted',
      reply: { body: [FIXED_ADDRESS, 'isp', null] },
    });
    expect(await executor({ ...route, ...client }).call(ORDER)).toMatchObject({
      kind: 'notTaken',
      problem: expect.stringMatching('SELF_SIGNED'),
    });
    expect((await executor({ ...route, TLS_CA_FILE: theirs.cert }).call(ORDER)).kind).toBe('notTaken');
  });

  it('cannot pass a server off as the provider under its own name', async () => {
    const [other, proxy] = [certificate('other', 'DNS:localhost'), await tinyproxy()];
    const BASE_URL = await serve(https.createServer({ key: readFileSync(other.key), cert: readFileSync(other.cert) }));
    const PROXY_URL = proxy.url.replace('127.0.0.1', 'localhost');
    expect((await executor({ BASE_URL, PROXY_URL, TLS_CA_FILE: other.cert }).call(ORDER)).problem).toMatch('ALTNAME');
  });

  it.each(['http', 'https'])('leaves an %s request not taken if it makes no tunnel', async (scheme) => {
    const [proxy, strict] = [await tinyproxy(), await tinyproxy('ConnectPort 443')];
    const BASE_URL = `${scheme}://127.0.0.1:${await freePort()}`;
    const closed: Promise<unknown>[] = [];
    const silent = await serve(createServer((socket) => closed.push(once(socket.resume(), 'close'))));
    const rude = await serve(createServer((socket) => socket.end()));
    for (const [PROXY_URL, cause] of [
      [proxy.url, 'the proxy answered 500'],
      [proxy.url.replace('Tajne', 'wrong'), 'the proxy answered 401'],
      [proxy.url.replace('isp:Tajne2026@', ''), 'the proxy answered 407'],
      [strict.url, 'the proxy answered 403'],
      [rude, ''],
      [silent, 'timed out'],
    ]) {
      expect(
        await executor({ BASE_URL, PROXY_URL, TIMEOUT_MS: PROXY_URL === silent ? '200' : '20000' }).call(ORDER),
      ).toMatchObject({
        kind: 'notTaken',
        problem: expect.stringContaining(`through the proxy (${cause}`),
      });
    }
    await Promise.all(closed);
  });

  it.each(['http', 'https'])(
    'leaves the outcome of an %s request unknown if it dies once the tunnel stands',
    async (scheme) => {
      const [theirs, proxy] = [certificate('provider'), await tinyproxy()];
      const tls = { key: readFileSync(theirs.key), cert: readFileSync(theirs.cert) };
      const BASE_URL = await serve(
        scheme === 'https' ? https.createServer(tls, proxy.stop) : http.createServer(proxy.stop),
      );
      expect((await executor({ BASE_URL, PROXY_URL: proxy.url, TLS_CA_FILE: theirs.cert }).call(ORDER)).kind).toBe(
        'unknown',
      );
    },
  );
});
