import { describe, expect, it } from 'vitest';
import { readProgress, SUBMISSIONS, type OrderUpdate } from '#model';
import { after, at, claimed, confirmed, NOW, queued, says, task } from './orders.js';

const LATER = NOW + 60_000;
const failure = { count: 1, since: NOW, lastAt: NOW, passedOver: 0, blame: 'unclear', problem: 'it timed out' };
const refusal = { reasons: [{ code: '409' }] };

const STEPS = {
  claimed: { until: LATER },
  notTaken: { retryAt: LATER },
  outcomeUnknown: { lookAt: LATER },
  stillUnknown: { lookAt: LATER },
  resend: {},
  retryNow: {},
  refused: { reasons: [] },
  abandoned: {},
};
const step = (type: string, attempt: number, more = {}): any => ({ type, attempt, ...STEPS[type], ...more });

const HISTORIES: Record<string, (about?: object) => OrderUpdate[]> = {
  queued: () => [],
  sending: (about) => [step('claimed', 0, about)],
  unknown: (about) => [step('claimed', 0, about), step('outcomeUnknown', 1, about)],
  confirmed: (about) => [step('claimed', 0, about), { type: 'replied', seen: 0, report: {}, ...about }],
  refused: (about) => [step('claimed', 0, about), step('refused', 1, about)],
  withdrawn: (about) => [step('abandoned', 0, about)],
};

/** Where each step leads. Every step that is not listed must change nothing. */
const LEADS_TO = {
  queued: { claimed: 'sending', retryNow: 'queued', refused: 'withdrawn', abandoned: 'withdrawn' },
  sending: { notTaken: 'queued', outcomeUnknown: 'unknown', refused: 'refused', abandoned: 'unknown' },
  unknown: { stillUnknown: 'unknown', resend: 'queued', notTaken: 'queued', refused: 'refused', abandoned: 'unknown' },
  confirmed: { abandoned: 'confirmed' },
  refused: {},
  withdrawn: {},
};

describe.each([
  ['an order', queued, {}, (order) => order.progress.sending],
  ['a task', () => after(confirmed(), task('T', 'amend')), { taskId: 'T' }, (order) => order.progress.tasks[0].sending],
])('the sending of %s', (_, start, about, sendingOf) => {
  it.each(SUBMISSIONS)('takes only the steps that are possible when it is %s', (status) => {
    const order = after(start(), ...HISTORIES[status](about));
    const { attempts } = sendingOf(order);
    expect(sendingOf(order).status).toBe(status);
    for (const type of Object.keys(STEPS)) {
      const next = after(order, step(type, attempts, about));
      if (LEADS_TO[status][type]) expect(sendingOf(next).status, type).toBe(LEADS_TO[status][type]);
      else expect(next, type).toEqual(order);
      if (type !== 'claimed') expect(after(order, step(type, attempts - 1, about)), `outdated ${type}`).toEqual(order);
    }
  });
});

const lost = [claimed, step('outcomeUnknown', 1)];
const resent = [...lost, step('resend', 1), claimed];

it.each([
  ['an attempt was not taken', [claimed, step('notTaken', 1)], { uncertain: false, repeated: false }],
  ['a harmless request may have arrived', [claimed, step('notTaken', 1, { uncertain: true })], { uncertain: true }],
  ['a lost attempt proved absent', [...lost, step('resend', 1)], { uncertain: true, repeated: false }],
  ['the repeat was not taken', [...resent, step('notTaken', 2)], { uncertain: true, repeated: true }],
  ['the repeat was lost too', [...resent, step('outcomeUnknown', 2)], { status: 'unknown', repeated: true }],
  ['the repeat was confirmed', [...resent, at(1, says('acknowledged'))], { status: 'confirmed', repeated: true }],
])('remembers what may be at the provider after %s', (_, history, wanted) => {
  expect(after(queued(), ...history).progress.sending).toMatchObject(wanted);
});

it.each([
  ['the provider has said that it has the order', step('stillUnknown', 1, { taken: true })],
  ['a restore may have erased a later attempt', { type: 'restored' }],
])('does not send again on a late worker’s word once %s', (_, update) => {
  const order = after(queued(), ...lost, update);
  expect(after(order, step('notTaken', 1))).toEqual(order);
});

const NOTHING_KNOWN = { uncertain: true, repeated: false, taken: false, restored: false, looks: 0 };
const looked = { dueAt: LATER, looks: 2, absentAt: NOW, failure, lookFailure: failure, refusal };

it.each([
  ['queued', {}, { uncertain: false, repeated: false }],
  ['queued', { dueAt: LATER, failure }, { dueAt: LATER, failure, uncertain: false, repeated: false }],
  ['queued', { uncertain: true, looks: 2, refusal }, { uncertain: true, repeated: false }],
  ['queued', { uncertain: true, repeated: true }, { uncertain: true, repeated: true }],
  ['sending', { dueAt: LATER }, { dueAt: LATER, repeated: false }],
  ['sending', { dueAt: LATER, uncertain: true, repeated: true, failure }, { dueAt: LATER, repeated: true, failure }],
  ['unknown', {}, NOTHING_KNOWN],
  ['unknown', { uncertain: true, ...looked }, { ...NOTHING_KNOWN, ...looked }],
  [
    'unknown',
    { repeated: true, taken: true, restored: true },
    { ...NOTHING_KNOWN, repeated: true, taken: true, restored: true },
  ],
  ['confirmed', {}, { repeated: false }],
  ['confirmed', { repeated: true }, { repeated: true }],
  ['refused', { uncertain: true, looks: 2, refusal }, {}],
  ['withdrawn', { failure }, {}],
])('reads %s with %j as releases up to 0.3.0 stored it', (status, stored, wanted) => {
  const sending = { status, attempts: 1, ...stored };
  const read = readProgress({ ...queued().progress, sending, tasks: [{ sending }] } as any);
  expect(read.sending).toEqual({ status, attempts: 1, ...wanted });
  expect(read.tasks[0].sending).toEqual(read.sending);
  expect(readProgress(read)).toEqual(read);
});
