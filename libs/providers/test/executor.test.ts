import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { HttpService } from '@nestjs/axios';
import axios from 'axios';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { ProviderRequest } from '#adapter';
import { OplModule } from '#adapter-opl';
import { SettingsReader } from '#platform';
import { Provider, readAccounts } from '#providers';
import { freePort } from '#rig';
import { NO_ADJUSTMENTS } from '../src/adjustments/adjustments-file.js';
import { HttpClient } from '../src/transport/http-client.js';

const ORDER = { method: 'POST' as const, path: '/productOrder', body: { id: 'zażółć' } };

async function serve(handler: http.RequestListener, tls?: https.ServerOptions) {
  const server = tls ? https.createServer(tls, handler) : http.createServer(handler);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(async () => void (await close()));
  return { url: `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as any).port}` };
}

function executor(url: string, credentials: Record<string, string> = { BEARER_TOKEN: 'our-bearer-token' }) {
  const own = { BASE_URL: url, BUYER_ID: '4', WEBHOOK_SECRET: 'hook', TIMEOUT_MS: '5000', ...credentials };
  const read = new SettingsReader({
    PROVIDERS: 'opl',
    ...Object.fromEntries(Object.entries(own).map(([name, value]) => [`OPL_${name}`, value])),
  });
  const [account] = readAccounts(read, [OplModule.dialect]);
  expect(read.faults).toEqual([]);
  const { executor } = new Provider(account, account.dialect.adapter(account.values), new HttpService(axios.create()));
  return {
    async call(request: ProviderRequest, { sendBy = Infinity } = {}) {
      const operation = { effect: 'write' as const, request, read: ({ body }) => body };
      return (await executor.awaitTurn())(await executor.adjust({ operation, purpose: 'order' }), sendBy);
    },
  };
}

const json = (response: http.ServerResponse, status: number, body: unknown, headers = {}) =>
  void response.writeHead(status, { 'Content-Type': 'application/json', ...headers }).end(JSON.stringify(body));

describe('the outcome of a request', () => {
  it('follows no redirection', async () => {
    let requests = 0;
    const { url } = await serve((_, response) => json(response, 307, {}, { Location: `/again/${requests++}` }));
    expect([(await executor(url).call(ORDER)).kind, requests]).toEqual(['unknown', 1]);
  });

  it('is not taken when no connection is made', async () => {
    expect(await executor(`http://127.0.0.1:${await freePort()}`).call(ORDER)).toMatchObject({
      kind: 'notTaken',
      problem: expect.stringContaining('ECONNREFUSED'),
    });
  });

  it('is not taken when its claim has run out, and nothing leaves', async () => {
    let requests = 0;
    const { url } = await serve((_, response) => json(response, 202, requests++));
    expect([(await executor(url).call(ORDER, { sendBy: performance.now() - 1 })).kind, requests]).toEqual([
      'notTaken',
      0,
    ]);
  });

  it.each<[string, http.RequestListener]>([
    ['resets', (request) => request.socket.destroy()],
    ['hangs', () => undefined],
    ['never finishes its reply', (_, response) => response.writeHead(202).write('{')],
    ['sends a reply without end', (_, response) => response.writeHead(202).end(Buffer.alloc(11 * 1024 * 1024))],
  ])('is unknown when the provider %s', async (_, handler) => {
    const { url } = await serve(handler);
    expect((await executor(url, { BEARER_TOKEN: 'x', TIMEOUT_MS: '1000' }).call(ORDER)).kind).toBe('unknown');
  });

  it('is not taken when the process was frozen past its claim while it connected', async () => {
    let requests = 0;
    const { url } = await serve((_, response) => json(response, 202, requests++));
    const request = { method: 'POST', url, headers: {}, body: '{}', timeoutMs: 5000 };
    const client = new HttpClient(new HttpService(axios.create()), {
      tls: {},
      adjustments: NO_ADJUSTMENTS,
    });
    expect(await client.exchange({ ...request, writeBy: performance.now() })).toMatchObject({ result: 'notSent' });
    expect([(await client.exchange(request)).result, requests]).toEqual(['replied', 1]);
  });

  it('honours Retry-After in seconds and as a date', async () => {
    const values = ['7', new Date(Date.now() + 3_600_000).toUTCString()];
    const { url } = await serve((_, response) => json(response, 429, {}, { 'Retry-After': values.shift() }));
    expect(await executor(url).call(ORDER)).toMatchObject({ retryAfterMs: 7000 });
    expect(await executor(url).call(ORDER)).toMatchObject({ retryAfterMs: expect.closeTo(3_600_000, -6) });
  });
});

describe('a request', () => {
  it('names a content type only if it has a body', async () => {
    const { url } = await serve((request, response) => json(response, 202, [request.headers['content-type']]));
    expect((await executor(url).call({ method: 'POST', path: '/cancel' })).reply!.body).toEqual([null]);
    expect((await executor(url).call(ORDER)).reply!.body).toEqual(['application/json']);
    const patch = { ...ORDER, headers: { 'content-type': 'application/merge-patch+json' } };
    expect((await executor(url).call(patch)).reply!.body).toEqual(['application/merge-patch+json']);
  });

  it('offers only the encodings that can be read', async () => {
    const encoders = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };
    const { url } = await serve(({ url: path, headers }, response) => {
      const name = path!.slice(1);
      const body = JSON.stringify(headers['accept-encoding']!.split(', '));
      response.writeHead(200, { 'Content-Encoding': name }).end(encoders[name](body));
    });
    for (const name of Object.keys(encoders)) {
      const { reply } = await executor(url).call({ method: 'GET', path: `/${name}` });
      expect(reply!.body).toEqual(Object.keys(encoders));
    }
  });

  it.each([
    ['/product/.', 0],
    ['/product/..?fields=id', 0],
    ['/product/../cancel', 0],
    ['/product/...', 1],
    ['/product?next=/..', 1],
  ])('never goes to another resource than %s', async (path, expected) => {
    let requests = 0;
    const { url } = await serve((_, response) => json(response, 200, requests++));
    const { kind } = await executor(url).call({ method: 'GET', path });
    expect([kind, requests]).toEqual([expected ? 'accepted' : 'notTaken', expected]);
  });
});

describe('credentials', () => {
  it.each([
    [{ BEARER_TOKEN: 'abc' }, 'Bearer abc'],
    [{ USERNAME: 'isp', PASSWORD: 'p:ss' }, 'Basic aXNwOnA6c3M='],
  ])('go as the settings say: %j', async (credentials, header) => {
    const { url } = await serve((request, response) => json(response, 202, request.headers.authorization));
    expect((await executor(url, credentials).call(ORDER)).reply!.body).toBe(header);
  });

  it('are blanked out of an error that quotes them', async () => {
    const { url } = await serve((request, response) =>
      json(response, 401, { message: `bad ${request.headers.authorization}` }),
    );
    expect((await executor(url).call(ORDER)).reply!.body).toEqual({ message: 'bad Bearer ***' });
  });

  async function oauth(accepts: (token: string) => boolean, tokenStatus = 200) {
    const seen = { tokens: 0, orders: 0 };
    const { url } = await serve((request, response) => {
      if (request.url === '/token')
        return json(response, tokenStatus, { access_token: `t${++seen.tokens}`, expires_in: '3600' });
      seen.orders++;
      if (accepts(request.headers.authorization!)) json(response, 202, { id: '1' });
      else json(response, 401, { code: 42 });
    });
    return { seen, client: executor(url, { TOKEN_URL: `${url}/token`, CLIENT_ID: 'id', CLIENT_SECRET: 'secret' }) };
  }

  it('fetch one token however many requests wait, and one more when it has expired', async () => {
    const { seen, client } = await oauth((token) => token === 'Bearer t2');
    const outcomes = await Promise.all(Array.from({ length: 10 }, () => client.call(ORDER)));
    expect([new Set(outcomes.map(({ kind }) => kind)), seen.tokens]).toEqual([new Set(['accepted']), 2]);
  });

  it('are given up on after one fresh token', async () => {
    const { seen, client } = await oauth(() => false);
    expect([(await client.call(ORDER)).kind, seen]).toEqual(['misconfigured', { tokens: 2, orders: 2 }]);
  });

  it('leave the order not taken when no token comes', async () => {
    const { seen, client } = await oauth(() => true, 500);
    expect([(await client.call(ORDER)).kind, seen.orders]).toEqual(['notTaken', 0]);
  });

  it.each([
    ['form-encoded, as RFC 6749 has it', 'a%3Ab:k3%2BZq%2F8+w%3D', 2],
    ['as they are', 'a:b:k3+Zq/8 w=', 3],
  ])('reach a token server that wants them %s, and the form that worked is kept', async (_, wanted, requests) => {
    let asked = 0;
    const { url } = await serve(({ url: path, headers }, response) => {
      if (path !== '/token') return json(response, asked < requests ? 401 : 202, { id: '1' });
      asked++;
      if (headers.authorization === `Basic ${btoa(wanted)}`) json(response, 200, { access_token: `t${asked}` });
      else json(response, 401, { error: 'invalid_client' });
    });
    const client = executor(url, { TOKEN_URL: `${url}/token`, CLIENT_ID: 'a:b', CLIENT_SECRET: 'k3+Zq/8 w=' });
    expect([(await client.call(ORDER)).kind, asked]).toEqual(['accepted', requests]);
  });

  it.skipIf(spawnSync('openssl', ['version']).error)('can be a client certificate (needs openssl)', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'order-gateway-tls-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [ours, theirs] = ['isp', 'provider'].map((name) => {
      const [key, cert] = [join(folder, `${name}.key`), join(folder, `${name}.pem`)];
      const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=IP:127.0.0.1'];
      execFileSync(
        'openssl',
        ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
        { stdio: 'ignore' },
      );
      return { key, cert };
    });
    const tls = {
      key: readFileSync(theirs.key),
      cert: readFileSync(theirs.cert),
      ca: readFileSync(ours.cert),
      requestCert: true,
    };
    const { url } = await serve(
      (request, response) => json(response, 202, (request.socket as any).getPeerCertificate().subject.CN),
      tls,
    );
    const certificate = { TLS_CERT_FILE: ours.cert, TLS_KEY_FILE: ours.key };

    expect(await executor(url, { ...certificate, TLS_CA_FILE: theirs.cert }).call(ORDER)).toMatchObject({
      kind: 'accepted',
      reply: { body: 'isp' },
    });
    expect(await executor(url, certificate).call(ORDER)).toMatchObject({
      kind: 'notTaken',
      problem: expect.stringContaining('SELF_SIGNED'),
    });
  });
});
