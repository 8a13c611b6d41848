import { UnsecuredJWT } from 'jose';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Logger } from '#platform';
import { Issuer } from '../src/access/issuer.js';
import { TokenVerifier } from '../src/access/token-verifier.js';
import { check } from '../src/commands/check.js';
import { finishInProcess, providers } from './support/command.js';
import { API, ownHarness, useHarness, type Harness } from './support/harness.js';
import { AUDIENCE, TestIssuer } from './support/issuer.js';

const bearer = (token: string) => ({ headers: { Authorization: `Bearer ${token}` } });
const whoIs = async (at: Harness, token: string | Promise<string>) =>
  (await at.call('GET', '/gateway/v1/me', undefined, bearer(await token))).body;

async function ownIssuer() {
  const issuer = await new TestIssuer().start();
  onTestFinished(() => issuer.goDown());
  return issuer;
}

describe('beside API keys', () => {
  const issuer = new TestIssuer();
  afterAll(() => issuer.goDown());
  const gateway = useHarness({
    env: async () => ({
      ...(await issuer.start()).env,
      OIDC_CLIENT_ID: 'order-console',
      OPL_WEBHOOK_CLIENT: 'opl-notifier',
      FIT_WEBHOOK_CLIENT: 'fit-notifier',
    }),
  });
  const me = (token: string | Promise<string>) => whoIs(gateway, token);

  it('the CRM orders with a token, and the timeline names its client', async () => {
    const token = await issuer.tokenOf('crm-system');
    const { status, body } = await gateway.call('POST', `${API}/productOrder`, gateway.example('fit'), bearer(token));
    expect(status).toBe(201);
    expect((await gateway.timeline(body.id))[0]).toMatchObject({ actor: 'crm-system' });
    expect((await gateway.call('POST', '/gateway/v1/providers/fit/pause', {}, bearer(token))).status).toBe(403);
    expect(await me('viewer-key')).toEqual({ name: 'viewer', role: 'viewer' });
    expect(JSON.stringify(gateway.logs)).not.toContain(token.split('.')[2]);
  });

  it('a token has the most trusted of its roles, and is refused with none', async () => {
    expect(await me(issuer.tokenOf('reporting'))).toEqual({ name: 'reporting', role: 'viewer' });
    expect(await me(issuer.sign({ realm_access: { roles: 'operator viewer' } }))).toMatchObject({ role: 'operator' });
    expect(await me(issuer.sign({ realm_access: 1, 'realm_access.roles': ['crm'] }))).toMatchObject({ role: 'crm' });
    for (const token of [issuer.tokenOf('opl-notifier'), issuer.sign({ realm_access: null, roles: ['operator'] })])
      expect(await me(token)).toMatchObject({ status: '403', message: expect.stringMatching('"realm_access.roles"') });
  });

  it.each([
    [{ preferred_username: 'desk.lead', email: 'e@example.org', client_id: 'c' }, 'desk.lead'],
    [{ preferred_username: '', email: 'e@example.org', client_id: 'c' }, 'e@example.org'],
    [{ email: 7, client_id: 'c' }, 'c'],
    [{}, 'someone'],
    [{ client_id: 'order-console' }, 'someone'],
    [{ preferred_username: 'a\0b\nc\ud800' }, 'a b c '],
  ])('%j is recorded as %j', async (claims, actor) => {
    const { body } = await gateway.call(
      'POST',
      `${API}/productOrder`,
      gateway.example('opl'),
      bearer(await issuer.sign(claims)),
    );
    expect((await gateway.timeline(body.id))[0]).toMatchObject({ actor });
  });

  it('a token is refused, with the cause, unless everything in it is right', async () => {
    const now = Math.floor(Date.now() / 1000);
    const other = await ownIssuer();
    const { keys } = (await (await fetch(`${issuer.url}/jwks`)).json()) as any;
    const claims = { iss: issuer.url, aud: AUDIENCE, sub: 'x', exp: now + 600, realm_access: { roles: ['operator'] } };
    const [header, , signature] = (await issuer.sign({})).split('.');
    issuer.tokens.audience = 'https://billing.example.org';
    const forBilling = await issuer.tokenOf('crm-system');
    issuer.tokens.audience = AUDIENCE;
    const refused: [string | Promise<string>, RegExp][] = [
      [other.tokenOf('crm-system'), /another issuer/],
      [other.sign({ iss: issuer.url }), /none of the issuer’s keys/],
      [forBilling, /another audience/],
      [issuer.sign({ aud: undefined }), /another audience/],
      [issuer.sign({ exp: now - 10 }), /has expired/],
      [issuer.sign({ exp: undefined }), /"exp"/],
      [issuer.sign({ nbf: now + 600 }), /not valid yet/],
      [issuer.sign({ sub: undefined }), /names nobody/],
      [new UnsecuredJWT(claims).encode(), /algorithm/],
      [issuer.sign({}, { alg: 'HS256' }, Buffer.from(keys[0].n)), /algorithm/],
      [`${header}.${Buffer.from(JSON.stringify(claims)).toString('base64url')}.${signature}`, /signature/],
      [`${header}.e30x.${signature}`, /cannot be read/],
      ['an-opaque-token', /must be a JWT/],
    ];
    for (const [token, cause] of refused)
      expect(await me(token)).toMatchObject({ status: '401', message: expect.stringMatching(cause) });
  });

  it('a provider notifies with its own client’s token or its secret, and with nobody else’s', async () => {
    const post = async (provider: string, client: string) =>
      (await gateway.call('POST', `/webhooks/${provider}`, {}, bearer(await issuer.tokenOf(client)))).status;
    expect([
      await post('opl', 'opl-notifier'),
      await post('fit', 'fit-notifier'),
      (await gateway.notify('opl', {})).status,
    ]).toEqual([204, 204, 204]);
    expect([
      await post('opl', 'fit-notifier'),
      await post('opl', 'crm-system'),
      await post('united-way', 'opl-notifier'),
    ]).toEqual([403, 403, 401]);
    const expired = await issuer.sign({ client_id: 'opl-notifier', exp: 1 });
    expect((await gateway.call('POST', '/webhooks/opl', {}, bearer(expired))).status).toBe(401);
    await expect
      .poll(() => gateway.logs)
      .toContainEqual(expect.objectContaining({ provider: 'opl', refusal: 'The token has expired.' }));
  });
});

it('needs no key, follows rotated keys, and bears an issuer that is down', async () => {
  const issuer = await ownIssuer();
  const first = await issuer.tokenOf('crm-system');
  issuer.goDown();
  const gateway = await ownHarness({
    env: { ...issuer.env, API_KEYS: undefined, OPL_WEBHOOK_SECRET: undefined, OPL_WEBHOOK_CLIENT: 'opl-notifier' },
  });
  const unchecked = await gateway.call('POST', '/webhooks/opl', {}, bearer(first));
  expect([unchecked.status, unchecked.body.code, unchecked.headers.get('Retry-After')]).toEqual([
    503,
    'issuerUnavailable',
    '1',
  ]);

  await issuer.comeBack();
  expect(await whoIs(gateway, first)).toMatchObject({ role: 'crm' });
  await issuer.rotate({ keepOld: true });
  const second = await issuer.tokenOf('crm-system');
  expect([await whoIs(gateway, second), await whoIs(gateway, first)]).toMatchObject([{ role: 'crm' }, { role: 'crm' }]);
  await issuer.rotate();
  const third = await issuer.tokenOf('crm-system');
  expect([await whoIs(gateway, third), await whoIs(gateway, first)]).toMatchObject([
    { role: 'crm' },
    { status: '401' },
  ]);

  issuer.requests.length = 0;
  const strangers = await Promise.all(Array.from({ length: 30 }, (_, kid) => issuer.sign({}, { kid: String(kid) })));
  await Promise.all(strangers.map((token) => whoIs(gateway, token)));
  expect(issuer.requests.filter((path) => path === '/jwks').length).toBeLessThan(5);

  issuer.goDown();
  expect([await whoIs(gateway, strangers[0]), await whoIs(gateway, third)]).toMatchObject([
    { status: '503' },
    { role: 'crm' },
  ]);
});

it('drops a withdrawn key after five minutes, and keeps the keys for a day while the issuer is down', async () => {
  const issuer = await ownIssuer();
  const settings = { issuer: `${issuer.url}/`, audience: AUDIENCE, rolesClaim: 'realm_access.roles' };
  const verifier = new TokenVerifier(new Issuer(settings, new Logger('silent')), settings);
  const [now, clock] = [performance.now.bind(performance), { minutes: 0 }];
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now() + clock.minutes * 60_000);
  onTestFinished(() => spy.mockRestore());

  const old = await issuer.tokenOf('crm-system');
  await verifier.verify(old);
  await issuer.rotate();
  clock.minutes = 6;
  await expect(verifier.verify(old)).rejects.toMatchObject({ status: 401 });
  const current = await issuer.tokenOf('crm-system');
  issuer.goDown();
  clock.minutes = 23 * 60;
  expect(await verifier.verify(current)).toMatchObject({ role: 'crm' });
  clock.minutes = 25 * 60;
  await expect(verifier.verify(current)).rejects.toMatchObject({ status: 503 });
});

it('check reads the issuer’s keys, and names an issuer that calls itself otherwise', async () => {
  const [issuer, { env }] = [await ownIssuer(), await providers()];
  expect(await finishInProcess(check, { ...env, ...issuer.env })).toEqual({
    code: 0,
    output: expect.stringMatching(/ok +issuer: it publishes 1 key/),
  });
  const OIDC_ISSUER = issuer.url.replace('127.0.0.1', 'localhost');
  expect((await finishInProcess(check, { ...env, ...issuer.env, OIDC_ISSUER })).output).toMatch(
    `FAILED  issuer: it calls itself ${issuer.url}`,
  );
});
