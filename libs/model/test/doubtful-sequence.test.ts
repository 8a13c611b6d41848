import { describe, expect, it } from 'vitest';
import { keepDeadlines, nextCommand, type Order, type OrderState, type OrderUpdate, type Report } from '#model';
import { after, at, claimed, confirmed, minute, NOW, queued, says, shown } from './orders.js';

const policy = { pollMs: 60_000, settleMs: 1000, looksUpOrders: true, looksUpTasks: false, mustWait: () => false };
const undated = (state: OrderState): OrderUpdate => ({ type: 'notified', at: undefined, report: says(state) });
const told = (...states: OrderState[]) => after(confirmed(), ...states.map((state, n) => at(n + 1, says(state))));
const polled = (order: Order, report: Report, mayLag = false) => {
  const seen = order.progress.notifications;
  return after(order, { type: 'polled', seen }, { type: 'replied', report, seen, mayLag });
};
const codes = ({ progress }: Order) => progress.concerns.map(({ code }) => code);

describe('a poll', () => {
  it.each<[OrderState[], OrderState, number | undefined, OrderState]>([
    [['inProgress'], 'acknowledged', undefined, 'inProgress'],
    [['inProgress', 'held'], 'acknowledged', undefined, 'held'],
    [['inProgress', 'held'], 'inProgress', 1, 'held'],
    [['inProgress', 'held'], 'inProgress', 3, 'inProgress'],
    [['inProgress', 'held'], 'inProgress', undefined, 'inProgress'],
    [['inProgress', 'pending'], 'acknowledged', 3, 'acknowledged'],
    [['pending'], 'acknowledged', undefined, 'acknowledged'],
    [['inProgress'], 'completed', 0, 'completed'],
  ])('after %j that shows %s since minute %s leaves the order %s', (states, read, since, state) => {
    const stateSince = since === undefined ? undefined : minute(since);
    expect(shown(polled(told(...states), says(read, { stateSince }))).state).toBe(state);
  });

  it.each<[OrderState[], OrderState, OrderState]>([
    [['inProgress', 'held'], 'inProgress', 'held'],
    [['held', 'inProgress'], 'held', 'inProgress'],
    [['pending'], 'acknowledged', 'pending'],
    [['inProgress', 'assessingCancellation'], 'inProgress', 'assessingCancellation'],
    [['held'], 'inProgress', 'inProgress'],
  ])('soon after %j that shows %s leaves the order %s', (states, read, state) => {
    expect(shown(polled(told(...states), says(read), true)).state).toBe(state);
  });

  it('is believed once an earlier one has caught up with the notifications', () => {
    const caughtUp = polled(told('inProgress', 'held'), says('held'), true);
    expect(shown(polled(caughtUp, says('inProgress'), true)).state).toBe('inProgress');
  });

  it('that goes on lagging is told to a person, until it has caught up', () => {
    const lagging = polled(told('inProgress'), says('acknowledged'));
    const later = (order: Order, minutes: number) => keepDeadlines(order, policy, NOW + minutes * 60_000);
    expect([codes(later(lagging, 23)), codes(later(lagging, 24))]).toEqual([[], ['pollLags']]);
    expect(codes(later(polled(later(lagging, 24), says('inProgress')), 25))).toEqual([]);
  });
});

it.each<[string, OrderUpdate[], number]>([
  ['no time', [undated('inProgress'), undated('held')], policy.settleMs],
  ['the time of the last', [at(1, says('held')), at(1, says('inProgress'))], policy.settleMs],
  ['a time of its own', [at(2, says('held')), at(1, says('inProgress'))], policy.pollMs],
  ['no time and the same state', [undated('held'), undated('held')], policy.pollMs],
  ['no time and none before it', [undated('held')], policy.pollMs],
])('a notification with %s is followed by a poll in its time', (_, updates, waitMs) => {
  const order = after(confirmed(), ...updates);
  expect(nextCommand(order, policy)).toMatchObject({ kind: 'poll', dueAt: NOW + waitMs });
  expect(nextCommand(polled(order, says('held')), policy)!.dueAt).toBeGreaterThanOrEqual(NOW + policy.pollMs);
});

it.each<[string, OrderUpdate]>([
  ['repeats the id of an earlier one', { ...undated('held'), eventId: 'E1' } as OrderUpdate],
  ['says acknowledged', undated('acknowledged')],
])('a notification with no time that %s takes no order back, and has it read', (_, update) => {
  const order = after(confirmed(), { ...undated('held'), eventId: 'E1' } as OrderUpdate, undated('inProgress'));
  const late = after(polled(order, says('inProgress')), update);
  expect([shown(late).state, nextCommand(late, policy)!.dueAt]).toEqual(['inProgress', NOW + policy.settleMs]);
});

describe('“this reference exists”', () => {
  const exists = { maybeDuplicate: true, referenceExists: true, reasons: [{ code: 'PRO_0005_A' }] };
  const unknown = { state: 'acknowledged', providerOrder: { submission: 'unknown' } };

  it('undoes a rejection, whether it comes with it or before it, although the order was sent only once', () => {
    expect(shown(confirmed(), at(1, says('rejected', exists)))).toMatchObject(unknown);
    expect(shown(confirmed(), at(1, exists), at(2, says('rejected')))).toMatchObject(unknown);
    expect(shown(queued(), claimed, { type: 'replied', seen: 0, report: says('rejected', exists) })).toMatchObject(
      unknown,
    );
  });

  it('is told to a person if the CRM has heard of the rejection already', () => {
    const order = after(told('rejected'), at(2, says('rejected', exists)));
    expect([shown(order).state, codes(order)]).toEqual(['rejected', ['rejectedAsDuplicate']]);
  });
});
