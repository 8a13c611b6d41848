import { describe, expect, it } from 'vitest';
import { keepDeadlines, nextCommand, type Order, type OrderUpdate, type Policy } from '#model';
import { after, at, claimed, confirmed, NOW, queued, says, task } from './orders.js';

const HOUR = 3_600_000;
const POLICY: Policy = {
  pollMs: HOUR,
  settleMs: HOUR / 12,
  looksUpOrders: true,
  looksUpTasks: true,
  mustWait: () => false,
};
const working = after(confirmed(), at(1, says('inProgress')));
const taken = (taskId: string): OrderUpdate[] => [
  { ...claimed, taskId } as OrderUpdate,
  { type: 'replied', taskId, seen: 1, report: {} },
];

/** The hour in which each attention item is raised, with its message. */
function told(order: Order, policy = POLICY): [number, string, string][] {
  const found: [number, string, string][] = [];
  for (let hour = 0; hour <= 96; hour++) {
    order = keepDeadlines(order, policy, NOW + hour * HOUR);
    for (const { kind, message } of order.progress.concerns)
      if (!found.some((known) => known[2] === message)) found.push([hour, kind, message]);
  }
  return found;
}
const about = (words: string) => expect.stringContaining(words);

describe('a person is told of', () => {
  it('an order that is asked to come back tomorrow, unless the provider is down for all', () => {
    const turnedAway = (blame: 'unclear' | 'provider') => {
      const failure = {
        count: 1,
        since: NOW,
        lastAt: NOW,
        passedOver: 0,
        blame,
        problem: 'it answered 429',
        quote: 'Later',
      };
      return after(queued(), claimed, { type: 'notTaken', attempt: 1, retryAt: NOW + 24 * HOUR, failure });
    };
    expect(told(turnedAway('unclear'))).toEqual([[2, 'requestFailing', about('it answered 429: "Later"')]]);
    expect(told(turnedAway('provider'))).toEqual([]);
    expect(told(after(turnedAway('unclear'), { type: 'providerBlamed' }))).toEqual([]);
  });

  it('a task that the provider does not take yet', () => {
    const policy = { ...POLICY, mustWait: () => true };
    expect(told(after(confirmed(), task('C', 'cancel')), policy)).toEqual([[8, 'taskHeld', about('cancel task')]]);
  });

  it.each<[string, OrderUpdate[], number, string]>([
    ['is assessed without end', [at(2, says('assessingCancellation'))], 24, 'has not answered'],
    [
      'was assessed and dropped',
      [at(2, says('assessingCancellation')), at(3, says('inProgress'))],
      8,
      'went back to work',
    ],
    ['was granted and not carried out', [at(2, { task: { type: 'cancel', state: 'done' } })], 24, 'agreed'],
  ])('a cancellation that %s', (_, updates, hour, words) => {
    expect(told(after(working, task('C', 'cancel'), ...taken('C'), ...updates))).toEqual([
      [hour, 'taskSilent', about(words)],
    ]);
  });

  it('a change that is still open when its order has completed, also where nothing can be polled', () => {
    const order = after(working, task('T', 'reschedule'), ...taken('T'), at(2, says('completed')));
    const policy = { ...POLICY, pollMs: 14 * 24 * HOUR, looksUpOrders: false, looksUpTasks: false };
    expect(told(order, policy)).toEqual([[72, 'taskSilent', about('reschedule')]]);
  });

  it('a question, in time to answer it and again when it is too late', () => {
    const asked = (dueBy?: string) =>
      after(working, at(2, { questions: [{ kind: 'providerChange', answers: ['accept'], dueBy }] }));
    expect(told(asked())).toEqual([[24, 'questionUnanswered', about('has had no answer')]]);
    expect(told(asked(new Date(NOW + 10 * HOUR).toISOString()))).toEqual([
      [5, 'questionUnanswered', about('must be answered by')],
      [10, 'questionUnanswered', about('was not answered')],
    ]);
    expect(told(after(asked(), task('T', 'accept'), ...taken('T'))).map(([, kind]) => kind)).toEqual(['taskSilent']);
  });
});

it('keeps an item that release 0.3.0 stored without a code, since replacing it would end its dismissal', () => {
  const policy = { ...POLICY, mustWait: () => true };
  const raised = keepDeadlines(after(confirmed(), task('C', 'cancel')), policy, NOW + 8 * HOUR);
  const message =
    'The cancel task has not been sent, because the provider takes none until it has accepted the order and answered ' +
    'earlier tasks. Ask the provider to move on, or resolve the task with "abandon".';
  const stored = { kind: 'taskHeld' as const, subject: 'C', taskId: 'C', message, toldAt: NOW + 8 * HOUR };
  expect(raised.progress.concerns).toEqual([{ ...stored, code: 'taskAwaitsProvider', params: { taskKind: 'cancel' } }]);

  const released = { ...raised, progress: { ...raised.progress, concerns: [stored] } };
  expect(keepDeadlines(released, policy, NOW + 9 * HOUR).progress.concerns).toEqual([stored]);
  expect(nextCommand(released, policy)).toEqual(nextCommand(raised, policy));
});

describe('a cancellation', () => {
  it('passes a change whose outcome is unknown, and one that is backing off', () => {
    const sent = after(
      working,
      task('T', 'reschedule'),
      { ...claimed, taskId: 'T' } as OrderUpdate,
      task('C', 'cancel'),
    );
    expect(nextCommand(sent, POLICY)).toMatchObject({ kind: 'expire', taskId: 'T' });
    for (const step of [
      { type: 'outcomeUnknown', lookAt: NOW + 1 },
      { type: 'notTaken', retryAt: NOW - 1 },
    ]) {
      const order = after(sent, { ...step, taskId: 'T', attempt: 1 } as OrderUpdate);
      expect(nextCommand(order, POLICY)).toMatchObject({ kind: 'send', taskId: 'C' });
    }
  });
});
