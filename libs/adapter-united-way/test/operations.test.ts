import { describe, expect, it } from 'vitest';
import type { OutgoingTask, PlacedOrder } from '#adapter';
import { unitedWay } from '../src/united-way.dialect.js';
import { newLine } from './fixtures.js';
import { adapter, asJson, now } from './support.js';

const { tasks, lookup, hub } = adapter;
const order: PlacedOrder = {
  ...newLine,
  origin: 'crm',
  providerOrderId: 'uw-1',
  state: 'inProgress',
  items: [],
  questions: [],
  milestones: [],
  memo: {},
  tasksAtProvider: [],
};
const cancel = (content = {}): OutgoingTask => ({
  id: 'task-1',
  kind: 'cancel',
  uncertain: false,
  content: { productOrder: { id: order.id }, ...content },
});
const reply = (body: unknown) => tasks.send(cancel(), order, now).read({ status: 201, headers: {}, body });

describe('cancelling at United Way', () => {
  it('names Orange’s order, the reason and the date', () => {
    const task = cancel({ cancellationReason: 'Moved house', requestedCancellationDate: '2027-01-06T11:00:00.000Z' });
    expect(asJson(tasks.send(task, order, now).request)).toEqual({
      method: 'POST',
      path: '/cancelProductOrder',
      body: {
        '@type': 'cancelProductOrder',
        cancellationReason: 'Moved house',
        effectiveCancellationDate: '2027-01-06T11:00:00.000Z',
        productOrder: { '@type': 'ProductOrder', id: 'uw-1' },
      },
    });
  });

  it('gives the href that Orange gave the order, and the name that the CRM gives it', () => {
    const { memo = {} } = adapter.readOrder({ id: 'uw-1', href: '/api/v1/productOrder/uw-1' })!;
    const task = cancel({ productOrder: { id: order.id, href: 'https://gateway.example/1', name: 'Bakery' } });
    expect(asJson(tasks.send(task, { ...order, memo }, now).request).body.productOrder).toEqual({
      '@type': 'ProductOrder',
      id: 'uw-1',
      href: '/api/v1/productOrder/uw-1',
      name: 'Bakery',
    });
  });

  it('cancels as of now when the CRM gives no date', () => {
    expect(tasks.send(cancel(), order, now).request.body).toMatchObject({
      effectiveCancellationDate: now.toISOString(),
    });
  });

  it('changes nothing that the order shows, whatever else the CRM wrote', () => {
    expect(tasks.effect!(cancel({ note: [{ text: 'Never sent' }] }), order)).toEqual({});
  });

  it('takes the reason of a cancellation only once it is done', () => {
    const cancellation = { id: 5, cancellationReason: 'Doublon' };
    expect(asJson(reply({ ...cancellation, state: 'done' })).report.attributes).toEqual({
      cancellationReason: 'Doublon',
    });
    expect(asJson(reply({ ...cancellation, state: 'terminatedWithError' })).report.attributes).toBeUndefined();
  });

  it('warns of any option', () => {
    const findings = tasks.validate(cancel({ providerOptions: { cancelReasonCode: 3001 } }), order);
    expect(findings).toMatchObject({ faults: [], warnings: [{ path: '/providerOptions/cancelReasonCode' }] });
  });

  it('reads a reply with no state as taken, and one with no id as unreadable', () => {
    expect(reply({ id: '5', productOrder: { id: 'uw-1' } })).toEqual({
      report: { providerOrderId: 'uw-1', task: { type: 'cancel', providerTaskId: '5' } },
    });
    expect(reply('<html>')).toBeUndefined();
  });

  it('gives the reason for a refusal', () => {
    expect(
      reply({ id: 5, state: 'terminatedWithError', note: [{ '@type': 'errorNote', text: '071 Too late' }] }),
    ).toMatchObject({
      report: { task: { state: 'terminatedWithError', reasons: [{ code: '071', text: 'Too late' }] } },
    });
  });

  it('cancels any open order, no finished one, and changes none', () => {
    expect(tasks.whyNot('cancel', { ...order, state: 'acknowledged' })).toBeUndefined();
    expect(tasks.whyNot('cancel', order)).toBeUndefined();
    expect(tasks.whyNot('cancel', { ...order, state: 'completed' })).toEqual({
      code: 'wrongMoment',
      params: { variant: 'orderEnded', state: 'completed' },
      message: expect.stringContaining('already completed'),
    });
    expect(tasks.whyNot('reschedule', order)?.message).toContain('cannot change');
  });
});

describe('asking United Way', () => {
  it('looks an order up by its id or by our reference, as text', () => {
    expect(lookup!.filterIsDocumented).toBe(true);
    expect(lookup!.orderById('a/b').request).toEqual({ method: 'GET', path: '/productOrder/a%2Fb' });
    expect(lookup!.ordersByReference('a&b').request).toEqual({
      method: 'GET',
      path: '/productOrder?externalIdentifier.id=a%26b',
    });
  });

  it('takes a token for expired on code 42 alone', () => {
    const isExpired = (code: unknown) => unitedWay.isTokenExpired!({ status: 401, headers: {}, body: { code } });
    expect([42, '42', 41, 40, undefined].map(isExpired)).toEqual([true, true, false, false, false]);
  });

  it('registers for every event, and unregisters by the id it was given', () => {
    const callback = 'https://gateway.example/webhooks/united-way/secret';
    expect(hub!.register(callback).request).toEqual({ method: 'POST', path: '/hub', body: { callback } });
    expect(hub!.register(callback).read({ status: 201, headers: {}, body: { id: 42 } })?.id).toBe('42');
    expect(hub!.register(callback).read({ status: 201, headers: { location: '/api/hub/43' }, body: '' })?.id).toBe(
      '43',
    );
    expect(hub!.unregister('42').request).toMatchObject({ method: 'DELETE', path: '/hub/42' });
  });
});
