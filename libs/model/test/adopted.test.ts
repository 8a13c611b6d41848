import { expect, it } from 'vitest';
import { NEVER_ASKED, nextCommand, type Order } from '#model';
import { after, at, confirmed, NOW, says } from './orders.js';

const policy = { pollMs: 3_600_000, settleMs: 1000, looksUpOrders: true, looksUpTasks: true, mustWait: () => false };

it('reads an adopted order at once although a notification came first, and after that at the usual pace', () => {
  const adopted = confirmed();
  adopted.progress.watch = { heardAt: NOW, askedAt: NEVER_ASKED, quietPolls: 0 };
  const pollAt = (order: Order) => nextCommand(order, policy)!.dueAt;

  const notified = after(adopted, at(1, says('inProgress')));
  expect(pollAt(notified)).toBeLessThan(NOW);
  expect(pollAt(after(notified, { type: 'polled' }, at(2, says('held'))))).toBe(NOW + policy.pollMs);
});
