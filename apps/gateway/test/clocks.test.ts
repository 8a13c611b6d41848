import { afterAll, expect, it, onTestFinished, vi } from 'vitest';
import { forAll, ownHarness, PROVIDERS, useHarness } from './support/harness.js';

const gateway = useHarness();

// Ids never run backwards, so after the clock has been ahead, this worker's next files would get ids from the future.
afterAll(() => void vi.resetModules());

it.each(PROVIDERS.flatMap((provider) => [2, 36 * 365 * 24].map((hours) => [provider, hours] as const)))(
  'lets no notification from %s that is %i hours ahead hide the next, and says so',
  async (provider, hours) => {
    gateway.simulator(provider).setFaults({ dropWebhooks: 1 });
    const order = await gateway.play(provider, 'slow', { providerOrder: { submission: 'confirmed' } });
    await gateway.tell(order, 'pending', new Date(Date.now() + hours * 3_600_000).toISOString());
    await gateway.until(order, 'pending');
    await gateway.tell(order, 'inProgress');
    await gateway.until(order, 'inProgress');

    expect((await gateway.timeline(order.id)).filter(({ summary }) => summary.includes('in the future'))).toHaveLength(
      1,
    );
    expect(await gateway.attention(`provider=${provider}`)).toMatchObject([{ kind: 'providerClock' }]);
  },
);

it.each([6, -6])('waits out the settle time, and no longer, on a machine that is %i minutes off', async (minutes) => {
  const own = await ownHarness({ env: forAll('SETTLE_MS', 300_000) });
  own.simulator('united-way').setFaults({ lookupLagMs: 3_600_000 });
  const order = await own.play('united-way', 'lost-reply', { providerOrder: { submission: 'unknown' } });

  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true, now: Date.now() + minutes * 60_000 });
  onTestFinished(() => void vi.useRealTimers());
  await own.restart();
  await own.sql('UPDATE command SET due_at = now()');
  await expect.poll(() => own.sql(`SELECT FROM command WHERE due_at > now() + interval '3 minutes'`)).toHaveLength(1);
  await own.play('opl', '', 'completed');
  expect((await own.timeline(order.id)).filter(({ kind }) => kind === 'request')).toHaveLength(1);
});
