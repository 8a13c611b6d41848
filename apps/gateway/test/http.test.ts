import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { beforeAll, describe, expect, it } from 'vitest';
import { API, PROVIDERS, useHarness } from './support/harness.js';

const gateway = useHarness();
let document: any;
const operations = () =>
  Object.entries<any>(document.paths).flatMap(([path, methods]) =>
    Object.entries<any>(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), operation })),
  );

beforeAll(async () => {
  document = await gateway.get('/docs-json');
});

describe('access', () => {
  it('needs a key everywhere but the docs, the sign-in and the probes', async () => {
    const open = [];
    for (const { path, method } of operations()) {
      const { status } = await gateway.call(
        method,
        path.replace('{provider}', 'opl').replace(/\{\w+\}/g, 'x'),
        undefined,
        { as: null },
      );
      if (status !== 401) open.push(path);
    }
    expect(open).toEqual(['/gateway/v1/sign-in', '/health/live', '/health/ready']);
  });

  it('lets a viewer change nothing', async () => {
    for (const { path, method } of operations().filter(
      ({ path, method }) => method !== 'GET' && !path.startsWith('/webhooks'),
    )) {
      expect(
        (await gateway.call(method, path.replace(/\{\w+\}/g, 'x'), undefined, { as: 'viewer' })).status,
        path,
      ).toBe(403);
    }
  });

  it('lets a CRM order, but not resolve or pause', async () => {
    const asCrm = async (path: string, body?: unknown) => (await gateway.call('POST', path, body, { as: 'crm' })).body;
    expect(await asCrm(`${API}/productOrder`, gateway.example('opl'))).toMatchObject({ state: 'acknowledged' });
    for (const path of ['/gateway/v1/orders/x/resolve', '/gateway/v1/providers/opl/pause']) {
      expect(await asCrm(path)).toMatchObject({ status: '403', message: expect.stringContaining('operator role') });
    }
  });

  it('says that a key is wrong without repeating it', async () => {
    const { body } = await gateway.call('GET', '/gateway/v1/me', undefined, {
      headers: { Authorization: 'Bearer guessed' },
    });
    expect(body).toEqual({
      code: 'wrongKey',
      reason: 'Unauthorized',
      message: expect.not.stringContaining('guessed'),
      status: '401',
      details: [],
    });
  });
});

it.each([
  ['GET', '/nowhere', 404, 'noSuchRoute'],
  ['PUT', `${API}/productOrder`, 405, 'methodNotAllowed'],
  ['GET', `${API}/productOrder/missing`, 404, 'notFound'],
  ['GET', `${API}/productOrder/a%00b`, 404, 'notFound'],
  ['GET', `${API}/productOrder/%E0%A4%A`, 400, 'malformedRequest'],
  ['GET', '/gateway/v1/attention?kind=sadness', 400, 'invalidInput'],
  ['GET', '/gateway/v1/notifications?orderId=%00', 400, 'invalidInput'],
])('answers %s %s with %i in TMF’s shape', async (method, path, status, code) => {
  expect(await gateway.call(method, path)).toMatchObject({
    status,
    body: { code, status: String(status), reason: expect.any(String), details: expect.any(Array) },
  });
});

describe('the OpenAPI document', () => {
  it('describes every route, parameter, reply and field', () => {
    const bare = operations().flatMap(({ path, operation }) => {
      const parts = [
        { description: operation.summary },
        ...operation.parameters,
        ...Object.values<any>(operation.responses),
      ];
      return parts.some(({ description }) => !description) ? [path] : [];
    });
    const fields = Object.entries<any>(document.components.schemas).flatMap(([name, { properties }]) =>
      Object.entries<any>(properties).flatMap(([field, { description }]) => (description ? [] : [`${name}.${field}`])),
    );
    expect([...bare, ...fields]).toEqual([]);
  });

  it('is true of real replies, down to having every attribute that they have', async () => {
    const schemas = JSON.parse(JSON.stringify(document.components.schemas));
    for (const schema of Object.values<any>(schemas)) schema.additionalProperties = false;
    const ajv = new Ajv({ strict: false, allErrors: true });
    (addFormats as any)(ajv);
    const checked = async (method: string, route: string, id = '', body?: unknown) => {
      const reply = await gateway.call(method, route.replace('{id}', id), body);
      const { schema } =
        document.paths[route][method.toLowerCase()].responses[reply.status].content['application/json'];
      ajv.validate({ ...schema, components: { schemas } }, reply.body);
      expect(ajv.errors, `${method} ${route}`).toBeNull();
      return reply.body;
    };

    for (const provider of PROVIDERS) {
      await checked('POST', '/gateway/v1/preview', '', gateway.example(provider));
      const done = await checked('POST', `${API}/productOrder`, '', gateway.example(provider));
      const troubled = await gateway.until(await gateway.place(gateway.example(provider, 'failed-visit')), {
        requiredAction: [{}],
      });
      await checked('GET', `${API}/productOrder/{id}`, troubled.id);
      await checked('GET', '/gateway/v1/orders/{id}/actions', troubled.id);
      await gateway.until(
        await checked('POST', `${API}/cancelProductOrder`, '', { productOrder: { id: troubled.id } }),
        'done',
      );
      await gateway.until(done, 'completed');
      await checked('GET', '/gateway/v1/orders/{id}/timeline', done.id);
    }
    const asked = await gateway.until(await gateway.place(gateway.example('opl', 'cost-estimate')), 'pending');
    await checked('POST', `${API}/changeProductOrder`, '', { productOrder: { id: asked.id }, kind: 'accept' });
    await checked('POST', `${API}/productOrder`, '', {});
    await gateway.notify('opl', 'not json');
    await expect.poll(() => gateway.attention()).not.toEqual([]);
    for (const { path } of operations().filter(({ path, method }) => method === 'GET' && !/\{|metrics/.test(path)))
      await checked('GET', path);
  });

  it('comes with a Swagger UI that loads nothing from elsewhere', async () => {
    const page = await gateway.call('GET', '/docs', undefined, { as: null });
    expect(page.headers.get('Content-Security-Policy')).toContain("script-src 'self';");
    const sources = [...page.body.matchAll(/(?:src|href)=["']([^"']+)/g)].map(
      ([, source]) => new URL(source, `${gateway.url}/docs`),
    );
    expect(sources.length).toBeGreaterThan(2);
    for (const { origin, pathname } of sources)
      expect([origin, (await gateway.call('GET', pathname)).status]).toEqual([gateway.url, 200]);
  });
});
