import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { bodyOf, keyOf } from '../../console/src/forms/values.js';
import { API, ownHarness, PROVIDERS, QUICK_SWEEPS, useHarness, type Harness } from './support/harness.js';
import { COUNTRIES, newLine, on } from './support/lines.js';

const gateway = useHarness();
const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString();
const inboxOf = ({ id }: any) => gateway.get(`/gateway/v1/inbox?orderId=${id}`);
const dismiss = (ids: string[], as: any) =>
  gateway.call('POST', '/gateway/v1/inbox/dismiss', { ids, note: 'Told them' }, { as });

async function installed(provider: string, harness = gateway) {
  const wanted = { state: 'completed', providerOrder: provider === 'fit' ? { state: 'closed' } : {} };
  const order = await harness.until(await harness.place(newLine(harness, COUNTRIES[provider]!)), wanted);
  return { order, id: order.productOrderItem[0].product.id as string };
}

async function lateOrder(harness: Harness, days: number) {
  const known = { providerOrderId: randomUUID(), orderDate: inDays(-80), requestedCompletionDate: inDays(-days) };
  return (await harness.call('POST', '/gateway/v1/orders/adopt', { ...newLine(harness, 'Poland'), ...known })).body;
}

describe('the inbox', () => {
  it('puts a deadline that is hours away before a refusal, a question and an order that is months late', async () => {
    const own = await ownHarness();
    const late = await lateOrder(own, 60.5);
    // The examples have fixed dates, which would one day make these orders late too.
    const onTime = (provider: string, story: string) =>
      own.place({ ...newLine(own, COUNTRIES[provider]!), description: `[sandbox:${story}]` });
    const asked = await own.until(await onTime('opl', 'cost-estimate'), { awaitsAnswer: true });
    const refused = await own.until(await onTime('fit', 'cancel-refused'), 'inProgress');
    await own.until(await own.cancel(refused.id), 'terminatedWithError');
    const leaving = await own.until(await own.leave('fit', (await installed('fit', own)).id), 'pending');
    await own.digested();
    const respondTime = inDays(0.1);
    await own.notify('fit', {
      eventId: randomUUID(),
      eventTime: inDays(0.001),
      eventType: 'ProductOrderAttributeValueChangeEvent',
      event: { productOrder: { id: leaving.providerOrder.id, providerChangeInfo: { respondTime } } },
    });

    await expect
      .poll(() => own.get('/gateway/v1/inbox'))
      .toMatchObject([
        {
          kind: 'leaving',
          urgency: 'high',
          dueBy: respondTime,
          isDeadline: true,
          canDismiss: false,
          order: { id: leaving.id },
        },
        { kind: 'refused', task: { kind: 'cancel' }, order: { id: refused.id } },
        {
          kind: 'question',
          isDeadline: false,
          order: { id: asked.id, customer: { name: 'Łucja Przykładowa' }, waitsFor: 'answer' },
        },
        { kind: 'late', urgency: 'low', order: { id: late.id, isLate: true } },
      ]);
    const second = await own.call('GET', '/gateway/v1/inbox?provider=opl&offset=1&limit=1');
    expect([second.headers.get('X-Total-Count'), second.body]).toMatchObject(['2', [{ kind: 'late' }]]);
    expect(await own.get('/gateway/v1/statistics/lateness')).toEqual([{ provider: 'opl', days: 60, orders: 1 }]);
  });

  it.each(PROVIDERS)('holds a cancellation that came too late at %s until a person has seen it', async (provider) => {
    const order = await gateway.play(provider, 'cancel-race', 'inProgress');
    await gateway.until(await gateway.cancel(order.id), 'terminatedWithError');
    await gateway.until(order, 'completed');
    const [item, other] = await inboxOf(order);
    expect([item, other]).toMatchObject([{ kind: 'refused', order: { state: 'completed' } }, undefined]);
    expect((await dismiss([item.id], 'viewer')).status).toBe(403);
    expect((await dismiss([item.id, 'gone'], 'crm')).body).toEqual({ dismissed: 1 });
    expect((await dismiss([item.id], 'crm')).body).toEqual({ dismissed: 0 });
    expect(await inboxOf(order)).toEqual([]);
    const notes = (await gateway.timeline(order.id)).filter(({ summary }) => summary.includes('Told them'));
    expect(notes).toMatchObject([{ actor: 'crm' }]);
  });

  it('has one item for a request that is refused twice, and none once the order is cancelled', async () => {
    const order = await gateway.play('fit', 'change-rejected', 'inProgress');
    const move = async () =>
      gateway.until(
        await gateway.change(order.id, 'reschedule', { requestedCompletionDate: inDays(40) }),
        'terminatedWithError',
      );
    const [, second] = [await move(), await move()];
    expect(await inboxOf(order)).toMatchObject([{ task: { id: second.id } }]);
    await gateway.until(await gateway.cancel(order.id), 'done');
    expect(await inboxOf(order)).toEqual([]);
  });

  it('dismisses no question, and a late order only for an operator', async () => {
    const asked = await gateway.play('opl', 'cost-estimate', { awaitsAnswer: true });
    const late = await lateOrder(gateway, 3);
    const ids = [...(await inboxOf(asked)), ...(await inboxOf(late))].map(({ id }) => id);
    expect((await dismiss(ids, 'crm')).status).toBe(403);
    expect((await dismiss(ids, 'operator')).body).toEqual({ dismissed: 1 });
    expect([await inboxOf(asked), await inboxOf(late)]).toMatchObject([[{ kind: 'question' }], []]);
  });
});

describe.each(PROVIDERS)('at %s', (provider) => {
  it('a line is one row, found by any part, and its termination shows its customer, address and offer', async () => {
    const { order, id } = await installed(provider);
    const line = await gateway.get(`/gateway/v1/providers/${provider}/lines/${id}`);
    expect(line).toMatchObject({ id, status: 'active', isImported: false, offer: { name: 'Fibre 300' } });
    expect(line.customer.phone).toBe(order.relatedParty[0].phone);
    for (const part of line.parts) expect(await gateway.get(`/gateway/v1/lines?q=${part.id}`)).toMatchObject([{ id }]);
    const listed = (await gateway.get(`/gateway/v1/lines?provider=${provider}`)).map((each: any) => each.id);
    expect(line.parts.filter((part: any) => listed.includes(part.id))).toMatchObject([{ id }]);

    const ending = await gateway.place(on(id, 'delete'));
    const { customer, address, offer } = line;
    expect(await gateway.get(`/gateway/v1/orders?id=${ending.id}`)).toMatchObject([
      { customer, address, offer, lineId: id },
    ]);
  });

  it('each order form is accepted with only its required fields, and refused without any that is sent', async () => {
    const { id } = await installed(provider);
    const { capabilities } = (await gateway.get('/gateway/v1/providers')).find((each: any) => each.id === provider);
    for (const orderType of capabilities.orderTypes.filter((type: string) => type !== 'assist')) {
      const form = await gateway.get(
        `/gateway/v1/order-form?provider=${provider}&orderType=${orderType}&offer=fibre-1000&productId=${id}`,
      );
      const required = form.fields.filter((field: any) => field.required);
      const preview = (fields: any[]) =>
        gateway.call(
          'POST',
          '/gateway/v1/preview',
          bodyOf(form, Object.fromEntries(fields.map((field) => [keyOf(field), field.sample]))),
        );
      expect((await preview(required)).body).toHaveProperty('request');
      for (const field of required.filter(({ isKeptOnly }: any) => !isKeptOnly))
        expect((await preview(required.filter((other: any) => other !== field))).status, field.label).toBe(400);
    }
  });
});

it('shows a line on the offer that an amendment moved it to, and leaves it there when an option is changed', async () => {
  const order = await gateway.until(
    await gateway.place({ ...newLine(gateway, 'Germany'), description: '[sandbox:slow]' }),
    'inProgress',
  );
  const productOrderItem = [{ id: '1', action: 'modify', productOffering: { id: 'FTTH 1000000' } }];
  await gateway.until(await gateway.change(order.id, 'amend', { productOrderItem }), 'done');
  await gateway.call('POST', `/sandbox/orders/${order.id}/advance`);
  await gateway.until(order, { providerOrder: { state: 'closed' } });
  const { lineId, offer } = await gateway.get(`/gateway/v1/orders/${order.id}`);
  expect([offer, (await gateway.get(`/gateway/v1/providers/fit/lines/${lineId}`)).offer]).toMatchObject([
    { id: 'fibre-1000' },
    { id: 'fibre-1000' },
  ]);

  const form = await gateway.get(`/gateway/v1/order-form?provider=fit&orderType=change&productId=${lineId}`);
  const { body } = await gateway.call('POST', '/gateway/v1/preview', bodyOf(form, { [keyOf(form.fields[0])]: 'true' }));
  expect(body.request.body).toMatchObject({
    category: 'productModification',
    productOrderItem: [{ action: 'noChange' }, { action: 'add' }],
  });
});

it('fills a form with all that would outweigh its fields', async () => {
  const body = newLine(gateway, 'Germany');
  body.relatedParty = [{ role: 'customer', name: 'Bäckerei Korn', mobile: '+4915112345678' }];
  body.productOrderItem[0].product.place[0].id = 'KLS-4711';
  const { id } = await gateway.place(body);
  const { fields } = await gateway.get(`/gateway/v1/orders/${id}/order-form?purpose=again`);
  const labels = (section: string) =>
    fields
      .filter((field: any) => field.section === section)
      .map(({ label, required }: any) => label + (required ? '*' : ''));
  expect(labels('Customer')).toEqual(['Whole name', 'Mobile', 'Phone', 'E-mail']);
  expect(labels('Installation address').slice(0, 2)).toEqual(['Provider’s address key', 'Street*']);
});

it('lets a follow-up that nobody will place be dismissed, and erases the desk’s notes with their order', async () => {
  const order = await gateway.play('fit', 'ready-for-activation', { awaitsAnswer: true });
  const headers = { 'Idempotency-Key': 'a note' };
  await gateway.call('POST', `/gateway/v1/orders/${order.id}/notes`, { text: 'In hospital' }, { headers });
  const [item] = await inboxOf(order);
  expect(item).toMatchObject({ kind: 'question', note: { text: 'In hospital', actor: 'operator' } });
  await dismiss([item.id], 'crm');
  expect(await inboxOf(order)).toEqual([]);
  expect((await gateway.call('DELETE', `${API}/productOrder/${order.id}`)).status).toBe(204);
  expect(await gateway.sql("SELECT FROM idempotent_reply r WHERE r::text LIKE '%In hospital%'")).toEqual([]);
});

it('asks for the contact that an imported line lacks', async () => {
  await gateway.call('POST', '/gateway/v1/providers/opl/products/import', 'productId,offer\n4711,fibre-300', {
    headers: { 'Content-Type': 'text/csv' },
  });
  const { fields } = await gateway.get('/gateway/v1/order-form?provider=opl&orderType=terminate&productId=4711');
  expect(fields.flatMap(({ label, required }: any) => (required ? label : []))).toEqual(['Family name', 'Phone']);
});

it.each([
  ['order-form?provider=opl', '?orderType'],
  ['order-form?provider=nobody&orderType=new', '?provider'],
  ['order-form?provider=united-way&orderType=switch&offer=fibre-300', '?orderType'],
  ['order-form?provider=opl&orderType=new&offer=copper', '?offer'],
  ['order-form?provider=opl&orderType=change', '?productId'],
  ['inbox?provider=nobody', '?provider'],
  ['lines?provider=nobody', '?provider'],
  ['orders?sort=colour', '?sort'],
])('refuses %s, and names %s', async (path, parameter) => {
  expect(await gateway.call('GET', `/gateway/v1/${path}`)).toMatchObject({
    status: 400,
    body: { details: [{ path: parameter }] },
  });
});

it('tells an order’s history with the values that were new, page by page, and without them once its events expire', async () => {
  const own = await ownHarness({ env: { ...QUICK_SWEEPS, EVENT_RETENTION_DAYS: '30' } });
  const order = await own.play('fit', 'jeopardy extra-item', { providerOrder: { state: 'closed' } });
  await own.atRest(order);
  const path = `/gateway/v1/orders/${order.id}/history`;
  const history = await own.get(path);
  const dates = (entries: any[]) =>
    entries.flatMap(({ changes = [] }) => changes.filter(({ name }: any) => name === 'expectedCompletionDate'));
  expect(dates(history).map(({ value }) => value)).toEqual(['2027-04-13T10:00:00.000Z', '2027-04-06T10:00:00.000Z']);
  expect(history.flatMap(({ changes = [] }: any) => changes)).toContainEqual({ name: 'productOrderItem', value: 1 });
  expect(history.at(-1)).toMatchObject({ type: 'placed', actor: 'operator' });
  const pages = await Promise.all(history.map((_: any, offset: number) => own.get(`${path}?limit=1&offset=${offset}`)));
  expect(pages.flat()).toEqual(history);

  await own.sql("UPDATE order_event SET at = at - interval '10 years'");
  await expect.poll(() => own.sql('SELECT FROM order_event')).toEqual([]);
  const outline = (entries: any[]) =>
    entries.map(({ type, state, changes }) => [type, state, changes?.map(({ name }: any) => name)]);
  expect(outline(await own.get(path))).toEqual(outline(history));

  // Release 0.3.0 kept only the summary of an event that expired.
  await own.sql(`UPDATE timeline_entry SET detail = (detail::jsonb - 'fieldPath')::json WHERE kind = 'event'`);
  expect(await own.get(path)).toContainEqual(
    expect.objectContaining({ type: 'changed', text: expect.stringContaining('expectedCompletionDate') }),
  );
});

it('streams an import’s progress, then its summary or its faults', async () => {
  const stream = async (rows: string[]) => {
    const reply = await fetch(`${gateway.url}/gateway/v1/providers/fit/products/import/stream`, {
      method: 'POST',
      headers: { Authorization: 'Bearer operator-key' },
      body: ['productId,offer', ...rows].join('\n'),
    });
    return (await reply.text())
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  };
  const rows = Array.from({ length: 150 }, (_, index) => `streamed-${index},fibre-300`);
  expect((await stream([...rows, 'odd,copper'])).at(-1)).toMatchObject({
    error: { status: '400', details: [{ row: 152, column: 'offer' }] },
  });
  expect(await stream(rows)).toMatchObject([
    ...['checking', 'storing'].flatMap((step) => [0, 100].map((done) => ({ progress: { step, done, lines: 150 } }))),
    { summary: { created: 150, dryRun: false } },
  ]);
});
