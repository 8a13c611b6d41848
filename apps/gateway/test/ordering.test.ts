import { describe, expect, it } from 'vitest';
import { API, eventually, ownWarnings, PROVIDERS, useHarness } from './support/harness.js';

const gateway = useHarness();
const post = (body: unknown, key?: string) =>
  gateway.call('POST', `${API}/productOrder`, body, { headers: key ? { 'Idempotency-Key': key } : {} });

describe.each(PROVIDERS)('a new line with %s', (provider) => {
  it('reaches the provider once and comes back completed', async () => {
    const placed = await gateway.place(gateway.example(provider));
    expect(placed).toMatchObject({
      state: 'acknowledged',
      origin: 'crm',
      providerOrder: { submission: 'queued' },
    });
    expect(ownWarnings(placed)).toEqual([]);

    const order = await gateway.until(placed, 'completed');
    const copies = gateway.copies(order);
    expect(copies).toHaveLength(1);
    expect(order.providerOrder).toMatchObject({ id: copies[0].id, submission: 'confirmed' });
    expect(order.productOrderItem.map((item) => item.state)).toEqual(placed.productOrderItem.map(() => 'completed'));
    expect(order.productOrderItem[0].product.id).toEqual(expect.any(String));
    expect(await gateway.sql('SELECT state FROM product_order WHERE id = $1', [order.id])).toEqual([
      { state: 'completed' },
    ]);
  });

  it('has a timeline with the exact request, its reply, the notifications and each change of state', async () => {
    const order = await gateway.until(await gateway.place(gateway.example(provider)), 'completed');
    // The notifications can complete the order before the reply has been saved.
    const timeline = await eventually(async () => {
      const entries = await gateway.timeline(order.id);
      expect(entries.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['reply', 'notification']));
      return entries;
    });

    expect(timeline[0]).toMatchObject({
      kind: 'event',
      actor: 'operator',
      detail: { eventType: 'ProductOrderCreateEvent' },
    });
    expect(timeline[1]).toMatchObject({
      kind: 'request',
      detail: { method: 'POST', body: gateway.copies(order)[0].body },
    });
    expect(timeline.some(({ summary }) => summary.endsWith('to completed.'))).toBe(true);
    expect(timeline.map(({ at }) => at)).toEqual(timeline.map(({ at }) => at).sort());
  });

  it('can be previewed without storing or sending anything', async () => {
    const order = gateway.example(provider);
    const preview = await gateway.call('POST', '/gateway/v1/preview', order);

    expect(preview.body).toMatchObject({ provider, request: { method: 'POST', path: '/productOrder' } });
    expect(ownWarnings(preview.body)).toEqual([]);
    expect(await gateway.get(`${API}/productOrder?externalId=${order.externalId}`)).toEqual([]);
  });
});

describe('repeating a request', () => {
  it('makes one order of twenty concurrent requests with one key, and gives each the same answer', async () => {
    const order = gateway.example('opl');
    const replies = await Promise.all(Array.from({ length: 20 }, () => post(order, order.externalId)));

    expect(replies.map(({ status }) => status)).toEqual(replies.map(() => 201));
    expect(replies.filter(({ headers }) => !headers.has('Idempotent-Replayed'))).toHaveLength(1);
    for (const { body } of replies) expect(body).toEqual(replies[0].body);
    expect(gateway.copies(await gateway.until(replies[0].body, 'completed'))).toHaveLength(1);
  });

  it('gives the first answer again after the order has moved on, whatever the order of the keys', async () => {
    const order = gateway.example('fit');
    const first = await post(order, order.externalId);
    await gateway.until(first.body, 'completed');

    const again = await post(Object.fromEntries(Object.entries(order).reverse()), order.externalId);
    expect(again.headers.get('Idempotent-Replayed')).toBe('true');
    expect(again.body).toEqual(first.body);
  });

  it('refuses the same key with another body', async () => {
    await post(gateway.example('opl'), 'reused');
    expect((await post(gateway.example('opl'), 'reused')).body).toMatchObject({
      status: '409',
      code: 'idempotencyKeyReused',
    });
  });

  it('takes an identical order with no key for a repeat, even of one that had a key', async () => {
    const order = gateway.example('opl');
    const first = await post(order, order.externalId);
    const repeats = await Promise.all([post(order), post(order)]);
    expect(repeats.map(({ body }) => body.id)).toEqual([first.body.id, first.body.id]);
  });

  it('takes an identical order under a new key for a new order', async () => {
    const order = gateway.example('opl');
    const [a, b] = [await post(order, `${order.externalId}-a`), await post(order, `${order.externalId}-b`)];
    expect(b.status).toBe(201);
    expect(b.body.id).not.toBe(a.body.id);
  });

  it('lets an order that the provider rejected be placed again', async () => {
    const order = gateway.example('opl', 'reject');
    const first = await gateway.until(await gateway.place(order), 'rejected');
    expect((await gateway.place(order)).id).not.toBe(first.id);
  });

  it('warns when nothing guards against a repeat', async () => {
    const placed = await gateway.place({ ...gateway.example('opl'), externalId: undefined });
    expect(ownWarnings(placed)).toEqual([
      { path: '/externalId', code: 'noRepeatKey', message: expect.stringContaining('twice') },
    ]);
  });
});

describe('an order that is not valid', () => {
  it('is told every fault at once, ours and the provider’s, each at its place', async () => {
    const order = gateway.example('opl');
    order.requestedCompletionDate = '03/04/2027';
    order.relatedParty[0].email = 'nobody';
    delete order.relatedParty[0].phone;
    order.productOrderItem[1].action = 'upgrade';

    const { status, body } = await post(order);
    expect(status).toBe(400);
    expect(body.details.map(({ path }) => path).sort()).toEqual([
      '/productOrderItem/1/action',
      '/relatedParty/0/email',
      '/relatedParty/0/phone',
      '/requestedCompletionDate',
    ]);
    expect((await gateway.call('POST', '/gateway/v1/preview', order)).body).toEqual(body);
  });

  it('is told which order types its provider has', async () => {
    const { body } = await post({ ...gateway.example('united-way'), orderType: 'assist' });
    expect(body.details).toEqual([
      {
        path: '/orderType',
        code: 'unsupported',
        params: { provider: 'united-way', value: 'assist', allowed: ['new', 'change', 'terminate'] },
        message: expect.stringContaining('new'),
      },
    ]);
  });
});

describe('what the provider will not get', () => {
  it('is kept, returned and named in a warning', async () => {
    const placed = await gateway.place({ ...gateway.example('opl'), channel: [{ id: 'shop' }], descripton: 'typo' });
    expect(placed).toMatchObject({ channel: [{ id: 'shop' }], descripton: 'typo' });
    expect(ownWarnings(placed)).toEqual([
      {
        path: '/descripton',
        code: 'unknownAttribute',
        params: { suggestion: 'description' },
        message: expect.stringContaining('"description"'),
      },
      {
        path: '/channel',
        code: 'keptOnly',
        params: { providerName: expect.stringContaining('OPL') },
        message: expect.stringContaining('not sent'),
      },
    ]);
  });
});

describe('the provider', () => {
  it('is chosen by the address’s country when none is named', async () => {
    expect(await gateway.place({ ...gateway.example('fit'), provider: undefined })).toMatchObject({ provider: 'fit' });
  });

  it('must be named when nothing points to one', async () => {
    const { body } = await post({ ...gateway.example('opl'), provider: undefined });
    expect(body.details).toEqual([
      {
        path: '/provider',
        code: 'required',
        params: { allowed: expect.arrayContaining(PROVIDERS) },
        message: expect.stringContaining('opl (PL)'),
      },
    ]);
  });
});
