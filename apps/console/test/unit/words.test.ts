import { expect, it } from 'vitest';
import { withoutRepeats } from '../../src/features/order/history-words.js';
import { readDay } from '../../src/words/dates.js';
import { valueText } from '../../src/words/labels.js';

it.each(['6.4.2027', '6.4.27', '06/04/2027', ' 2027-04-06 ', '6 Apr 2027', '6 april 2027', '6. 4. 2027'])(
  'reads %j as 6 April',
  (typed) => {
    expect(readDay(typed)).toBe('2027-04-06');
  },
);

it.each(['', '31.02.2027', '4/13/2027', '06-04-27', '6.4', 'soon', '6.4.2027.1'])('reads no date in %j', (typed) => {
  expect(readDay(typed)).toBeNull();
});

it('shows any value without JSON', () => {
  const value = { approval: false, responseReason: [{ code: 'KVE' }], since: '2027-04-05T22:30:00.000Z', '@type': 'X' };
  expect(valueText(value, 'Europe/Berlin')).toBe('Approval: No, Response reason: Code: KVE, Since: 6 Apr 2027');
});

it('counts the tries of an order that does not get through, and keeps what people did', () => {
  const [tried, noted] = [
    { text: 'Sent again', entry: { type: 'decision' } },
    { text: 'A note', entry: { type: 'decision', actor: 'ann' } },
  ];
  const lines = withoutRepeats([tried, noted, tried, tried] as any[]);
  expect(lines.map(({ text, times }) => `${text} ${times}`)).toEqual(['Sent again 3', 'A note 1']);
});
