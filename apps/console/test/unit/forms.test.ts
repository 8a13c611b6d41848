import { expect, it } from 'vitest';
import { placeFindings } from '../../src/forms/faults.js';
import { bodyOf, gapsIn, keyOf } from '../../src/forms/values.js';

const party = (role: string, name: string, more = {}): any => ({
  path: ['relatedParty', { role }, name],
  label: name,
  ...more,
});
const [name, phone, donor] = [
  party('customer', 'name'),
  party('customer', 'phone'),
  party('donor', 'id', { required: true }),
];
const day: any = { path: ['date'], type: 'date' };
const slot: any = { path: ['slot'], type: 'slot' };
const entered = (...pairs: [any, any][]) => Object.fromEntries(pairs.map(([field, value]) => [keyOf(field), value]));

it('makes a list’s entry only for a value, and removes it with its last', () => {
  const fields = [name, phone, donor];
  expect(bodyOf({ body: {}, fields }, entered([name, ' '], [donor, '77']))).toEqual({
    relatedParty: [{ role: 'donor', id: '77' }],
  });
  const body = { id: 1, relatedParty: [{ role: 'customer', name: 'Ann' }] };
  expect(bodyOf({ body, fields }, entered([name, '']))).toEqual({ id: 1 });
  expect(body.relatedParty).toHaveLength(1);
});

it('keeps what the form does not show, and what was not touched', () => {
  const body = { date: '2027-04-06T07:15:00Z', relatedParty: [{ role: 'customer', title: 'Dr.', name: 'Ann' }] };
  expect(bodyOf({ body, fields: [name, day] }, entered([name, 'Anna']))).toEqual({
    ...body,
    relatedParty: [{ role: 'customer', title: 'Dr.', name: 'Anna' }],
  });
});

it('moves a slot with its day, keeping the provider’s local times', () => {
  const body = {
    date: '2027-03-20T11:00:00Z',
    slot: { startDateTime: '2027-03-20T07:00:00Z', endDateTime: '2027-03-20T11:00:00Z' },
  };
  expect(bodyOf({ body, fields: [day, slot], timeZone: 'Europe/Berlin' }, entered([day, '2027-04-06']))).toEqual({
    date: '2027-04-06',
    slot: { startDateTime: '2027-04-06T08:00:00+02:00', endDateTime: '2027-04-06T12:00:00+02:00' },
  });
});

it.each([
  ['2027-04-06', '08:00', '', 'both'],
  ['2027-04-06', '12:00', '08:00', 'after the start'],
  ['', '08:00', '12:00', 'day'],
])('refuses the slot %j %j to %j', (date, from, to, fault) => {
  expect(
    gapsIn({ body: {}, fields: [day, slot] }, entered([day, date], [slot, { from, to }])).get(keyOf(slot)),
  ).toContain(fault);
});

it('puts a fault at its field wherever the entry stands, and loses none', () => {
  const body = { relatedParty: [{ role: 'other' }, { role: 'customer', name: 'Ann' }] };
  const findings = [
    { path: '/relatedParty/1/phone', message: 'No number.' },
    { path: '/relatedParty', message: 'No donor.' },
    { path: '/relatedParty/1', message: 'About the whole party.' },
    { path: '/elsewhere', message: 'About no field.' },
  ];
  expect(placeFindings(findings, [name, phone, donor], body)).toEqual({
    byField: new Map([
      [keyOf(phone), [{ text: 'No number.' }]],
      [keyOf(donor), [{ text: 'No donor.' }]],
    ]),
    others: [{ text: 'About the whole party.' }, { text: 'About no field.' }],
  });
});
