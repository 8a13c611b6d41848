import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { API, PROVIDERS, useHarness } from './support/harness.js';

const gateway = useHarness();
const cancel = (id: string, headers = {}) =>
  gateway.call('POST', `${API}/cancelProductOrder`, { productOrder: { id } }, { headers });

afterAll(async () => expect(await gateway.attention()).toEqual([]));

describe.each(PROVIDERS)('cancelling at %s', (provider) => {
  afterEach(() => gateway.simulator(provider).setFaults({}));

  it('withdraws an order that has not left, without a word to the provider', async () => {
    await gateway.call('POST', `/gateway/v1/providers/${provider}/pause`);
    const order = await gateway.place(gateway.example(provider));
    expect((await gateway.cancel(order.id)).state).toBe('done');
    await gateway.call('POST', `/gateway/v1/providers/${provider}/resume`);
    await gateway.play(provider, '', 'completed');
    expect([(await gateway.order(order.id)).providerOrder, gateway.copies(order)]).toEqual([
      { submission: 'withdrawn' },
      [],
    ]);
  });

  it('waits for an order that is on its way', async () => {
    gateway.simulator(provider).setFaults({ latencyMs: 700 });
    const order = await gateway.play(provider, 'slow', {
      providerOrder: { submission: expect.not.stringMatching('queued') },
    });
    await gateway.until(await gateway.cancel(order.id), 'done');
    expect(gateway.copies(order)).toMatchObject([{ state: 'cancelled' }]);
  });

  it('is granted once, however often it is asked', async () => {
    const order = await gateway.play(provider, 'slow', 'inProgress');
    const body = gateway.documented(provider, 'cancel an order', { ORDER_ID: order.id });
    const post = () =>
      gateway.call('POST', `${API}/cancelProductOrder`, body, { headers: { 'Idempotency-Key': order.id } });
    const [first, second] = await Promise.all([post(), post()]);
    expect(second.body).toEqual(first.body);
    expect((await cancel(order.id)).status).toBe(409);

    await gateway.until(first.body, { state: 'done', effectiveCancellationDate: expect.any(String) });
    expect(await gateway.order(order.id)).toMatchObject({
      state: 'cancelled',
      cancellationReason: body.cancellationReason,
    });
    expect(gateway.copies(order)[0].tasks).toHaveLength(1);
  });

  it('returns the order to where it was when refused', async () => {
    const order = await gateway.play(provider, 'cancel-refused', 'inProgress');
    await gateway.until(await gateway.cancel(order.id), 'terminatedWithError');
    await gateway.until(order, 'inProgress');
  });

  it('has one answer when it races completion', async () => {
    const order = await gateway.play(provider, 'cancel-race', 'inProgress');
    await gateway.until(await gateway.cancel(order.id), 'terminatedWithError');
    await gateway.until(order, 'completed');
    expect((await cancel(order.id)).body).toMatchObject({ status: '409', message: 'The order is already completed.' });
  });
});

it.each([
  ['united-way', 'reschedule', 'cancel'],
  ['opl', 'amend', 'addInformation'],
])('%s has no %s task, and says what it has', async (provider, kind, instead) => {
  const { id } = await gateway.place(gateway.example(provider));
  const { body } = await gateway.call('POST', `${API}/changeProductOrder`, { productOrder: { id }, kind });
  expect(body).toMatchObject({
    status: '400',
    details: [{ path: '/kind', message: expect.stringContaining(instead) }],
  });
});
