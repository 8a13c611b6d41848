import { describe, expect, it } from 'vitest';
import { proxiedHarness, type Reply, type Seen } from './support/provider-proxy.js';

const TOKEN = /^POST \/fit\/.*token/;
const CREATE = /^POST .*\/productOrder$/;

describe('credentials that are refused', () => {
  it.each<[string, (request: Seen) => Reply | undefined]>([
    ['by the token server', ({ path }) => (/fit.*token/.test(path) ? [401, { error: 'invalid_client' }] : undefined)],
    ['by the API', ({ path }) => (/fit.*productOrder/.test(path) ? [401, { code: 41 }] : undefined)],
  ])('%s fetch two tokens and then wait, until an operator resumes', async (_, answer) => {
    const { gateway, proxy } = await proxiedHarness({}, answer);
    await gateway.addWorker();
    const orders = await Promise.all(Array.from({ length: 8 }, () => gateway.place(gateway.example('fit'))));
    await expect.poll(() => gateway.sql('SELECT FROM provider_circuit WHERE trials >= 1')).toHaveLength(1);
    expect([proxy.count(TOKEN), await gateway.flags()]).toEqual([2, ['providerMisconfigured']]);

    proxy.answer = () => undefined;
    await gateway.call('POST', '/gateway/v1/providers/fit/resume');
    for (const order of orders) await gateway.until(order, 'completed');
    expect(proxy.count(TOKEN)).toBeLessThanOrEqual(3);
  });

  it('do not hold back the new ones', async () => {
    const { gateway, proxy } = await proxiedHarness();
    const secret = gateway.env.FIT_CLIENT_SECRET;
    await gateway.restart({ FIT_CLIENT_SECRET: 'wrong-secret' });
    const order = await gateway.place(gateway.example('fit'));
    await expect.poll(() => proxy.count(TOKEN)).toBe(2);
    await gateway.sql(`UPDATE provider_token SET fetch_after = now() + interval '1 day'`);
    await gateway.restart({ FIT_CLIENT_SECRET: secret });
    await gateway.until(order, 'completed');
    expect(proxy.count(CREATE)).toBe(1);
  });
});

/** A hub that answers 409 as `conflicts` says. Each entry of `faults` spoils one request of its method. */
async function withHub(conflicts: 'never' | 'sameCallback' | 'anyEntry') {
  const entries = new Map<string, string>();
  const faults: Record<string, ('lose' | number)[]> = { POST: [], DELETE: [] };
  let made = 0;
  const serve = ({ method, path, body }: Seen): Reply => {
    if (method === 'DELETE') return entries.delete(path.split('/').pop()!) ? [204] : [404, {}];
    const { callback } = JSON.parse(body);
    const isInTheWay = (held: string) =>
      conflicts === 'anyEntry' || (conflicts === 'sameCallback' && held === callback);
    if ([...entries.values()].some(isInTheWay)) return [409, { code: 69 }];
    entries.set(String(++made), callback);
    return [201, { id: String(made), callback }];
  };
  const { gateway } = await proxiedHarness({}, (request) => {
    if (!request.path.includes('/hub')) return undefined;
    const fault = faults[request.method]!.shift();
    if (typeof fault === 'number') return [fault, {}];
    const reply = serve(request);
    return fault ? 'reset' : reply;
  });
  const secrets = () => [...entries.values()].map((callback) => callback.split('/').pop());
  const settled = () =>
    expect
      .poll(() =>
        gateway.sql(
          `SELECT FROM provider_state WHERE hub_fingerprint IS NOT NULL AND hub_retired = '{}' AND hub_unanswered IS NULL`,
        ),
      )
      .toHaveLength(1);
  await settled();
  return { gateway, faults, secrets, settled, made: () => made };
}

describe('a hub ends with one entry', () => {
  it.each(['never', 'sameCallback', 'anyEntry'] as const)(
    'when the callback changes and requests fail on the way (conflicts: %s)',
    async (conflicts) => {
      const { gateway, faults, secrets, settled } = await withHub(conflicts);
      Object.assign(faults, { POST: [500, 503], DELETE: [500, 'lose'] });
      await gateway.restart({ UNITED_WAY_WEBHOOK_SECRET: 'second-secret' });
      await expect.poll(secrets).toEqual(['second-secret']);
      await settled();
      await expect.poll(() => gateway.flags()).toEqual([]);
    },
  );

  it.each(['never', 'sameCallback'] as const)('when only the base URL changes (conflicts: %s)', async (conflicts) => {
    const { gateway, secrets, settled, made } = await withHub(conflicts);
    await gateway.restart({ UNITED_WAY_BASE_URL: `${gateway.env.UNITED_WAY_BASE_URL}/moved` });
    await expect.poll(made).toBe(2);
    await settled();
    expect(secrets()).toHaveLength(1);
  });

  it('when the reply to a registration is lost', async () => {
    const { gateway, faults, secrets } = await withHub('sameCallback');
    faults.POST = ['lose'];
    await gateway.restart({ UNITED_WAY_WEBHOOK_SECRET: 'second-secret' });
    await expect.poll(secrets).toEqual(['second-secret']);
    await expect.poll(() => gateway.flags()).toEqual([]);
  });

  it('or says so, when it has taken one twice and never told us the first id', async () => {
    const { gateway, faults, secrets } = await withHub('never');
    faults.POST = ['lose'];
    await gateway.restart({ UNITED_WAY_WEBHOOK_SECRET: 'second-secret' });
    await expect.poll(secrets).toEqual(['second-secret', 'second-secret']);
    await expect
      .poll(() => gateway.attention())
      .toMatchObject([{ kind: 'hubRegistration', message: expect.stringContaining('second hub entry') }]);
  });
});
