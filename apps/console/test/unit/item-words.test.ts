import { describe, expect, it } from 'vitest';
import { attentionStatement } from '#attention';
import { orderAttention } from '#model';
import { decision } from '#orders';
import { ATTENTION_WORDS, attentionText } from '../../src/words/attention.js';
import { moment } from '../../src/words/dates.js';
import { decisionText } from '../../src/words/decisions.js';
import { problemText } from '../../src/words/notification-problems.js';
import { instructionText, reasonText } from '../../src/words/reasons.js';

// The items and decisions come from the gateway's own tables, so a param that is renamed on one side only fails here.

const AT = '2027-04-05T22:30:00.000Z';
const WHEN = moment(AT);
/** It holds all that the console words differently in the gateway's own sentences. */
const THEIRS = 'inProgress since 2027-04-01T08:00:00Z. Note: resolve it with "abandon"';
const trouble = { provider: 'fit', problem: 'it answered 500' };
const copies = { followedId: 'P1', otherId: 'P2' };
const lost = { reference: 'REF', placedAt: AT, providerOrderId: 'P9' };
const cancel = { taskKind: 'cancel' } as const;
const inform = { taskKind: 'addInformation' } as const;
const unknown = { ...trouble, orderId: 'REF', restored: true, keepsLooking: false };

const ITEMS: [any, string][] = [
  [
    orderAttention('outcomeUnknown', {
      ...unknown,
      sendProblem: 'it answered 504',
      sendQuote: THEIRS,
      refusalCodes: ['9'],
    }),
    `reached fit: it answered 500. The database was restored, and it may have left since the backup. When it was sent, it answered 504: "${THEIRS}". A repeat was refused (code 9), perhaps only because the first arrived. It will not be sent again by itself. Ask the provider whether it has an order with our reference REF.`,
  ],
  [
    orderAttention('outcomeUnknown', { ...unknown, ...inform, lookUpQuote: THEIRS }),
    `The added information may or may not have reached fit: it answered 500: "${THEIRS}".`,
  ],
  [
    orderAttention('replyNotApplied', { ...trouble, ...cancel }),
    'fit has the cancellation, but its reply could not be saved: it answered 500.',
  ],
  [
    orderAttention('sendingFails', { othersServed: true, problem: 'it answered 403', quote: THEIRS }),
    `serves others. The last try failed because it answered 403: "${THEIRS}". The gateway keeps trying, at growing intervals. Ask the provider why. To give up, cancel it, or choose “Give the order up”.`,
  ],
  [
    orderAttention('sendingFails', { ...cancel, othersServed: false, problem: 'it answered 403' }),
    'To give up, choose “Give the request up”.',
  ],
  [
    orderAttention('adjustmentFailed', trouble),
    'file of fit and restart. It then leaves at its next try, or at once if you choose “Send it again”.',
  ],
  [
    orderAttention('orderMissing', { ...cancel, quote: THEIRS }),
    `our cancellation as if it did not have the order: "${THEIRS}".`,
  ],
  [orderAttention('secondCopy', copies), 'If P1 is not, choose “Correct the link” and give P2.'],
  [
    orderAttention('wrongCopyFollowed', { ...copies, doubt: 'notFound' }),
    'as P2, but the gateway follows P1, which it cannot find.',
  ],
  [
    orderAttention('linkedToOtherOrder', { providerOrderId: 'P1', otherOrderId: 'OTHER' }),
    'that P1 is our order OTHER',
  ],
  [
    orderAttention('taskMisdirected', { ...inform, taskId: 'T', providerOrderId: 'P1' }),
    'Our added information T was sent for P1',
  ],
  [
    orderAttention('stateConflict', {
      state: 'partial',
      reported: 'inProgress',
      isLater: true,
      resolution: 'setState',
    }),
    'is partly completed, but the provider reports "inProgress" at a later time. Ask the provider which is true. Then choose “Record a final state”.',
  ],
  [
    orderAttention('orderSilent', { since: AT }),
    `since ${WHEN}. Ask it where the order stands. If it has ended, choose “Record a final state”.`,
  ],
  [orderAttention('pollLags', { since: AT }), `Since ${WHEN}, the provider’s system has shown an older state`],
  [orderAttention('finalReadFails', { ...trouble, quote: THEIRS }), `it answered 500: "${THEIRS}". Ask the provider.`],
  [orderAttention('rejectedAsDuplicate', { followedId: 'P1' }), 'rejected P1 because it already has this order'],
  [orderAttention('orderOverdue', { dueDate: '2027-04-06T12:00:00.000Z' }), 'was due on 6 Apr 2027'],
  [orderAttention('awaitedOrderEnded', { orderId: 'A', state: 'rejected' }), 'order A, which is now “Rejected”'],
  [
    orderAttention('orderCannotLeave', { cause: 'productBusy', problem: 'It is busy.', keepsTrying: true }),
    'It is busy. It leaves by itself',
  ],
  [orderAttention('nothingDone', { offerings: [] }), 'has cancelled or failed at all that it was for'],
  [orderAttention('partlyDone', { offerings: ['CPE', 'STB'] }), 'has cancelled or failed at CPE, STB.'],
  [
    orderAttention('adoptedDiffers', { providerOrderId: 'P1', differences: ['customer', 'offer'] }),
    'another customer and another offer',
  ],
  [
    orderAttention('taskAwaitsOrder', cancel),
    'Our cancellation has not been sent, because the provider has not confirmed the order.',
  ],
  [
    orderAttention('taskAwaitsTask', { ...inform, aheadKind: 'reschedule', aheadId: 'T' }),
    'because it waits for our new date.',
  ],
  [orderAttention('taskAwaitsProvider', cancel), 'Ask the provider to move on, or choose “Give the request up”.'],
  [orderAttention('taskUnanswered', inform), 'if it agreed, choose “Record the provider’s answer”.'],
  [orderAttention('cancellationUnfinished', cancel), 'if it agreed, choose “Record a final state”.'],
  [
    orderAttention('cancellationDropped', cancel),
    'without answering it. Ask the provider. If it refused, choose “Give the request up”',
  ],
  [
    orderAttention('questionWaiting', { questionKind: 'costEstimate', answers: ['accept', 'decline'], since: AT }),
    `(cost estimate) has had no answer since ${WHEN}. Choose “Accept” or “Decline”.`,
  ],
  [
    orderAttention('questionDue', { questionKind: 'information', answers: [], instruction: 'Ring them.', dueBy: AT }),
    `must be answered by ${WHEN}. Ring them.`,
  ],
  [
    orderAttention('questionExpired', { questionKind: 'providerChange', dueBy: AT }),
    `(customer is leaving) was not answered by ${WHEN}.`,
  ],
  [attentionStatement('providerRemoved', { provider: 'fit' }), 'fit has unfinished orders'],
  [
    attentionStatement('assumptionContradicted', {
      provider: 'fit',
      assumption: 'known-states',
      text: 'States are known.',
      remedy: 'Rename it.',
    }),
    'fit has contradicted the assumption “known-states”',
  ],
  [
    attentionStatement('providerClock', { provider: 'fit', hoursAhead: 2, statedAt: AT, receivedAt: AT }),
    `arrived on ${WHEN} says ${WHEN}.`,
  ],
  [attentionStatement('databaseRestored', { since: AT }), `may lack anything since ${WHEN}.`],
  [attentionStatement('databaseRestored', {}), 'may lack anything since the beginning.'],
  [
    attentionStatement('notifiedOrderLost', { ...trouble, ...lost }),
    `REF, from ${WHEN}, but the gateway has no such order. If a restore lost it, adopt it as P9`,
  ],
  [
    attentionStatement('lineMayHaveEnded', { provider: 'opl', productId: 'P1', reason: '1023' }),
    'Ask when line P1 ended. Then open it, and choose “It ended elsewhere”.',
  ],
  [
    attentionStatement('endedLineUnknown', { provider: 'opl', reference: 'L1' }),
    'opl has ended the line with the reference L1',
  ],
];

describe('an attention item', () => {
  it.each(ITEMS)('with the code $code is put in a clerk’s words', (item, words) => {
    const text = attentionText({ ...item, message: 'Not this.' });
    expect(text).toContain(words);
    expect(text.replace(THEIRS, '')).not.toMatch(/undefined|"(abandon|setState|link|resend)"|\d{4}-\d\d-\d\d/);
  });

  it('has a row above for each code that the console words', () => {
    const reworded = Object.entries(ATTENTION_WORDS).flatMap(([code, wording]) => (wording ? code : []));
    expect(new Set(ITEMS.map(([{ code }]) => code))).toEqual(new Set(reworded));
  });

  it.each([undefined, 'providerRemark', 'ofALaterRelease', 'toString'])(
    'with the code %s shows its message untouched',
    (code) => {
      expect(attentionText({ code, message: THEIRS } as any)).toBe(THEIRS);
    },
  );
});

describe('a decision in the history', () => {
  const actor = 'ann';
  it.each<[any, string, string?]>([
    [decision('absentOnce'), 'The provider does not list it. The gateway looks again shortly.'],
    [decision('provenAbsent'), 'The provider surely does not have it, so it is sent again.'],
    [decision('stillUnknown', { problem: THEIRS }), `Still unknown: ${THEIRS}.`],
    [
      decision('adopted', { actor, providerOrderId: 'P1' }),
      'The order was adopted as P1 by ann. The gateway does not send it.',
    ],
    [decision('linked', { actor, ...cancel }), 'The cancellation was found at the provider and linked by ann.'],
    [
      decision('relinked', { actor, providerOrderId: 'P2', previousId: 'P1' }),
      'The order was linked to P2 in place of P1 by ann.',
    ],
    [decision('unlinked', { actor, previousId: 'P1' }), 'The order was unlinked from P1 by ann.'],
    [decision('resent', { actor }), 'ann had the order sent again.'],
    [decision('abandoned', { actor: 'Ann Lee', note: THEIRS }), 'The order was abandoned by Ann Lee.', THEIRS],
    [decision('stateRecorded', { actor, state: 'completed' }), 'The order was recorded as completed by ann.'],
    [
      decision('stateRecorded', { actor, ...inform, state: 'terminatedWithError' }),
      'The added information was recorded as refused by ann.',
    ],
    [decision('noteLeft', { actor, note: THEIRS }), 'ann left a note.', THEIRS],
    [
      decision('inboxItemDismissed', { actor, itemKind: 'late', note: 'Told her' }),
      'ann took the delay out of the inbox.',
      'Told her',
    ],
    [
      orderAttention('orderOverdue', { dueDate: AT }),
      'The order was due on 6 Apr 2027 and is not complete. Ask the provider for a new date.',
    ],
    [{ summary: `ann left a note. Note: ${THEIRS}` }, `ann left a note. Note: ${THEIRS}`],
  ])('with the code $code is worded apart from its note', ({ code, params, summary }, text, note = undefined) => {
    expect(decisionText({ code, params, text: summary } as any, 'Europe/Berlin')).toEqual({ text, note });
  });
});

it.each([
  ['futureEventTime', { statedAt: AT }, `Its event time, ${WHEN}, is in the future`],
  ['lostOrder', lost, `a reference of ours, REF, from ${WHEN}`],
  ['unknownState', undefined, THEIRS],
  [undefined, undefined, THEIRS],
])('words a notification’s problem with the code %s', (problemCode, problemParams, words) => {
  expect(problemText({ problem: THEIRS, problemCode, problemParams } as any)).toContain(words);
});

it.each<[string, any[], string | undefined]>([
  ['a provider’s words as they are', [{ code: '0042', text: THEIRS }], `${THEIRS} (code 0042).`],
  ['a code alone', [{ code: '7' }], 'Code 7.'],
  ['nothing for no reason', [undefined, {}], undefined],
  ['no code of the gateway’s own', [{ code: 'abandoned', text: 'An operator gave it up.' }], 'An operator gave it up.'],
  [
    'a state by its label',
    [{ code: 'questionGone', params: { state: 'inProgress' } }],
    'OPL no longer waits for this: the order is now “In progress”.',
  ],
  [
    'no attribute’s name',
    [{ code: 'questionChanged' }],
    'OPL now asks something else. Read its new question, and answer that.',
  ],
  [
    'once what a provider gives twice',
    [
      { code: '23', text: 'A field is missing.' },
      { code: '23', text: 'A field is missing.' },
    ],
    'A field is missing (code 23).',
  ],
  [
    'once a quote that an error and its detail share',
    [
      { code: '23', text: 'Missing. OPL says: Błąd; Brak pola' },
      { code: '23', text: 'Missing. OPL says: Brak pola', params: { quote: 'Brak pola' } },
    ],
    'Missing. OPL says: Błąd; Brak pola (code 23).',
  ],
])('gives as a reason %s', (_, reasons, text) => {
  expect(reasonText(reasons)).toBe(text);
});

it.each([
  ['bookVisitWithOrange', 'The answer cannot be given here.'],
  ['contactOrange', 'The answer cannot be given here, so'],
  ['contactProvider', THEIRS],
  [undefined, THEIRS],
])('words a question’s instruction with the code %s', (instructionCode, words) => {
  expect(instructionText({ instructionCode, instruction: THEIRS })).toContain(words);
});
