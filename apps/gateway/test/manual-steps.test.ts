import { describe, expect, it } from 'vitest';
import { API, eventually, ownHarness, useHarness } from './support/harness.js';
import { listen } from './support/listener.js';

const gateway = useHarness({ stepMs: 1 });

const advance = async ({ id }: { id: string }) => (await gateway.call('POST', `/sandbox/orders/${id}/advance`)).status;
const settle = ({ id }: { id: string }) => gateway.call('POST', `/sandbox/orders/${id}/settle`);
const manual = (provider: string, ...stories: string[]) =>
  gateway.place(gateway.example(provider, 'manual', ...stories));

/** The provider's state after each step, read at once and with no waiting, until the story has no further step. */
async function steps(order: { id: string }, most = Infinity): Promise<string[]> {
  const seen: string[] = [];
  while (seen.length < most && (await advance(order)) === 204) {
    const { state, requiredAction } = await gateway.order(order.id);
    seen.push(state + requiredAction.map(({ kind }: any) => `?${kind}`).join(''));
  }
  return seen;
}

const FIT_START = ['acknowledged', 'acknowledged', 'inProgress'];

describe('a manual story', () => {
  it.each([
    ['opl', '', ['inProgress', 'completed']],
    ['opl', 'cost-estimate', ['inProgress', 'pending?costEstimate', 'cancelled']],
    ['opl', 'failed-visit-timeout', ['inProgress', 'pending?appointment', 'cancelled']],
    ['united-way', '', ['acknowledged', 'inProgress', 'inProgress', 'completed']],
    ['united-way', 'failed-visit-timeout', ['acknowledged', 'inProgress', 'inProgress?appointment', 'failed']],
    ['fit', 'slow', [...FIT_START, 'inProgress', 'completed', 'completed']],
    ['fit', 'failed-visit', [...FIT_START, 'pending?appointment', 'cancelled']],
    ['fit', 'reject', ['rejected']],
  ])('at %s with "%s" shows the same steps in every one of several orders', async (provider, story, expected) => {
    const played = Array.from({ length: 4 }, async () => steps(await manual(provider, ...(story ? [story] : []))));
    expect(await Promise.all(played)).toEqual(Array(4).fill(expected));
  });

  it('has the answer that was just posted before it steps, so the question does not lapse', async () => {
    const order = await manual('opl', 'cost-estimate');
    await steps(order, 2);
    await gateway.change(order.id, 'accept');
    expect(await steps(order)).toEqual(['completed']);
  });

  it.each([
    ['opl', 1, ['cancelled']],
    ['united-way', 2, ['assessingCancellation', 'pendingCancellation', 'cancelled']],
    // The cancellation waits until the seller has accepted the order.
    ['fit', 0, ['assessingCancellation', 'assessingCancellation', 'cancelled']],
  ])('at %s plays a cancellation before the order’s own next step', async (provider, before, expected) => {
    const order = await manual(provider);
    await steps(order, before);
    await settle(order);
    await gateway.cancel(order.id);
    expect(await steps(order)).toEqual(expected);
  });

  it('shows a revised estimate after the answer to the first, and lets that be answered', async () => {
    const order = await manual('opl', 'cost-estimate-revised');
    await steps(order, 2);
    await gateway.change(order.id, 'accept');
    expect(await steps(order, 1)).toEqual(['pending?costEstimate']);
    await gateway.change(order.id, 'accept');
    expect(await steps(order)).toEqual(['completed']);
  });

  it('settles without a step, and says why a refused order has none', async () => {
    const order = await manual('fit', 'refuse');
    expect((await settle(order)).status).toBe(204);
    expect((await gateway.order(order.id)).state).toBe('rejected');
    const { body } = await gateway.call('POST', `/sandbox/orders/${order.id}/advance`);
    expect(body.message).toMatch(/because it was refused: .*outside the network/);
  });

  it('tells the CRM of a reason that comes after the order has shown the refusal', async () => {
    const crm = await listen();
    const query = 'eventType=CancelProductOrderStateChangeEvent';
    const { body: subscription } = await gateway.call('POST', `${API}/hub`, { callback: crm.url, query });
    const order = await manual('fit', 'cancel-refused');
    await steps(order, 3);
    await gateway.cancel(order.id);
    await steps(order, 2);
    await eventually(() =>
      expect(crm.taken.at(-1).event.cancelProductOrder.stateReason).toMatchObject([{ code: '9209' }]),
    );
    await gateway.call('DELETE', `${API}/hub/${subscription.id}`);
  });

  it('has read what a sparse completion left out', async () => {
    const order = await manual('united-way', 'sparse-events');
    await steps(order, 4);
    expect((await gateway.order(order.id)).productOrderItem[0].product.id).toEqual(expect.any(String));
  });

  it.each([
    ['opl', ['completed']],
    [
      'fit',
      ['acknowledged?providerChange', 'pending?providerChange', 'inProgress', 'inProgress', 'completed', 'completed'],
    ],
  ])('goes on at %s when its customer leaves', async (provider, expected) => {
    const order = await manual(provider);
    await steps(order);
    const productId = (await gateway.order(order.id)).productOrderItem[0].product.id;
    const { body } = await gateway.call('POST', `/sandbox/providers/${provider}/leave`, { productId });
    const seen = await steps({ id: body.orderId });
    expect(seen.map((step) => step.replace(/.*\?/, '?'))).toEqual(expected.map((step) => step.replace(/.*\?/, '?')));
  });

  it('says at once that an order which waits for its day is not at the provider', async () => {
    const order = await gateway.place({ ...gateway.example('united-way', 'manual'), requestedStartDate: '2040-01-02' });
    expect(await advance(order)).toBe(409);
  });
});

describe('a simulator', () => {
  const DAY = '2040-05-04';

  it.each(['opl', 'fit'])('at %s starts and ends a line as of the days that it was sent', async (provider) => {
    const body = { ...gateway.example(provider), requestedCompletionDate: DAY };
    delete body.productOrderItem[0].requestedTimeSlot;
    const order = await gateway.until(await gateway.place(body), 'completed');
    await gateway.quiet(provider);
    expect(order.expectedCompletionDate).toContain(DAY);
    const id = (await gateway.order(order.id)).productOrderItem[0].product.id;
    const line = () => gateway.get(`/tmf-api/productInventory/v4/product/${id}`);
    expect((await line()).startDate).toContain(DAY);

    const ending = {
      requestedCompletionDate: '2041-01-31',
      productOrderItem: [{ id: '1', action: 'delete', product: { id } }],
    };
    await gateway.until(await gateway.place(ending), 'completed');
    await gateway.quiet(provider);
    expect(await line()).toMatchObject({
      status: 'terminated',
      terminationDate: expect.stringContaining('2041-01-31'),
    });
  });

  it.each(['opl', 'fit'])('at %s waits for the day itself with the story on-date', async (provider) => {
    const place = (requestedCompletionDate: string) =>
      gateway.place({ ...gateway.example(provider, 'on-date'), requestedCompletionDate });
    const later = await place(DAY);
    const due = new Date(Date.now() + 2500);
    await gateway.until(await place(due.toISOString()), 'completed');
    expect(Date.now()).toBeGreaterThan(due.getTime() - 1000);
    expect((await gateway.order(later.id)).state).toBe('inProgress');
  });
});

describe('Swagger’s examples in the sandbox', () => {
  const examples = async (path: string): Promise<Record<string, any>> =>
    (await gateway.get('/docs-json')).paths[`${API}/${path}`].post.requestBody.content['application/json'].examples;
  const post = async (path: string, summary: string, id = '') => {
    const { value } = (await examples(path))[summary];
    const body = { ...JSON.parse(JSON.stringify(value).replace('ORDER_ID', id)) };
    const reply = await gateway.call(
      'POST',
      `${API}/${path}`,
      id ? body : { ...body, externalId: crypto.randomUUID() },
    );
    expect(reply.status, JSON.stringify(reply.body)).toBe(201);
    return reply.body;
  };
  const placed = async (summary: string) => {
    const order = await post('productOrder', summary);
    await gateway.until(order, { providerOrder: { submission: 'confirmed' } });
    await gateway.quiet(order.provider);
    return order;
  };

  it.each(['opl: a new line', 'united-way: a new line', 'fit: a new line', 'fibre-300 in Poland'])(
    'can cancel "%s" after its provider has fallen silent',
    async (summary) => {
      const order = await placed(summary);
      await post('cancelProductOrder', `${order.provider}: cancel an order`, order.id);
      await gateway.until(order, 'cancelled');
    },
  );

  it.each([
    ['opl', ['accept a cost estimate', 'book a new visit', 'send what is missing']],
    ['opl', ['decline an estimate or a new visit']],
    ['fit', ['move the date', 'add an item', 'add a contact and a note']],
  ])('can change the new line at %s: %s', async (provider, changes) => {
    const order = await placed(`${provider}: a new line`);
    for (const change of changes) {
      await gateway.until(await post('changeProductOrder', `${provider}: ${change}`, order.id), 'done');
      await gateway.quiet(provider);
    }
  });
});

it('numbers the events of an order and of a line, alike in a replay, and higher after the database went back', async () => {
  const own = await ownHarness();
  const crm = await listen();
  const subscribe = async (api: string) => (await own.call('POST', `${api}/hub`, { callback: crm.url })).body;
  const subscriptions = [await subscribe(API), await subscribe('/tmf-api/productInventory/v4')];
  const delivered = async () => {
    await eventually(async () => expect(await own.sql(`SELECT FROM delivery WHERE status = 'pending'`)).toEqual([]));
    return crm.taken.splice(0);
  };
  const order = await own.play('fit', '', { providerOrder: { state: 'closed' } });
  await own.atRest(order);
  const first = await delivered();
  const bySubject = (events: any[]) =>
    [order.id, order.productOrderItem[0].product.id].map((id) =>
      events.filter(({ correlationId }) => correlationId === id).map(({ sequence }) => sequence),
    );
  for (const numbers of bySubject(first)) {
    expect(numbers.length).toBeGreaterThan(0);
    expect(numbers.every(Number.isSafeInteger)).toBe(true);
    expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
  }

  for (const { id } of subscriptions) await own.call('POST', `/gateway/v1/hub/${id}/replay`, { from: order.orderDate });
  expect(bySubject(await delivered())).toEqual(bySubject(first));

  // As a restore would, this takes the numbers back. The gateway then counts a move.
  await own.sql(
    `SELECT setval(pg_get_serial_sequence(name, 'seq'), 1) FROM unnest('{order_event,line_event}'::text[]) name`,
  );
  await own.sql(`UPDATE installation SET location = 'elsewhere'`);
  await own.restart();
  await own.atRest(await own.play('fit', '', 'completed'));
  const later = (await delivered()).map(({ sequence }) => sequence);
  expect(later.every(Number.isSafeInteger)).toBe(true);
  expect(Math.min(...later)).toBeGreaterThan(Math.max(...bySubject(first).flat()));
});
