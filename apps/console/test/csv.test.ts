import { expect, it } from 'vitest';
import { toCsv } from '../src/csv.js';

it.each(['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '\tx', '\rx'])('keeps %j from becoming a formula', (text) => {
  expect(toCsv([[text]])).toBe(`"'${text}"\r\n`);
});

it('keeps quotes, commas and line breaks inside their cell', () => {
  expect(toCsv([['a "b",\nc', undefined]])).toBe('"a ""b"",\nc",""\r\n');
});
