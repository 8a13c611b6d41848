import { expect, it } from 'vitest';
import { useHarness } from './support/harness.js';

const gateway = useHarness();
const page = (id: string, query: string) => gateway.call('GET', `/gateway/v1/orders/${id}/timeline${query}`);

it('comes in pages that add up to the whole', async () => {
  const { id, provider } = await gateway.play('united-way', '', 'completed');
  await gateway.atRest({ id, provider });
  const whole = await gateway.timeline(id);
  const [first, rest] = [await page(id, '?limit=3'), await page(id, '?offset=3')];
  expect([...first.body, ...rest.body]).toEqual(whole);
  expect([first.headers.get('X-Total-Count'), first.headers.get('X-Result-Count')]).toEqual([
    String(whole.length),
    '3',
  ]);
  expect([(await page(id, '?limit=1001')).status, (await page(id, '/none')).status]).toEqual([400, 404]);
});

it('has a bounded size, and gives each body that it left out on demand', async () => {
  const order = await gateway.play('opl', 'slow', 'inProgress');
  const sizes = [900_000, ...Array.from({ length: 15 }, (_, index) => 200_000 + index)];
  for (const size of sizes) await gateway.notify('opl', { reference: order.id, padding: 'x'.repeat(size) });
  await gateway.digested();

  const entries = await gateway.timeline(order.id);
  expect(JSON.stringify(entries).length).toBeLessThan(2.2e6);
  const omitted = entries.filter(({ omittedBytes }) => omittedBytes);
  expect(omitted.map(({ detail }) => detail)).toEqual(Array(6).fill(undefined));
  expect((await page(order.id, `/${omitted[0].id}`)).body.detail.padding).toHaveLength(900_000);
});
