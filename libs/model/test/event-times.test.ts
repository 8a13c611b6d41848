import { expect, it } from 'vitest';
import type { OrderState, OrderUpdate } from '#model';
import { after, confirmed, NOW, says, shown } from './orders.js';

const HOUR = 3_600_000;
const [TWO_HOURS, YEARS] = [2 * HOUR, Date.UTC(2062, 0) - NOW];
/** Happened at one second, and arrived at another, by a clock that is this far ahead. */
const event = (state: OrderState, happened: number, arrived: number, aheadMs = 0): OrderUpdate => ({
  type: 'notified',
  at: NOW + happened * 1000 + aheadMs,
  receivedAt: NOW + arrived * 1000,
  report: says(state),
});

it.each([TWO_HOURS, YEARS])('lets no event that is %i ms ahead hide the next, or be hidden by the last', (aheadMs) => {
  expect(shown(confirmed(), event('held', 1, 1, aheadMs), event('inProgress', 1, 2)).state).toBe('inProgress');
  expect(shown(confirmed(), event('held', 1, 1), event('inProgress', 2, 2, aheadMs)).state).toBe('inProgress');
});

it('keeps the sequence of a provider whose clock is steadily ahead, whichever arrives first', () => {
  const [first, second] = [event('held', 10, 30, TWO_HOURS), event('inProgress', 20, 21, TWO_HOURS)];
  expect(shown(confirmed(), second, first).state).toBe('inProgress');
});

it('does not let a misdated event count as new when it is replayed', () => {
  const misdated = event('held', 1, 1, YEARS);
  expect(shown(confirmed(), misdated, event('inProgress', 60, 60), misdated).state).toBe('inProgress');
});

it('takes neither a completion date nor a contradiction from an impossible time', () => {
  expect(shown(confirmed(), event('completed', 1, 1, YEARS)).completionDate).toBe(new Date(NOW).toISOString());
  expect(after(confirmed(), event('completed', 2, 2), event('inProgress', 1, 9, YEARS)).progress.concerns).toEqual([]);
});

it('frees an order that an earlier release stored with a time in 2062', () => {
  const order = confirmed();
  const at = NOW + YEARS;
  order.progress.clock = at;
  order.progress.status = { open: { value: { state: 'inProgress', word: 'x' }, at }, movedOnAt: at, lastOpenAt: at };
  expect(shown(order, event('held', 5, 5)).state).toBe('held');
});

it('lets no event that is only minutes ahead hide those that follow on time', () => {
  const [ahead, next, last] = [event('pending', 1, 1, 240_000), event('held', 3, 3), event('inProgress', 5, 5)];
  expect(shown(confirmed(), ahead, next).state).toBe('held');
  expect(shown(confirmed(), ahead, next, last, next, ahead).state).toBe('inProgress');
});

it('keeps the sequence of a provider whose clock is steadily minutes ahead', () => {
  expect(shown(confirmed(), event('inProgress', 20, 21, 240_000), event('held', 10, 30, 240_000)).state).toBe(
    'inProgress',
  );
});

it('lets no first event in 2062 hide the next from a slow clock, or give way to a late acknowledgement', () => {
  const misdated = event('held', 1, 1, YEARS);
  expect(shown(confirmed(), misdated, event('inProgress', 3, 3, -60_000)).state).toBe('inProgress');
  expect(shown(confirmed(), misdated, event('acknowledged', 0, 3)).state).toBe('held');
});
