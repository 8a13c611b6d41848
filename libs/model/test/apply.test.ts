import { describe, expect, it } from 'vitest';
import { apply, nextCommand, worstOf, type Order, type OrderUpdate, type Question } from '#model';
import { after, at, claimed, confirmed, minute, NOW, queued, says, shown, task } from './orders.js';

const concerns = (order: Order) => order.progress.concerns.map(({ kind }) => kind);
const estimate: Question = { kind: 'costEstimate', value: '900.00', answers: ['accept', 'decline'] };
const sent = (taskId: string): OrderUpdate => ({ ...claimed, taskId }) as OrderUpdate;

describe('notifications', () => {
  it('let a late one fill gaps and add milestones without moving the order back', () => {
    const late = says('acknowledged', {
      dates: { expectedCompletionDate: '2027-04-01T10:00:00.000Z' },
      milestones: [{ name: 'checked' }],
    });
    expect(shown(confirmed(), at(2, says('inProgress')), at(1, late))).toMatchObject({
      state: 'inProgress',
      expectedCompletionDate: '2027-04-01T10:00:00.000Z',
      milestone: [{ name: 'checked' }],
    });
  });

  it('take the state further along when two have the same time', () => {
    expect(shown(confirmed(), at(1, says('inProgress')), at(1, says('acknowledged'))).state).toBe('inProgress');
  });

  it('cause no event when repeated', () => {
    const update = at(1, says('inProgress', { items: [{ id: '1', productId: 'X' }] }));
    expect(apply(after(confirmed(), update), update, NOW).events).toEqual([]);
  });

  it('apply a final state whatever its age, and call a person if a later notification says otherwise', () => {
    for (const updates of [
      [at(1, says('rejected')), at(2, says('inProgress'))],
      [at(2, says('inProgress')), at(1, says('rejected'))],
    ]) {
      const order = after(confirmed(), ...updates);
      expect([shown(order).state, concerns(order)]).toEqual(['rejected', ['stateConflict']]);
    }
  });

  it('never leave a final state for another', () => {
    const order = after(confirmed(), at(1, says('completed')), at(2, says('cancelled')));
    expect([shown(order).state, concerns(order)]).toEqual(['completed', ['stateConflict']]);
  });

  it('complete an order with one item cancelled, and show an item that the provider added', () => {
    const items = [
      { id: '2', state: 'cancelled' as const },
      { id: '7', item: { action: 'add' as const, productOffering: { id: 'ONT' } } },
    ];
    const { state, productOrderItem } = shown(
      confirmed(),
      at(1, says('inProgress', { items })),
      at(2, says('completed')),
    );
    expect(state).toBe('completed');
    expect(productOrderItem.map((item) => `${item.id} ${item.state}`)).toEqual([
      'line completed',
      'router cancelled',
      '7 completed',
    ]);
  });

  it('flag a second provider order with our reference, until the provider throws it out', () => {
    const twice = after(confirmed(), at(1, says('completed', { providerOrderId: 'P2' })));
    expect([shown(twice).state, concerns(twice)]).toEqual(['acknowledged', ['duplicateOrder']]);
    expect(concerns(after(twice, at(2, says('cancelled', { providerOrderId: 'P2' }))))).toEqual([]);
  });
});

describe('a reply or a poll', () => {
  it('does not count when a notification overtook it, unless it is final', () => {
    const overtaken = after(queued(), claimed, at(1, says('inProgress')));
    expect(shown(overtaken, { type: 'replied', seen: 0, report: says('acknowledged') }).state).toBe('inProgress');
    expect(shown(overtaken, { type: 'replied', seen: 0, report: says('failed') }).state).toBe('failed');
  });

  it('is not undone by an acknowledgement that was delayed past it', () => {
    const polled = after(confirmed(), { type: 'replied', seen: 0, report: says('inProgress') });
    expect(shown(polled, at(1, says('acknowledged'))).state).toBe('inProgress');
  });
});

describe('a question', () => {
  const asked = after(confirmed(), at(2, { providerOrderId: 'P1', questions: [estimate] }));
  const answer: OrderUpdate = {
    type: 'replied',
    seen: 1,
    decisive: true,
    taskId: 'T',
    report: says('inProgress', { task: { type: 'change', state: 'done' } }),
  };

  it('puts the order in pending by itself', () => {
    expect(shown(asked)).toMatchObject({ state: 'pending', requiredAction: [estimate] });
  });

  it('stays answered when its `pending` comes late, and only a later question reopens it', () => {
    const answered = after(asked, task('T', 'accept'), sent('T'), answer, at(3, says('pending')));
    expect(shown(answered)).toMatchObject({ state: 'inProgress', requiredAction: [] });
    expect(shown(answered, at(4, { questions: [{ ...estimate, value: '950.00' }] }))).toMatchObject({
      state: 'pending',
      requiredAction: [{ value: '950.00' }],
    });
  });

  it('stays open when it overtakes the reply to the answer before it', () => {
    const next = at(3, says('pending', { questions: [{ kind: 'appointment', answers: ['reschedule'] }] }));
    expect(shown(asked, task('T', 'accept'), sent('T'), next, answer)).toMatchObject({
      state: 'pending',
      requiredAction: [{ kind: 'appointment' }],
    });
  });

  it('is asked again when the answer is refused', () => {
    const answering = after(asked, task('T', 'accept'), sent('T'));
    expect(shown(answering).requiredAction).toEqual([]);
    expect(shown(answering, { type: 'refused', taskId: 'T', attempt: 1, reasons: [] }).requiredAction).toHaveLength(1);
  });
});

describe('a cancellation', () => {
  const cancelling = after(confirmed(), at(1, says('inProgress')), task('C', 'cancel'), sent('C'));

  it('withdraws an order that has not left', () => {
    const order = after(queued(), task('C', 'cancel'));
    expect(shown(order)).toMatchObject({ state: 'cancelled', providerOrder: { submission: 'withdrawn' } });
    expect(order.progress.tasks[0].state).toBe('done');
  });

  it('waits for an order that is on its way, and withdraws it if it was not taken', () => {
    const waiting = after(queued(), claimed, task('C', 'cancel'));
    expect(shown(waiting).state).toBe('assessingCancellation');
    expect(shown(waiting, { type: 'notTaken', attempt: 1, retryAt: NOW }).state).toBe('cancelled');
  });

  it('returns the order to where it was when refused', () => {
    const refusal = at(3, { task: { type: 'cancel', providerTaskId: '9', state: 'terminatedWithError' } });
    expect(shown(cancelling, at(2, says('assessingCancellation')), refusal).state).toBe('inProgress');
  });

  it('loses to a completion, even if the provider had granted it', () => {
    const order = after(cancelling, at(2, { task: { type: 'cancel', state: 'done' } }), at(3, says('completed')));
    expect([shown(order).state, order.progress.tasks[0].state]).toEqual(['completed', 'terminatedWithError']);
  });
});

describe('an unknown outcome', () => {
  const policy = { pollMs: 1000, looksUpOrders: false, looksUpTasks: false, mustWait: () => false };
  const unknown = after(queued(), claimed, { type: 'outcomeUnknown', attempt: 1, lookAt: NOW + 5 });

  it('cannot be claimed again', () => {
    expect(after(unknown, claimed)).toEqual(unknown);
    expect(nextCommand(unknown, policy)).toEqual({ kind: 'escalate', dueAt: NOW + 5 });
  });

  it('is not sent again on a proof of absence that is older than the last attempt', () => {
    const again = after(unknown, { type: 'resend', attempt: 1 }, claimed, {
      type: 'outcomeUnknown',
      attempt: 2,
      lookAt: NOW,
    });
    expect(after(again, { type: 'resend', attempt: 1 })).toEqual(again);
  });

  it('is unknown again when the repeat is rejected as a duplicate, and then adopts the first copy', () => {
    const repeated = after(unknown, { type: 'resend', attempt: 1 }, claimed, {
      type: 'replied',
      seen: 0,
      report: says('acknowledged', { providerOrderId: 'P2' }),
    });
    const order = after(
      repeated,
      at(1, says('rejected', { providerOrderId: 'P2', maybeDuplicate: true, reasons: [{ code: '1009' }] })),
    );
    expect(shown(order)).toMatchObject({ state: 'acknowledged', providerOrder: { submission: 'unknown' } });
    expect(shown(order, at(2, says('inProgress'))).providerOrder).toEqual({
      id: 'P1',
      state: 'inProgress',
      submission: 'confirmed',
    });
  });

  it('believes the same rejection of an order that was sent only once', () => {
    expect(shown(unknown, at(1, says('rejected', { maybeDuplicate: true, reasons: [{ code: '1001' }] }))).state).toBe(
      'rejected',
    );
  });

  it('calls a person when an abandoned order turns out to be alive', () => {
    expect(concerns(after(unknown, { type: 'abandoned', attempt: 1 }, at(1, says('inProgress'))))).toEqual([
      'stateConflict',
    ]);
  });
});

it('dates a completion by the provider’s clock', () => {
  expect(shown(confirmed(), at(5, says('completed'))).completionDate).toBe(new Date(minute(5)).toISOString());
});

it('shows the worst state of an item that became many, leaving out cancelled parts', () => {
  expect([worstOf(['completed', 'held']), worstOf(['completed', 'cancelled']), worstOf(['cancelled'])]).toEqual([
    'held',
    'completed',
    'cancelled',
  ]);
});

it('sends a cancellation again after a link is corrected, and says that the first went to another order', () => {
  const taken: OrderUpdate = { type: 'replied', taskId: 'C', seen: 0, report: {} };
  const cancelled = after(confirmed(), task('C', 'cancel'), sent('C'), taken, at(1, says('cancelled')));
  const order = after(cancelled, { type: 'linked', providerOrderId: 'P2' });
  expect([shown(order).state, concerns(order)]).toEqual(['assessingCancellation', ['wrongLink']]);
  expect(order.progress.tasks).toMatchObject([{ state: 'acknowledged', sending: { status: 'queued' } }]);
});

it('believes a bare rejection of a repeated order that the provider has worked on', () => {
  const again = [
    { type: 'outcomeUnknown', attempt: 1, lookAt: NOW },
    { type: 'resend', attempt: 1 },
    claimed,
  ] as OrderUpdate[];
  expect(shown(queued(), claimed, ...again, at(1, says('inProgress')), at(2, says('rejected')))).toMatchObject({
    state: 'rejected',
    providerOrder: { id: 'P1' },
  });
});
