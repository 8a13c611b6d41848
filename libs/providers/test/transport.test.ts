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
import type { Dialect, ProviderRequest } from '#adapter';
import { OplModule } from '#adapter-opl';
import { SettingsReader } from '#platform';
import { readAccounts } from '#providers';
import { freePort } from '#rig';
import { NO_ADJUSTMENTS } from '../src/adjustments/adjustments-file.js';
import { HttpClient } from '../src/transport/http-client.js';
import { Transport } from '../src/transport/transport.js';

const ORDER = { method: 'POST' as const, path: '/productOrder', body: { id: 'zażółć' } };

async function serve(handler: http.RequestListener, tls?: https.ServerOptions) {
  const server = tls ? https.createServer(tls, handler) : http.createServer(handler);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(async () => void (await close()));
  return { url: `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as any).port}` };
}

function transport(
  url: string,
  credentials: Record<string, string> = { BEARER_TOKEN: 'our-bearer-token' },
  quirks: Partial<Dialect> = {},
) {
  const own = { BASE_URL: url, BUYER_ID: '4', WEBHOOK_SECRET: 'hook', TIMEOUT_MS: '5000', ...credentials };
  const read = new SettingsReader({
    PROVIDERS: 'opl',
    ...Object.fromEntries(Object.entries(own).map(([name, value]) => [`OPL_${name}`, value])),
  });
  const [account] = readAccounts(read, [OplModule.dialect]);
  expect(read.faults).toEqual([]);
  return new Transport({ ...account, dialect: { ...account.dialect, ...quirks } }, new HttpService(axios.create()));
}

const json = (response: http.ServerResponse, status: number, body: unknown, headers = {}) =>
  void response.writeHead(status, { 'Content-Type': 'application/json', ...headers }).end(JSON.stringify(body));

describe('the outcome of a request', () => {
  const table: [number, string, object?, object?][] = [
    [202, 'accepted'],
    ...[400, 409, 413, 422].map((status): [number, string] => [status, 'refused']),
    [429, 'notTaken'],
    [403, 'notTaken', { code: '53' }],
    [503, 'notTaken', { code: 5 }],
    [503, 'notTaken', { code: '6' }],
    [503, 'notTaken', {}, { 'Retry-After': '7' }],
    ...[401, 403, 302, 404, 405, 406, 411, 414, 415].map((status): [number, string] => [status, 'misconfigured']),
    ...[408, 412, 500, 502, 503, 504].map((status): [number, string] => [status, 'unknown']),
  ];
  it.each(table)('is for %i %s, after one request (%j %j)', async (status, kind, body = {}, headers = {}) => {
    let requests = 0;
    const { url } = await serve((_, response) =>
      json(response, status, body, { Location: `/again/${requests++}`, ...headers }),
    );
    expect([(await transport(url).call(ORDER)).kind, requests]).toEqual([kind, 1]);
  });

  it.each([
    [200, { verdict: 'refused' }, 'refused'],
    [503, { code: 5, verdict: 'unknown' }, 'unknown'],
    [423, { verdict: 'notTaken' }, 'notTaken'],
    [200, {}, 'accepted'],
    [422, {}, 'refused'],
  ])('is what the dialect makes of %i %j, or else the usual: %s', async (status, body, kind) => {
    const { url } = await serve((_, response) => json(response, status, body));
    const client = transport(url, undefined, { failureOf: (reply) => (reply.body as any).verdict });
    expect(await client.call(ORDER)).toMatchObject({ kind, reply: { status, body } });
  });

  it.each([
    [200, { found: [{ number: 7 }] }, [{ number: 7 }]],
    [200, { found: [] }, []],
    [200, [], undefined],
    [500, { found: [] }, { found: [] }],
  ])('holds the rows of a wrapped list only if it is accepted: %i %j', async (status, body, rows) => {
    const { url } = await serve((_, response) => json(response, status, body));
    const search: ProviderRequest = { method: 'GET', path: '/search', rows: (reply) => (reply.body as any).found };
    expect((await transport(url).call(search)).reply!.body).toEqual(rows);
  });

  it('is not taken when no connection is made', async () => {
    expect(await transport(`http://127.0.0.1:${await freePort()}`).call(ORDER)).toEqual({
      kind: 'notTaken',
      problem: expect.stringContaining('ECONNREFUSED'),
    });
  });

  it('is not taken when its claim has run out, and nothing leaves', async () => {
    let requests = 0;
    const { url } = await serve((_, response) => json(response, 202, requests++));
    expect([(await transport(url).call(ORDER, { sendBy: performance.now() - 1 })).kind, requests]).toEqual([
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
    expect((await transport(url, { BEARER_TOKEN: 'x', TIMEOUT_MS: '1000' }).call(ORDER)).kind).toBe('unknown');
  });

  it('is not taken when the process was frozen past its claim while it connected', async () => {
    let requests = 0;
    const { url } = await serve((_, response) => json(response, 202, requests++));
    const request = { method: 'POST', url, headers: {}, body: '{}', timeoutMs: 5000, secrets: [] };
    const client = new HttpClient(new HttpService(axios.create()), {
      tls: {},
      adjustments: NO_ADJUSTMENTS,
      values: {},
    });
    expect(await client.exchange({ ...request, writeBy: performance.now() })).toMatchObject({ result: 'notSent' });
    expect([(await client.exchange(request)).result, requests]).toEqual(['replied', 1]);
  });

  it('honours Retry-After in seconds and as a date', async () => {
    const values = ['7', new Date(Date.now() + 3_600_000).toUTCString()];
    const { url } = await serve((_, response) => json(response, 429, {}, { 'Retry-After': values.shift() }));
    expect(await transport(url).call(ORDER)).toMatchObject({ retryAfterMs: 7000 });
    expect(await transport(url).call(ORDER)).toMatchObject({ retryAfterMs: expect.closeTo(3_600_000, -6) });
  });
});

describe('a request', () => {
  it('names a content type only if it has a body', async () => {
    const { url } = await serve((request, response) => json(response, 202, [request.headers['content-type']]));
    expect((await transport(url).call({ method: 'POST', path: '/cancel' })).reply!.body).toEqual([null]);
    expect((await transport(url).call(ORDER)).reply!.body).toEqual(['application/json']);
    const patch = { ...ORDER, headers: { 'content-type': 'application/merge-patch+json' } };
    expect((await transport(url).call(patch)).reply!.body).toEqual(['application/merge-patch+json']);
  });

  it('offers only the encodings that can be read', async () => {
    const encoders = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };
    const { url } = await serve(({ url: path, headers }, response) => {
      const name = path!.slice(1);
      const body = JSON.stringify(headers['accept-encoding']!.split(', '));
      response.writeHead(200, { 'Content-Encoding': name }).end(encoders[name](body));
    });
    for (const name of Object.keys(encoders)) {
      const { reply } = await transport(url).call({ method: 'GET', path: `/${name}` });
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
    const { kind } = await transport(url).call({ method: 'GET', path });
    expect([kind, requests]).toEqual([expected ? 'accepted' : 'notTaken', expected]);
  });
});

describe('credentials', () => {
  it.each([
    [{ BEARER_TOKEN: 'abc' }, 'Bearer abc'],
    [{ USERNAME: 'isp', PASSWORD: 'p:ss' }, 'Basic aXNwOnA6c3M='],
  ])('go as the settings say: %j', async (credentials, header) => {
    const { url } = await serve((request, response) => json(response, 202, request.headers.authorization));
    expect((await transport(url, credentials).call(ORDER)).reply!.body).toBe(header);
  });

  it('are blanked out of an error that quotes them', async () => {
    const { url } = await serve((request, response) =>
      json(response, 401, { message: `bad ${request.headers.authorization}` }),
    );
    expect((await transport(url).call(ORDER)).reply!.body).toEqual({ message: 'bad Bearer ***' });
  });

  async function oauth(accepts: (token: string) => boolean, tokenStatus = 200) {
    const seen = { tokens: 0, orders: 0 };
    const { url } = await serve((request, response) => {
      if (request.url === '/token')
        return json(response, tokenStatus, { access_token: `t${++seen.tokens}`, expires_in: '3600' });
      seen.orders++;
      json(response, accepts(request.headers.authorization!) ? 202 : 401, { code: 42 });
    });
    return { seen, client: transport(url, { TOKEN_URL: `${url}/token`, CLIENT_ID: 'id', CLIENT_SECRET: 'secret' }) };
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

    expect(await transport(url, { ...certificate, TLS_CA_FILE: theirs.cert }).call(ORDER)).toMatchObject({
      kind: 'accepted',
      reply: { body: 'isp' },
    });
    expect(await transport(url, certificate).call(ORDER)).toEqual({
      kind: 'notTaken',
      problem: expect.stringContaining('SELF_SIGNED'),
    });
  });
});
