import { afterEach, describe, expect, it } from 'vitest';
import { API, forAll, ownHarness, PROVIDERS, useHarness } from './support/harness.js';

const gateway = useHarness({ env: { UNITED_WAY_POLL_MS: '300', FIT_POLL_MS: '300', ...forAll('TIMEOUT_MS', 3000) } });
/** For a fault that fires once, and that a poll or a listing would use up. */
const unpolled = useHarness();
const posts = async ({ id }: { id: string }, at = gateway) =>
  (await at.timeline(id)).filter(({ summary }) => summary === 'POST /productOrder').length;

async function placeUnder(provider: string, faults: object, ...stories: string[]) {
  gateway.simulator(provider).setFaults(faults);
  return gateway.place(gateway.example(provider, ...stories));
}

afterEach(() => PROVIDERS.forEach((provider) => gateway.simulator(provider).setFaults({})));

describe.each(PROVIDERS)('an order for %s', (provider) => {
  it.each(['throttle', 'unavailable'])('is sent again when it was not taken (%s)', async (fault) => {
    unpolled.simulator(provider).setFaults({ [fault]: 1, times: 1 });
    const order = await unpolled.play(provider, '', 'completed');
    expect([unpolled.copies(order).length, await posts(order, unpolled)]).toEqual([1, 2]);
  });

  it('is adopted from a notification when its reply was lost', async () => {
    const order = await gateway.until(await placeUnder(provider, { takeThenReset: 1, times: 1 }), 'completed');
    expect([gateway.copies(order).length, await posts(order), await gateway.flags(order)]).toEqual([1, 1, []]);
  });

  it('is followed when a notification beats the reply', async () => {
    const order = await gateway.until(
      await placeUnder(provider, { earlyWebhook: 1, doubleWebhooks: 1, reorderWebhooks: 0.5 }),
      'completed',
    );
    expect(await gateway.flags(order)).toEqual([]);
  });

  it('is rejected with the provider’s words when it is refused', async () => {
    const order = await gateway.until(await placeUnder(provider, {}, 'refuse'), 'rejected');
    expect(order.providerOrder.submission).toBe('refused');
    expect(order.stateReason[0]).toEqual({ code: expect.any(String), text: expect.any(String) });
  });
});

describe.each(['united-way', 'fit'])('with a look-up at %s', (provider) => {
  it.each(['takeThen502', 'takeThenHang'])(
    'an order that arrived is found and polled to its end (%s)',
    async (fault) => {
      const order = await gateway.until(await placeUnder(provider, { [fault]: 1, dropWebhooks: 1 }), 'completed');
      expect([gateway.copies(order).length, await posts(order), await gateway.flags(order)]).toEqual([1, 1, []]);
    },
  );

  it('an order that provably did not arrive is sent again', async () => {
    await gateway.until(await placeUnder(provider, {}), 'completed');
    const order = await gateway.until(await placeUnder(provider, { failBeforeTaking: 1, times: 1 }), 'completed');
    expect([gateway.copies(order).length, await posts(order), await gateway.flags(order)]).toEqual([1, 2, []]);
  });

  it('a list that ignores the filter proves nothing and is not kept, and the item closes when the filter works', async () => {
    const other = await gateway.until(await placeUnder(provider, {}), 'completed');
    const order = await placeUnder(provider, { failBeforeTaking: 1, times: 1, ignoreFilter: true });
    await expect.poll(() => gateway.flags(order)).toEqual(['unknownOutcome']);
    expect(await posts(order)).toBe(1);
    expect(JSON.stringify(await gateway.timeline(order.id))).not.toContain(other.providerOrder.id);

    gateway.simulator(provider).setFaults({});
    await gateway.until(order, 'completed');
    expect([gateway.copies(order).length, await gateway.flags(order)]).toEqual([1, []]);
  });
});

it('does not take FIT’s empty list for proof while it knows no order to test the filter with', async () => {
  const fresh = await ownHarness();
  fresh.simulator('fit').setFaults({ failBeforeTaking: 1, times: 1 });
  const order = await fresh.place(fresh.example('fit'));
  await expect.poll(() => fresh.attention()).toMatchObject([{ kind: 'unknownOutcome', orderId: order.id }]);
  expect(fresh.copies(order)).toEqual([]);
});

it('does not reject an order that United Way refuses only because its first copy arrived', async () => {
  const order = await gateway.until(await placeUnder('united-way', { lookupLagMs: 2500 }, 'lost-reply'), 'completed');
  expect(gateway.copies(order)).toHaveLength(1);
});

describe('a task whose outcome is unknown', () => {
  const slow = async (provider: string) => gateway.until(await placeUnder(provider, {}, 'slow'), 'inProgress');

  it.each(['united-way', 'fit'])('is found at %s without being sent again', async (provider) => {
    const order = await slow(provider);
    gateway.simulator(provider).setFaults({ takeThenReset: 1, dropWebhooks: 1 });
    await gateway.until(await gateway.cancel(order.id), 'done');
    expect([(await gateway.order(order.id)).state, gateway.copies(order)[0].tasks.length]).toEqual(['cancelled', 1]);
  });

  it('is left to a person when it carries no reference and the order shows no sign of it', async () => {
    const order = await slow('united-way');
    gateway.simulator('united-way').setFaults({ failBeforeTaking: 1, times: 1 });
    const task = await gateway.cancel(order.id);
    await expect
      .poll(() => gateway.attention(`orderId=${order.id}`))
      .toMatchObject([{ kind: 'unknownOutcome', taskId: task.id }]);

    expect((await gateway.resolve(order, { resolution: 'resend' })).body).toMatchObject({
      status: '409',
      message: expect.stringContaining(task.id),
    });
    await gateway.resolve(order, { resolution: 'resend', taskId: task.id });
    await gateway.until(order, 'cancelled');
    expect(await gateway.flags(order)).toEqual([]);
  });
});

describe('an unknown outcome at OPL, which has no look-up', () => {
  async function unknown(faults: object, ...stories: string[]) {
    const order = await placeUnder('opl', faults, ...stories);
    await expect.poll(() => gateway.flags(order)).toEqual(['unknownOutcome']);
    expect([(await gateway.order(order.id)).providerOrder, await posts(order)]).toEqual([{ submission: 'unknown' }, 1]);
    return order;
  }

  it('closes by itself when a notification comes after all', async () => {
    const order = await unknown({}, 'lost-reply');
    gateway.simulator('opl').advance(order.id);
    await gateway.until(order, 'completed');
    expect(await gateway.flags(order)).toEqual([]);
  });

  it('can be linked, and the timeline says by whom', async () => {
    const order = await unknown({}, 'lost-reply');
    const providerOrderId = gateway.copies(order)[0].id;
    const { body } = await gateway.resolve(order, {
      resolution: ' Link',
      providerOrderId: Number(providerOrderId),
      note: 'By phone',
    });

    expect(body.providerOrder).toEqual({ id: providerOrderId, submission: 'confirmed' });
    expect(await gateway.timeline(order.id)).toContainEqual(
      expect.objectContaining({
        kind: 'decision',
        actor: 'operator',
        detail: expect.objectContaining({ note: 'By phone' }),
      }),
    );
    expect((await gateway.resolve(order, { resolution: 'resend' })).status).toBe(409);
  });

  it('cannot be linked to another order’s id', async () => {
    const other = await gateway.until(await placeUnder('opl', {}), 'completed');
    const order = await unknown({ failBeforeTaking: 1, times: 1 });
    const { body } = await gateway.resolve(order, { resolution: 'link', providerOrderId: other.providerOrder.id });
    expect(body).toMatchObject({ status: '409', message: expect.stringContaining(other.id) });
  });

  it('can be sent again', async () => {
    const order = await unknown({ failBeforeTaking: 1, times: 1 });
    await gateway.resolve(order, { resolution: 'resend' });
    expect(gateway.copies(await gateway.until(order, 'completed'))).toHaveLength(1);
  });

  it('is flagged as a duplicate when it was sent again wrongly', async () => {
    const order = await unknown({}, 'lost-reply');
    await gateway.resolve(order, { resolution: 'resend' });
    await gateway.until(order, 'completed');
    gateway.simulator('opl').advance(gateway.copies(order)[0].id);
    await expect.poll(() => gateway.flags(order)).toEqual(['duplicateOrder']);
  });

  it('can be abandoned, and posting it again is then still a repeat', async () => {
    gateway.simulator('opl').setFaults({ failBeforeTaking: 1, times: 1 });
    const body = gateway.example('opl');
    const order = await gateway.until(await gateway.place(body), { providerOrder: { submission: 'unknown' } });

    expect((await gateway.resolve(order, { resolution: 'abandon' })).body).toMatchObject({
      state: 'failed',
      stateReason: [{ code: 'abandoned' }],
    });
    expect((await gateway.call('POST', `${API}/productOrder`, body)).body.id).toBe(order.id);
  });

  it('can be dismissed with a note', async () => {
    const order = await unknown({ failBeforeTaking: 1, times: 1 });
    const [item] = await gateway.attention(`orderId=${order.id}`);
    const dismiss = (note: string) =>
      gateway.call(
        'POST',
        `/gateway/v1/attention/${item.id}/dismiss`,
        { note },
        { headers: { 'Idempotency-Key': note.trim() } },
      );

    expect((await dismiss(' ')).status).toBe(400);
    expect((await dismiss('Asked OPL')).body).toMatchObject({
      status: 'dismissed',
      dismissedBy: 'operator',
      note: 'Asked OPL',
    });
    expect((await dismiss('Asked OPL')).headers.get('Idempotent-Replayed')).toBe('true');
    expect([(await dismiss('Again')).status, await gateway.flags(order)]).toEqual([409, []]);
  });
});

it('lets a queued order be linked while its provider is paused, as after a restore, and then does not send it', async () => {
  await gateway.call('POST', '/gateway/v1/providers/opl/pause');
  const order = await gateway.place(gateway.example('opl'));
  expect((await gateway.resolve(order, { resolution: 'resend' })).status).toBe(409);
  expect((await gateway.resolve(order, { resolution: 'link', providerOrderId: '77001' })).body.providerOrder).toEqual({
    id: '77001',
    submission: 'confirmed',
  });

  await gateway.call('POST', '/gateway/v1/providers/opl/resume');
  await gateway.until(await placeUnder('opl', {}), 'completed');
  expect(gateway.copies(order)).toEqual([]);
});

describe('an OPL order that goes quiet', () => {
  it('is flagged after POLL_MS, until OPL speaks again', async () => {
    const quiet = await ownHarness({ env: { OPL_POLL_MS: '500' } });
    const order = await quiet.until(await quiet.place(quiet.example('opl', 'slow')), 'inProgress');
    await expect.poll(() => quiet.attention()).toMatchObject([{ kind: 'orderSilent', orderId: order.id }]);
    quiet.simulator('opl').advance(order.id);
    await quiet.until(order, 'completed');
    expect(await quiet.attention()).toEqual([]);
  });

  it('is flagged a day after its date', async () => {
    const placed = await gateway.place({ ...gateway.example('opl', 'slow'), requestedCompletionDate: '2020-01-10' });
    await gateway.until(placed, 'inProgress');
    await gateway.sql(`UPDATE product_order SET order_date = '2020-01-01' WHERE id = $1`, [placed.id]);
    await gateway.sql('UPDATE command SET due_at = now() WHERE order_id = $1', [placed.id]);
    await expect
      .poll(() => gateway.attention(`orderId=${placed.id}`))
      .toMatchObject([{ kind: 'orderOverdue', message: expect.stringContaining('2020-01-10') }]);
  });
});
