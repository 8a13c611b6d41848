import { expect, it } from 'vitest';
import { stateTable, unmappedIn } from '#adapter';

const KNOWN = { paths: ['id', 'item.id', 'item.product.value'] };

it('finds each unknown attribute, and names a list’s entry by its id or its place', () => {
  const item = [
    { id: 'a', colour: 'red', product: { value: { any: 1 }, size: 0 } },
    { id: 'a', colour: 'blue' },
    'stray',
  ];
  expect(
    unmappedIn({ id: '1', '@type': 'Order', zone: { code: 7 }, none: null, empty: [], item }, KNOWN, 'event'),
  ).toEqual({
    'event.zone': { code: 7 },
    'event.item[a].colour': 'red',
    'event.item[a].product.size': 0,
    'event.item[#1].colour': 'blue',
    'event.item[#2]': 'stray',
  });
});

it('keeps a known attribute whose value fails its test', () => {
  const known = { paths: ['item.id'], tested: { 'item.due.date': (value: unknown) => value === '2027-01-04' } };
  const item = ['2027-01-04', 'soon'].map((date, id) => ({ id, due: { date } }));
  expect(unmappedIn({ item }, known, 'task')).toEqual({ 'task.item[1].due.date': 'soon' });
});

it('takes any name as text', () => {
  expect(Object.keys(unmappedIn(JSON.parse('{"__proto__": 1, "constructor": 2}'), KNOWN)!)).toEqual([
    '__proto__',
    'constructor',
  ]);
});

it('reads an unlisted sub-state by its first part', () => {
  const find = stateTable({ inProgress: 1, 'inProgress.done': 2 });
  expect(['INPROGRESS.DONE', 'inProgress.booked', 'booked.inProgress'].map(find)).toEqual([
    { state: 2, isUnlisted: false },
    { state: 1, isUnlisted: true },
    undefined,
  ]);
});
