import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { API, PROVIDERS, useHarness } from './support/harness.js';
import { proxiedHarness } from './support/provider-proxy.js';

describe.each(PROVIDERS)('an attribute that %s has beyond its document', (provider) => {
  const gateway = useHarness();
  const unmapped = () => gateway.get(`/gateway/v1/providers/${provider}/unmapped`);
  const tell = ({ providerOrder: { id } }: any, more: object, seconds: number) =>
    gateway.notify(provider, {
      eventId: randomUUID(),
      eventTime: new Date(Date.now() + seconds * 1000).toISOString(),
      eventType: `ProductOrderStateChange${provider === 'opl' ? 'Notification' : 'Event'}`,
      event: { [provider === 'opl' ? 'whProductOrder' : 'productOrder']: { id, state: 'inProgress', ...more } },
    });

  it('is not found in the documented life of an order', async () => {
    const order = await gateway.play(provider, '', 'completed');
    expect([order.providerDetails?.unmapped, await unmapped()]).toEqual([undefined, []]);
  });

  it('is kept on the order with its latest value, counted without it, and forgets the order when that is erased', async () => {
    const order = await gateway.play(provider, 'slow', 'inProgress');
    await tell(order, { cabinet: { row: 'LATER' } }, 2);
    await tell(order, { cabinet: { row: 'EARLIER' } }, 1);
    await expect
      .poll(unmapped)
      .toEqual([{ path: 'cabinet', count: 2, lastSeen: expect.any(String), orderId: order.id }]);
    expect((await gateway.order(order.id)).providerDetails.unmapped).toEqual({ cabinet: { row: 'LATER' } });

    await gateway.resolve(order, { resolution: 'abandon' });
    expect((await gateway.call('DELETE', `${API}/productOrder/${order.id}`)).status).toBe(204);
    expect(await unmapped()).toEqual([{ path: 'cabinet', count: 2, lastSeen: expect.any(String) }]);
  });

  it('harms nothing, whatever its name and size', async () => {
    const order = await gateway.play(provider, 'slow', 'inProgress');
    const flood = Object.fromEntries(Array.from({ length: 400 }, (_, index) => [`z${index}`, 'x'.repeat(2200)]));
    await tell(order, { [`a${'😀'.repeat(150)}`]: 'a\0b', "'; --": 1, ...flood, state: 'completed' }, 1);
    const { providerDetails } = await gateway.until(order, 'completed');
    expect(Object.keys(providerDetails.unmapped)).toHaveLength(100);
    expect(providerDetails.unmapped["'; --"]).toBe(1);
  });
});

it.each(['united-way', 'fit'])('reads an order once after %s has ended it without a reason', async (provider) => {
  const { gateway, proxy } = await proxiedHarness();
  const order = await gateway.play(provider, 'slow', 'inProgress');
  const why =
    provider === 'fit'
      ? { stateChangeMessage: [{ code: '310', text: 'Kein Port frei' }] }
      : { note: [{ '@type': 'errorNote', text: '310 Nacelle indisponible' }] };
  const read = new RegExp(`^GET .*/productOrder/${order.providerOrder.id}`);
  proxy.answer = ({ method, path }) =>
    read.test(`${method} ${path}`) ? [200, { id: order.providerOrder.id, state: 'failed', ...why }] : undefined;
  await gateway.tell(order, 'failed');
  await gateway.until(order, { state: 'failed', stateReason: [{ code: '310' }] });
  expect([proxy.count(read), await gateway.sql('SELECT FROM command')]).toEqual([1, []]);
});
