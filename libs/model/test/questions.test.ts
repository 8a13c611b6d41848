import { describe, expect, it } from 'vitest';
import { apply, type Order, type OrderUpdate, type Question, type Report } from '#model';
import { after, at, claimed, confirmed, minute, NOW, says, shown, task } from './orders.js';

const estimate = (value: string): Question => ({ kind: 'costEstimate', value, answers: ['accept', 'decline'] });
const visit = (code: string, implied?: boolean): Question => ({
  kind: 'appointment',
  reason: { code },
  answers: ['reschedule'],
  implied,
});
const request: Question = { kind: 'information', answers: [], token: 'fault-1' };
const asks = (question: Question, more: Report = {}) => ({ providerOrderId: 'P1', questions: [question], ...more });
const polled = (order: Order, report: Report) =>
  after(order, { type: 'replied', seen: order.progress.notifications, report });
const open = (order: Order, ...updates: OrderUpdate[]) => shown(order, ...updates).requiredAction;
const working = () => after(confirmed(), at(1, says('inProgress')));

function answered(order: Order, kind: string) {
  const report = says('inProgress', { task: { type: 'change', state: 'done' } });
  const { notifications: seen } = order.progress;
  return after(order, task('T', kind), { ...claimed, taskId: 'T' } as OrderUpdate, {
    type: 'replied',
    taskId: 'T',
    seen,
    report,
  });
}

describe('a question’s id', () => {
  const first = after(working(), at(2, asks(estimate('900.00'))));

  it('stays when the provider repeats itself, and changes with the value or a field', () => {
    const [{ id }] = open(first);
    expect(open(first, at(3, asks(estimate('900.00'))))[0].id).toBe(id);
    expect(open(first, at(3, asks(estimate('950.00'))))[0].id).not.toBe(id);
    expect(
      open(
        first,
        at(3, asks({ ...estimate('900.00'), fields: [{ name: 'requestedCompletionDate', value: '2027-06-01' }] })),
      )[0].id,
    ).not.toBe(id);
  });

  it('is new when the same is asked again after an answer', () => {
    expect(open(answered(first, 'accept'), at(9, asks(estimate('900.00'))))[0].id).not.toBe(open(first)[0].id);
  });
});

describe('a question ends', () => {
  it.each([undefined, '1'])('not when a poll shows the same state, but when it shows another (item %s)', (itemId) => {
    const asked = after(working(), at(2, asks({ ...request, itemId })));
    const showing = (state: any) => says(state, { items: [{ id: '1', state }] });
    expect(open(polled(asked, showing('inProgress')))).toMatchObject([
      { kind: 'information', instruction: expect.stringContaining('Contact') },
    ]);
    expect(open(polled(asked, showing('held')))).toEqual([]);
  });

  it('when the provider settles it, and not when it settles another', () => {
    const asked = after(working(), at(2, asks(request)));
    expect(open(polled(asked, says('inProgress', { settled: ['fault-0'] })))).toHaveLength(1);
    expect(open(polled(asked, says('inProgress', { settled: ['fault-1'] })))).toEqual([]);
  });

  it('when the provider goes back to acknowledged, unless it is about a customer leaving', () => {
    const back = (question: Question) =>
      shown(confirmed(), at(2, asks(question, says('pending'))), at(3, says('acknowledged')));
    expect(back(request)).toMatchObject({ state: 'acknowledged', requiredAction: [] });
    expect(back({ kind: 'providerChange', answers: ['accept'] }).requiredAction).toHaveLength(1);
  });
});

describe('after a failed visit has been answered', () => {
  const resumed = answered(after(working(), at(2, asks(visit('A')))), 'reschedule');
  const pending = (n: number, code: string) => at(n, asks(visit(code, true), says('pending')));

  it('its own late state change reopens nothing', () => {
    expect(open(resumed, pending(3, 'A'))).toEqual([]);
  });

  it.each([
    ['another cause', [pending(3, 'B')]],
    ['the same cause days later', [{ ...pending(5000, 'A'), receivedAt: minute(5000) } as OrderUpdate]],
    ['the same cause after the provider had resumed', [at(3, says('inProgress')), pending(4, 'A')]],
  ])('a state change with %s is a second visit', (_, updates) => {
    expect(shown(resumed, ...updates)).toMatchObject({
      state: 'pending',
      requiredAction: [{ answers: ['reschedule'] }],
    });
  });
});

describe('a question that a state change only implies', () => {
  const implied = at(3, asks(visit('OLD', true), says('pending')));

  it.each([estimate('900.00'), { kind: 'appointment', answers: ['accept'], value: 'June' } as Question])(
    'gives way to the $kind that came with it, answered or not',
    (question) => {
      const proper = at(2, asks(question));
      for (const updates of [
        [proper, implied],
        [implied, proper],
      ])
        expect(open(working(), ...updates)).toMatchObject([{ answers: question.answers }]);
      expect(open(answered(after(working(), proper), 'accept'), implied)).toEqual([]);
    },
  );

  it('keeps its id when the question proper follows', () => {
    expect(open(working(), implied, at(4, asks(visit('OLD'))))).toEqual(open(working(), implied));
  });
});

it('keeps a question that lasts until it is settled through any state, and no settled reason for the ending', () => {
  const asked = after(working(), at(2, asks({ ...request, untilSettled: true })), at(3, says('inProgress')));
  expect(open(asked)).toHaveLength(1);
  const reasons = [
    { code: 'OLD', token: 'fault-1' },
    { code: 'NEW', token: 'fault-2' },
  ];
  expect(shown(asked, at(5, says('failed', { reasons })), at(4, { settled: ['fault-1'] })).stateReason).toEqual([
    { code: 'NEW' },
  ]);
});

describe('a cancellation that is assessed and dropped', () => {
  const back = (n: number) =>
    at(n, { ...says('inProgress'), state: { state: 'inProgress', word: 'inProgress', refusesCancellation: true } });
  const cancelled = (order: Order) =>
    after(order, task('C', 'cancel'), { ...claimed, taskId: 'C' } as OrderUpdate, {
      type: 'replied',
      taskId: 'C',
      seen: order.progress.notifications,
      report: { task: { type: 'cancel', providerTaskId: 'X' } },
    });

  it('ends with an error in either sequence, and takes the provider’s reason if that follows', () => {
    const reason = at(4, {
      task: { type: 'cancel', providerTaskId: 'X', state: 'terminatedWithError', reasons: [{ code: 'LATE' }] },
    });
    const updates = [at(2, says('assessingCancellation')), back(3)];
    for (const sequence of [updates, updates.toReversed()]) {
      const order = after(cancelled(working()), ...sequence);
      expect([shown(order).state, order.progress.tasks[0].state]).toEqual(['inProgress', 'terminatedWithError']);
      expect(after(order, reason).progress.tasks[0].reasons).toEqual([{ code: 'LATE' }]);
    }
  });

  it.each([undefined, Date.parse('2062-12-24')])(
    'goes on if the return to work is dated %s, since that may be an old event',
    (time) => {
      const order = after(cancelled(working()), at(2, says('assessingCancellation')), {
        ...back(1),
        at: time,
        receivedAt: NOW + 3000,
      } as OrderUpdate);
      expect(after(order, at(3, says('cancelled'))).progress.tasks[0].state).toBe('done');
      const read = { type: 'replied', report: (back(4) as any).report, seen: order.progress.notifications } as const;
      expect(after(order, read).progress.tasks[0].state).toBe('terminatedWithError');
    },
  );

  it('is not ours if it was assessed before ours left', () => {
    expect(shown(cancelled(after(working(), at(2, says('assessingCancellation')), back(3))), back(4)).state).toBe(
      'assessingCancellation',
    );
  });
});

it('follows an estimate that the provider changes without asking again', () => {
  const fields = [{ name: 'providerDetails.cost', value: '900.00' }];
  const asked = after(working(), at(2, asks({ ...estimate('900.00'), fields })));
  const [revised] = open(asked, at(3, { details: { cost: '950.00' } }));
  expect(revised).toMatchObject({ value: '950.00', fields: [{ value: '950.00' }] });
  expect(revised.id).not.toBe(open(asked)[0].id);
  expect(open(asked, at(1, { details: { cost: '800.00' } }))).toEqual(open(asked));
});

it('takes any pending that is dated after our answer for a new one', () => {
  const resumed = answered(after(working(), at(2, asks(visit('A')))), 'reschedule');
  expect(open(resumed, at(11, asks(visit('A', true), says('pending'))))).toHaveLength(1);
  expect([3, 11].map((n) => shown(resumed, at(n, says('pending'))).state)).toEqual(['inProgress', 'pending']);
});

it('does not explain an estimate by the code that an earlier visit left behind', () => {
  const lingering = at(3, asks(visit('OLD', true), says('pending', { reasons: [{ code: 'OLD' }] })));
  expect(shown(working(), lingering).stateReason).toEqual([{ code: 'OLD' }]);
  expect(shown(working(), at(2, asks(estimate('900.00'))), lingering).stateReason).toBeUndefined();
});

it('outlives an event that only repeats the state, and ends with a poll that shows work done since', () => {
  const inProgress = (state: any, more: Report = {}) => says('inProgress', { items: [{ id: '1', state }], ...more });
  const asked = after(confirmed(), at(1, inProgress('inProgress')), at(2, asks(request)));
  const step = (n: number) => ({ milestones: [{ name: 'built', date: new Date(minute(n)).toISOString() }] });
  expect(
    open(asked, at(3, { ...says('inProgress'), state: { state: 'inProgress', word: 'inProgress', isRepeated: true } })),
  ).toHaveLength(1);
  expect(open(polled(asked, inProgress('inProgress', step(1))))).toHaveLength(1);
  expect([
    open(polled(asked, inProgress('completed'))),
    open(polled(asked, inProgress('inProgress', step(3)))),
  ]).toEqual([[], []]);
});

it('tells a second visit that only a poll shows from the one that was answered', () => {
  const resumed = answered(after(working(), at(2, asks(visit('A', true)))), 'reschedule');
  const since = (n: number) => polled(resumed, asks({ ...visit('A', true), askedAt: minute(n) }, says('pending')));
  expect([open(since(2.1)).length, open(since(12)).length, open(polled(since(12), says('inProgress'))).length]).toEqual(
    [0, 1, 0],
  );
});

it('does not ask the CRM again when a question of release 0.3.0 is repeated with an instruction code', () => {
  const question = { kind: 'information' as const, answers: [], instruction: 'Ring them.' };
  const stored = after(confirmed(), at(1, says('pending', { questions: [question] })));
  const repeated = at(2, says('pending', { questions: [{ ...question, instructionCode: 'ring' }] }));
  expect(apply(stored, repeated, NOW)).toMatchObject({
    events: [],
    view: { requiredAction: [{ instructionCode: 'ring' }] },
  });
});
