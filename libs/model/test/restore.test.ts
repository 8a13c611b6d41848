import { expect, it } from 'vitest';
import type { OrderUpdate } from '#model';
import { after, at, claimed, confirmed, NOW, queued, says, shown, task } from './orders.js';

const restored: OrderUpdate = { type: 'restored' };
const lost = (more = {}): OrderUpdate => ({ type: 'outcomeUnknown', attempt: 1, lookAt: NOW, ...more });

it('keeps a refusal which says that the provider has the order, and forgets an empty look', () => {
  const refusal = { reasons: [{ code: 'PRO_0005_A', text: 'Already ordered' }], maybeDuplicate: true };
  const looked: OrderUpdate = { type: 'stillUnknown', attempt: 1, lookAt: NOW, absentAt: NOW };
  const { sending } = after(queued(), claimed, lost({ refusal }), looked, restored).progress;
  expect([sending.refusal, sending.absentAt]).toEqual([refusal, undefined]);
});

it('does not take the rejection of a second copy, sent after the backup, for the order’s end', () => {
  const rejection = at(1, says('rejected', { maybeDuplicate: true }));
  for (const backup of [after(queued(), claimed), after(queued(), claimed, lost())])
    expect(shown(backup, restored, rejection)).toMatchObject({
      state: 'acknowledged',
      providerOrder: { submission: 'unknown' },
    });
  expect(shown(queued(), restored, restored, rejection).state).toBe('rejected');
});

it('doubts the tasks that wait behind an order, until the order proves absent', () => {
  const order = after(queued(), claimed, task('T', 'reschedule'), restored);
  expect(after(order, at(1, says('inProgress'))).progress.tasks[0].sending.status).toBe('unknown');
  expect(after(order, { type: 'resend', attempt: 1 }).progress.tasks[0].sending).toEqual({
    status: 'queued',
    attempts: 0,
    uncertain: false,
    repeated: false,
  });
});

it('leaves a finished order as it is', () => {
  const order = after(confirmed(), at(1, says('completed')));
  expect(after(order, restored)).toEqual(order);
});
