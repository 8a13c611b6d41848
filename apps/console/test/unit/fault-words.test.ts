import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Refusal } from '../../src/api/client.js';
import { problemText } from '../../src/components/states.js';
import { placeFindings, warningsOf } from '../../src/forms/faults.js';
import { faultSentence, WORDED_VARIANTS } from '../../src/words/fault-words.js';
import { reasonText } from '../../src/words/reasons.js';

const ORDER = '01MH3V6Q8ZC4T1K7W2N9XR5BDE';
const worded = (code: string, params?: any, options?: any) =>
  faultSentence({ code, params, message: 'The gateway’s own words.' }, options).text;

it.each<[string, object | undefined, string]>([
  [
    'invalidPhone',
    { country: 'PL' },
    'This is not a phone number of this country. Start any other with + and its country’s code.',
  ],
  ['pastDate', { date: '2027-04-06' }, '6 Apr 2027 is in the past.'],
  ['startsAfterDue', { dueDate: '2027-04-06' }, 'This is after 6 Apr 2027, when the order is due.'],
  ['pastTimeSlot', { date: '2027-04-06' }, 'This time slot, on 6 Apr 2027, has begun or is over.'],
  [
    'timeSlotOnOtherDay',
    { date: '2027-04-06', dueDate: '2027-05-01' },
    'This time slot is on 6 Apr 2027, but the order is due on 1 May 2027.',
  ],
  ['required', { variant: 'absent', attribute: 'familyName' }, 'Family name must be filled in.'],
  [
    'required',
    { variant: 'offerNeeds', offerId: 'homeFibre', attribute: 'requestedTimeSlot' },
    'With this provider, homeFibre needs its time slot.',
  ],
  ['required', { variant: 'needsAddress', providerName: 'OPL' }, 'OPL needs the installation address.'],
  ['PLA_0001_A', { variant: 'needsAddress', providerName: 'United Way' }, 'United Way needs the installation address.'],
  [
    'required',
    { variant: 'needsName', providerName: 'FIT', role: 'orderContact' },
    'FIT needs the name of the order contact.',
  ],
  [
    'required',
    { variant: 'needsAppointmentLink', providerName: 'United Way' },
    'United Way needs the appointment’s link.',
  ],
  ['required', { variant: 'needsNoteOrDocument', providerName: 'OPL' }, 'OPL needs a note or a document.'],
  [
    'notSent',
    { variant: 'otherContact', providerName: 'FIT', allowed: ['customer', 'installationContact'] },
    'FIT takes only these contacts: customer, contact on site.',
  ],
  [
    'unknownOffer',
    { variant: 'mistypedOffer', value: 'inProgres', suggestion: 'inProgress' },
    'There is no offer "inProgres". Did you mean "inProgress"?',
  ],
  [
    'providerIdTaken',
    { variant: 'unlinkFirst', orderId: ORDER },
    `That number belongs to order ${ORDER}. If that is wrong, remove that order’s link first.`,
  ],
  [
    'notFinished',
    { variant: 'orderOpen', state: 'inProgress' },
    'Only a finished order can be deleted, and this one is “In progress”.',
  ],
  [
    'wrongMoment',
    { variant: 'notPending', state: 'inProgress' },
    'The provider takes information only while the order is “Waiting”, and it is “In progress”.',
  ],
  [
    'wrongMoment',
    { variant: 'otherAnswer', kind: 'addInformation', allowed: ['accept', 'decline'] },
    'The provider’s question is not answered with “Send information”. Choose “Accept” or “Decline”.',
  ],
  [
    'orderHasLeft',
    { variant: 'editByTask', kind: 'reschedule' },
    'The order has left, so this cannot be corrected here. Choose “Reschedule” on the order.',
  ],
  [
    'ruleWaived',
    { rule: 'required', variant: 'needsAddress', providerName: 'OPL' },
    'OPL needs the installation address. It is sent regardless.',
  ],
])('words %s %j', (code, params, text) => {
  expect(worded(code, params)).toBe(text);
});

it.each<[string, object]>([
  ['a code with no wording', { code: 'tooLong', params: { limit: 50 } }],
  ['a variant with no wording', { code: 'pastDate', params: { variant: 'ofALaterRelease' } }],
  ['a waived rule with no wording', { code: 'ruleWaived', params: { rule: 'tooLong' } }],
  ['a provider’s code that every object has', { code: 'constructor' }],
  ['a warning that was stored with no code', {}],
])('shows the message untouched for %s', (_, finding) => {
  const message = 'The externalId "inProgress" of 2027-04-06 has no href.';
  expect(faultSentence({ ...finding, message }).text).toBe(message);
});

it('leaves a suggested inProgress as it must be typed', () => {
  const message = '"inProgres" is not known. Did you mean "inProgress"? There are: inProgress, pendingCancellation.';
  const params = { value: 'inProgres', suggestion: 'inProgress', allowed: ['inProgress', 'pendingCancellation'] };
  const fault = { path: '/query', code: 'invalidQuery', params, message };
  const field: any = { path: ['query'] };
  expect([...placeFindings([fault], [field], {}).byField.values()]).toEqual([[{ text: message }]]);
  expect(problemText(new Refusal('Not valid.', 400, 'invalidInput', [fault]))).toBe(message);
});

it('words an error that has no details from its own code and params', () => {
  const error = Refusal.of({ code: 'wrongMoment', params: { variant: 'beingCancelled' }, message: 'No.', details: [] });
  expect(problemText(error)).toBe('A cancellation of this order is still under way.');
});

it('words why a queued task was not sent as it words the refusal of a new one', () => {
  const reason = { code: 'wrongMoment', text: 'OPL has no open question that addInformation would answer.' };
  expect(reasonText([{ ...reason, params: { variant: 'noQuestion', kind: 'addInformation' } }])).toBe(
    'The provider has no open question that “Send information” would answer.',
  );
  expect(reasonText([reason])).toBe(reason.text);
});

describe('a warning', () => {
  const similar = {
    path: '/externalId',
    code: 'similarOrder',
    params: { variant: 'sameExternalId', orderId: ORDER },
    message: '',
  };
  const field: any = { path: ['externalId'], label: 'Reference', isKeptOnly: true };

  it('of a like order names it, and calls it open only while the new one is being entered', () => {
    expect(warningsOf([similar], [field], {})).toEqual([
      {
        text: `Reference: Order ${ORDER} has the same CRM reference, and is still open. If one is a mistake, cancel it.`,
        orderId: ORDER,
      },
    ]);
    expect(faultSentence(similar, { isStored: true }).text).toContain('was still open when this came');
  });

  it('that a value is not sent is left out only where its field says so, whatever its message', () => {
    const notSent = { path: '/externalId', code: 'notSent', message: 'Any words.' };
    expect(warningsOf([notSent], [field], {})).toEqual([]);
    expect(warningsOf([notSent], [{ ...field, isKeptOnly: false }], {})).toEqual([{ text: 'Reference: Any words.' }]);
  });
});

it('words no variant that the gateway never gives', () => {
  const libs = join(import.meta.dirname, '../../../../libs');
  const source = readdirSync(libs, { recursive: true, encoding: 'utf8' })
    .filter((file) => /^[^/]+\/src\/.*\.ts$/.test(file))
    .map((file) => readFileSync(join(libs, file), 'utf8'))
    .join();
  expect(WORDED_VARIANTS.filter((variant) => !source.includes(`'${variant}'`))).toEqual([]);
});
