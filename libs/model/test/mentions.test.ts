import { expect, it } from 'vitest';
import { identifiersOf, isSameCustomer, mentions, termSets, termsOfText } from '#model';

const anna = {
  ids: ['ORDER-77'],
  partyIds: ['CUST-1042', '4711'],
  names: ['Anna Półna'],
  emails: ['anna@example.org'],
  phones: ['+48601234567'],
};
const json = JSON.stringify;

it.each([
  [json({ name: 'ANNA POLNA' }), true],
  [json({ name: 'Półna Anna' }), true],
  [json({ familyName: 'Polna', role: 'customer', givenName: 'Anna' }), true],
  ['<firstName>Anna</firstName><lastName>Polna</lastName>', true],
  ['{"familyName": "P\\u00f3\\u0142na", "givenName": "Anna", "cut', true],
  [json({ text: 'Dzwoniła pani\nAnna Polna w sprawie terminu' }), true],
  [json({ text: 'Klient: Polna, Anna.' }), true],
  [json({ id: 'CUST-1042' }), true],
  [json({ href: '/orders/ORDER-77' }), true],
  [json({ role: 'customer', id: '4711' }), true],
  [json({ number: '+48 601 234 567' }), true],
  [json({ to: 'mailto:Anna@Example.org.' }), true],
  [json({ text: 'tel. (601) 234-567 8 rano' }), true],
  [json({ number: '0048601234567' }), true],

  [json({ name: 'Anna Nowak', text: 'ul. Polna 5' }), false],
  [json({ givenName: 'Anna', familyName: 'Nowak', streetName: 'Polna' }), false],
  [
    json([
      { givenName: 'Jan', familyName: 'Polna' },
      { givenName: 'Anna', familyName: 'Nowak' },
    ]),
    false,
  ],
  [json({ text: 'Nowak Anna, Polna 5' }), false],
  [json({ text: 'ul. Polna, Anna Nowak' }), false],
  [json({ name: 'Joanna Polna' }), false],
  [json({ name: 'Anna Polna-Nowak' }), false],
  [json({ name: 'Anna-Polna Nowak' }), false],
  [json({ text: 'ul. Anna Polna 4' }), false],
  [json({ streetName: 'Anna Polna' }), false],
  [json({ id: 'CUST-1042-2' }), false],
  [json({ id: 'B-ORDER-77' }), false],
  [json([{ role: 'customer' }, { id: '4711', postcode: '4711' }]), false],
  [json({ number: '+33601234567' }), false],
  [json({ id: 'CUST-10421' }), false],
  [json({ email: 'joanna@example.org' }), false],
  [json({ email: 'anna@example.org.uk' }), false],
  [json({ serial: '6012345678' }), false],
])('%s mentions the customer: %s', (text, expected) => {
  const terms = termsOfText(text);
  const isFound = termSets(anna).some((set) => set.every((term) => terms.includes(term)));
  expect([mentions(text, anna), isFound || !expected]).toEqual([expected, true]);
});

it('takes a name of one word only from an attribute for names', () => {
  const polna = { ids: [], partyIds: [], names: ['Polna'], emails: [], phones: [] };
  expect([json({ familyName: 'Polna' }), json({ text: 'ul. Polna 5' })].map((text) => mentions(text, polna))).toEqual([
    true,
    false,
  ]);
});

it('knows a name that is written without its umlauts', () => {
  expect(mentions('Herr Juergen Mueller', identifiersOf([{ name: 'Jürgen Müller' }]))).toBe(true);
});

it.each([
  [{ id: 'C-1', name: 'Somebody Else' }, true],
  [{ name: 'MUSTER Maria' }, true],
  [{ name: 'Maria Verheiratet', phone: '+493411234567' }, true],
  [{ id: 'C-2', name: 'Maria Muster' }, false],
  [{ name: 'Tochter Muster', phone: '+493411234567' }, false],
])('%j is the same customer: %s', (party, expected) => {
  expect(isSameCustomer(party, [{ id: 'C-1', name: 'Maria Muster', phone: '+493411234567' }])).toBe(expected);
});
