import { describe, expect, it } from 'vitest';
import { adjustmentsFile } from './support/adjustments.js';
import { API, forAll, ownHarness, PROVIDERS } from './support/harness.js';
import { proxiedHarness } from './support/provider-proxy.js';

const KEY = 'key-0123456789abcdef';
const adjustingAll = (yaml: string) =>
  ({ ...forAll('ADJUSTMENTS_FILE', adjustmentsFile(yaml)), THEIR_KEY: KEY }) as Record<string, string>;
const isCreate = ({ method, path }: any) => method === 'POST' && path.endsWith('/productOrder');
const setting = (text: string) => `outgoing:\n  submit: '$ ~> | $ | { "description": ${text} } |'\n`;

it('sends what the expression gives, and shows the same in the preview and on the timeline', async () => {
  const { gateway, proxy } = await proxiedHarness(adjustingAll(setting('"Adjusted"')));
  for (const provider of PROVIDERS) {
    const { body: preview } = await gateway.call('POST', '/gateway/v1/preview', gateway.example(provider));
    const order = await gateway.play(provider, '', 'completed');
    const sent = JSON.parse(proxy.seen.findLast(isCreate)!.body);
    expect([preview.request.body.description, sent.description]).toEqual(['Adjusted', 'Adjusted']);
    expect((await gateway.timeline(order.id)).find(({ kind }) => kind === 'request').detail.body).toEqual(sent);
  }
});

it('adds headers to every request, and shows them nowhere, even if the provider quotes them', async () => {
  const { gateway, proxy } = await proxiedHarness(adjustingAll('headers:\n  X-Api-Key: ${THEIR_KEY}\n'));
  const orders = await Promise.all(PROVIDERS.map((provider) => gateway.play(provider, '', 'completed')));
  proxy.answer = (request) => (isCreate(request) ? [400, { code: '24', reason: `Not with ${KEY}` }] : undefined);
  orders.push(await gateway.play('opl', '', 'rejected'));
  proxy.answer = (request) =>
    isCreate(request) ? [202, { id: '77001', state: 'acknowledged', seenKey: KEY }] : undefined;
  orders.push(await gateway.play('opl', '', { providerOrder: { id: '77001' } }));

  expect(new Set(proxy.seen.map(({ headers }) => headers['x-api-key']))).toEqual(new Set([KEY]));
  const timelines = await Promise.all(orders.map(({ id }) => gateway.timeline(id)));
  expect(JSON.stringify([orders, timelines, gateway.logs, await gateway.attention()])).not.toContain(KEY);
});

it.each([
  ['fails', setting('description = "bad" ? $error("Not this one") : description'), /failed.*Not this one/],
  ['runs too long', setting('description = "bad" ? ($f := function() { $f() }; $f()) : description'), /ran for over/],
  [
    'removes our reference',
    `outgoing:\n  submit: 'description = "bad" ? { "description": description } : $'`,
    /our reference/,
  ],
])(
  'sends nothing if the expression %s, names the order, and sends it once the file is mended',
  async (_, yaml, cause) => {
    const { gateway, proxy } = await proxiedHarness(adjustingAll(yaml));
    const body = { ...gateway.example('opl'), description: 'bad' };
    expect(await gateway.call('POST', '/gateway/v1/preview', body)).toMatchObject({
      status: 409,
      body: { code: 'adjustmentFailed' },
    });
    const order = await gateway.place(body);
    await expect
      .poll(() => gateway.attention())
      .toMatchObject([{ kind: 'adjustmentFailed', orderId: order.id, message: expect.stringMatching(cause) }]);
    await gateway.play('opl', '', 'completed');
    expect(proxy.count(/^POST/, order.id)).toBe(0);

    await gateway.restart(adjustingAll(''));
    await gateway.resolve(order, { resolution: 'resend' });
    await gateway.until(order, 'completed');
    expect([gateway.copies(order).length, await gateway.attention()]).toEqual([1, []]);
  },
);

it('holds back a cancellation that its expression fails on, and names the task', async () => {
  const gateway = await ownHarness({ env: adjustingAll(`outgoing:\n  cancel: '$error("no")'`) });
  const order = await gateway.play('united-way', 'slow', 'inProgress');
  const task = await gateway.cancel(order.id);
  await expect
    .poll(() => gateway.attention())
    .toMatchObject([{ kind: 'adjustmentFailed', orderId: order.id, taskId: task.id }]);
  await gateway.resolve(order, { resolution: 'abandon', taskId: task.id });
  expect([(await gateway.order(order.id)).state, await gateway.attention()]).toEqual(['inProgress', []]);
});

describe('an incoming expression', () => {
  const RENAME = `incoming: '$ ~> | **[nr] | { "id": nr }, ["nr"] | ~> | **[state = "fini"] | { "state": "completed" } |'`;

  it('is applied to a reply, which the timeline shows as it came', async () => {
    const { gateway } = await proxiedHarness(adjustingAll(RENAME), (request) =>
      isCreate(request) ? [202, { nr: '77002', state: 'acknowledged' }] : undefined,
    );
    const order = await gateway.play('opl', '', { providerOrder: { id: '77002' } });
    expect((await gateway.timeline(order.id)).find(({ kind }) => kind === 'reply').detail.body).toEqual({
      nr: '77002',
      state: 'acknowledged',
    });
  });

  it('makes the outcome unknown if it fails on a reply, and the order is not sent again', async () => {
    const { gateway, proxy } = await proxiedHarness(adjustingAll(`incoming: '$error("no")'`));
    const order = await gateway.play('opl', 'slow', { providerOrder: { submission: 'unknown' } });
    await expect.poll(() => gateway.flags(order)).toContain('unknownOutcome');
    expect(proxy.count(/^POST/, order.id)).toBe(1);
  });

  it('is today’s when a notification is replayed, and the notification stays as it came', async () => {
    const gateway = await ownHarness();
    const order = await gateway.play('united-way', 'slow', 'inProgress');
    await gateway.tell(order, 'fini');
    await gateway.digested();
    const [{ id }] = await gateway.get('/gateway/v1/notifications?status=unreadable');

    await gateway.restart(adjustingAll(RENAME));
    const { body } = await gateway.call('POST', `/gateway/v1/notifications/${id}/replay`);
    expect(body).toMatchObject({ status: 'applied', body: { event: { productOrder: { state: 'fini' } } } });
    expect((await gateway.order(order.id)).state).toBe('completed');
  });
});

it('turns a rule into a warning, only at the path that is named', async () => {
  const gateway = await ownHarness({ env: adjustingAll('warnOnly: [tooLong /description]') });
  const long = 'x'.repeat(5000);
  const { warning } = await gateway.place({ ...gateway.example('opl'), description: long });
  expect(warning).toContainEqual({
    path: '/description',
    code: 'ruleWaived',
    params: { rule: 'tooLong', providerName: 'OPL', limit: 2048, count: long.length },
    message: expect.stringContaining('tooLong'),
  });
  const refused = await gateway.call('POST', `${API}/productOrder`, {
    ...gateway.example('opl'),
    note: [{ text: long }],
  });
  expect(refused.body.details).toMatchObject([{ code: 'tooLong', path: '/note/0/text' }]);
});

it('rewrites paths, and then takes no empty list on trust', async () => {
  const answer = (request: any): any =>
    isCreate(request) ? 'reset' : request.path.includes('?ref=') ? [200, []] : undefined;
  const { gateway, proxy } = await proxiedHarness(adjustingAll(`paths:\n  'externalIdentifier.id=': 'ref='`), answer);
  const order = await gateway.place(gateway.example('united-way'));
  await expect.poll(() => gateway.flags(order)).toEqual(['unknownOutcome']);
  expect([proxy.count(/^GET .*\?ref=/, order.id) > 0, proxy.count(/^POST/, order.id)]).toEqual([true, 1]);
});
