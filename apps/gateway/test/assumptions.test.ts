import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DIALECTS } from '../src/adapters.js';
import { adjustmentsFile } from './support/adjustments.js';
import { ROOT } from './support/command.js';
import { API, eventually, ownHarness, PROVIDERS, QUICK_SWEEPS, useHarness, type Harness } from './support/harness.js';
import { proxiedHarness } from './support/provider-proxy.js';

const route = (provider: string) => `/gateway/v1/providers/${provider}/assumptions`;

async function statuses(gateway: Harness, provider: string): Promise<Record<string, string>> {
  return Object.fromEntries((await gateway.get(route(provider))).map(({ id, status }: any) => [id, status]));
}

const withStatus = async (gateway: Harness, provider: string, wanted: string) =>
  Object.entries(await statuses(gateway, provider)).flatMap(([id, status]) => (status === wanted ? id : []));

it.each(DIALECTS)('lists the assumptions of $name on its page', ({ name, assumptions }) => {
  const page = readFileSync(join(ROOT, `docs/providers/${name}.md`), 'utf8');
  const [table] = /^\| Id +\| The adapter assumes[^]*?\n(?!\|)/m.exec(page)!;
  const rows = table.trim().split('\n').slice(2);
  expect(rows.map((row) => row.split(/ *\| */).slice(1, -1))).toEqual(
    assumptions.map((each) => [
      `\`${each.id}\`${each.risksOrders ? ' ⚠' : ''}`,
      each.text,
      'ask' in each ? `Ask: ${each.ask}` : each.shownBy,
      each.remedy + (each.adjustment ? ' (YAML)' : ''),
    ]),
  );
});

describe('a provider that follows its document', () => {
  const gateway = useHarness();

  it('has nothing confirmed before there is traffic', async () => {
    for (const provider of PROVIDERS)
      expect(new Set(Object.values(await statuses(gateway, provider)))).toEqual(new Set(['unseen']));
    expect((await gateway.call('GET', route('nobody'))).status).toBe(404);
  });

  it.each([
    ['opl', ['one-credential', 'phone-attribute', 'known-states']],
    [
      'united-way',
      [
        'event-envelope',
        'known-states',

        'product-ids',
        'order-path',
        'attribute-spellings',
        'bundle-flag',
        'agreement-on-contract',
        'buyer-name',
      ],
    ],
    [
      'fit',
      [
        'token-is-enough',
        'seller-sets-state',
        'event-envelope',
        'known-states',
        'zoneless-times',
        'line-id-name',
        'reference-echoed',
        'says-accepted',
      ],
    ],
  ])('confirms with a new line at %s only what that could have contradicted', async (provider, confirmed) => {
    const order = await gateway.play(provider, '', 'completed');
    await gateway.atRest(order);
    await eventually(async () => expect(await withStatus(gateway, provider, 'confirmed')).toEqual(confirmed));
    const shown = (await gateway.get(route(provider))).filter(({ status }: any) => status === 'confirmed');
    expect(shown.map(({ orderId }: any) => orderId)).toEqual(confirmed.map(() => order.id));
  });

  it('contradicts nothing in its awkward stories', async () => {
    const stories: [string, string, string | object][] = [
      ...PROVIDERS.flatMap((provider): typeof stories => [
        [provider, 'refuse', 'rejected'],
        [provider, 'reject', 'rejected'],
        [provider, 'fail', 'failed'],
        [provider, 'sparse-events', 'completed'],
        [provider, 'extra-attributes', 'completed'],
        [provider, 'failed-visit', { requiredAction: [{}] }],
        [provider, 'no-body', 'completed'],
        [provider, 'sent-twice', 'completed'],
      ]),
      ['opl', 'appointment-taken', 'rejected'],
      ['opl', 'misspelt cost-estimate', 'pending'],
      ['united-way', 'reject-apo-0004', 'rejected'],
      ['united-way', 'upper-case-states late-ids', 'completed'],
      ['fit', 'late-ids', 'completed'],
    ];
    await Promise.all(stories.map(([provider, story, wanted]) => gateway.play(provider, story, wanted)));
    for (const provider of PROVIDERS) {
      await gateway.quiet(provider);
      expect(await withStatus(gateway, provider, 'contradicted')).toEqual([]);
    }
  });

  it('forgets which order showed a finding when that is erased', async () => {
    const [{ orderId }] = await gateway.get(route('opl'));
    expect((await gateway.call('DELETE', `${API}/productOrder/${orderId}`)).status).toBe(204);
    const [after] = await gateway.get(route('opl'));
    expect([after.status, after.orderId]).toEqual(['confirmed', undefined]);
  });
});

it.each(['united-way', 'fit'])(
  'is not fooled by %s ignoring the filter while it has only one order',
  async (provider) => {
    const gateway = await ownHarness({ env: { PROVIDERS: provider } });
    const { id } = await gateway.play(provider, '', 'completed');
    gateway.simulator(provider).setFaults({ ignoreFilter: true });
    expect((await gateway.call('POST', `/gateway/v1/orders/${id}/lookup`)).body.result).toBe('notFound');
    await eventually(async () =>
      expect((await withStatus(gateway, provider, 'contradicted')).join()).toMatch(/reference/),
    );
  },
);

it('blames a refusal on an assumption only if it names what was really sent', async () => {
  const { gateway, proxy } = await proxiedHarness();
  const reason = 'This offering is not available in this area category, and cannot be ordered';
  proxy.answer = ({ path }) => (/fit.*productOrder$/.test(path) ? [422, { code: '24', reason }] : undefined);
  await gateway.until(await gateway.place(gateway.documented('fit', 'a switch from another operator')), 'rejected');

  // This remedy is in place although OPL follows its document.
  const { adjustment } = (await gateway.get(route('opl'))).find(({ id }: any) => id === 'phone-attribute');
  expect((await statuses(gateway, 'fit'))['switch-category']).toBe('unseen');
  await gateway.restart({ OPL_ADJUSTMENTS_FILE: adjustmentsFile(adjustment) });
  await gateway.play('opl', '', 'rejected');
  expect((await statuses(gateway, 'opl'))['phone-attribute']).toBe('unseen');
});

it('raises an item in production only if an order is at risk, and starts afresh with other settings', async () => {
  const gateway = await ownHarness({ env: { ...QUICK_SWEEPS, FIT_ENVIRONMENT: undefined } });
  expect((await gateway.get('/gateway/v1/providers')).map(({ environment }: any) => environment)).toEqual([
    'test',
    'test',
    'production',
  ]);
  gateway.simulator('fit').deviate(['reference-echoed', 'line-id-name']);
  await gateway.atRest(await gateway.play('fit', '', 'completed'));
  await eventually(async () =>
    expect(await gateway.attention()).toMatchObject([
      { kind: 'providerDiffers', provider: 'fit', params: { assumption: 'reference-echoed' } },
    ]),
  );

  gateway.simulator('fit').deviate([]);
  await gateway.atRest(await gateway.play('fit', '', 'completed'));
  await gateway.restart({ FIT_WEBHOOK_SECRET: `${gateway.env.FIT_WEBHOOK_SECRET},another-secret` });
  expect(await withStatus(gateway, 'fit', 'contradicted')).toEqual(['line-id-name', 'reference-echoed']);

  const { FIT_BASE_URL } = gateway.env;
  await gateway.restart({ FIT_BASE_URL: FIT_BASE_URL!.replace('127.0.0.1', 'localhost') });
  await eventually(async () => expect(await gateway.attention()).toEqual([]));
  await gateway.restart({ FIT_BASE_URL });
  expect(await withStatus(gateway, 'fit', 'contradicted')).toEqual([]);
  expect((await statuses(gateway, 'fit'))['known-states']).toBe('unseen');
});

it('records the provider’s answer where traffic cannot tell, and keeps a yes when the settings change', async () => {
  const gateway = await ownHarness();
  const answer = (id: string, body: object, as: any = 'operator') =>
    gateway.call('POST', `${route('opl')}/${id}/answer`, body, { as });
  const note = 'Their onboarding team, by e-mail';
  expect((await answer('name-length', { holds: false, note })).body).toMatchObject({
    status: 'contradicted',
    ask: 'How long may a customer’s name be?',
    answer: { holds: false, note, recordedBy: 'operator' },
  });
  expect((await answer('cancel-exit-code', { holds: true, note })).body.status).toBe('confirmed');
  expect((await answer('etag-in-412', { holds: true, note })).status).toBe(409);
  expect((await answer('nothing', { holds: true, note })).status).toBe(404);
  expect((await answer('name-length', { holds: true })).status).toBe(400);
  expect((await answer('name-length', { holds: true, note }, 'crm')).status).toBe(403);

  const { adjustment } = (await gateway.get(route('opl'))).find(({ id }: any) => id === 'name-length');
  await gateway.restart({ OPL_ADJUSTMENTS_FILE: adjustmentsFile(adjustment) });
  expect(await statuses(gateway, 'opl')).toMatchObject({ 'name-length': 'unseen', 'cancel-exit-code': 'confirmed' });
});
