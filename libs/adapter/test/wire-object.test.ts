import { describe, expect, it } from 'vitest';
import { readEach, readRef, stateTable, WireObject } from '#adapter';

const wire = (value: unknown) => new WireObject(value, 'Europe/Berlin');

describe('what stays unread', () => {
  it('is each attribute that no reader took, with a list’s entry named by its id or its place', () => {
    const item = [
      { id: 'a', colour: 'red', product: { value: { any: 1 }, size: 0 } },
      { id: 'a', colour: 'blue' },
      'stray',
    ];
    const order = wire({ id: '1', '@type': 'Order', zone: { code: 7 }, none: null, blank: ' ', empty: [], item });
    order.text('id');
    for (const entry of order.list('item')) {
      entry.text('id');
      entry.object('product').read('value', (value) => value);
    }
    expect(order.unread('event').unmapped).toEqual({
      'event.zone': { code: 7 },
      'event.item[a].colour': 'red',
      'event.item[a].product.size': 0,
      'event.item[#1].colour': 'blue',
      'event.item[#2]': 'stray',
    });
  });

  const states = stateTable({ inProgress: 1, 'inProgress.done': 2 });
  it.each<[string, unknown, unknown, (order: WireObject) => unknown]>([
    ['a date that is none', '2027-01-04', 'soon', (order) => order.instant('a')],
    ['an object in the place of text', 'red', { shade: 'red' }, (order) => order.text('a')],
    ['text in the place of an object', { id: '1' }, '1', (order) => readRef(order.object('a'))],
    ['a list in the place of an object', { id: '1' }, [{ id: '1' }], (order) => readRef(order.object('a'))],
    ['an unlisted sub-state', 'INPROGRESS.DONE', 'inProgress.booked', (order) => order.state('a', states)],
    ['another value than the expected one', 'de', 'AT', (order) => order.expect('a', 'DE')],
    ['a skipped attribute of an unforeseen shape', '7', { id: '7' }, (order) => order.skip('a')],
  ])('includes %s', (_, usual, odd, read) => {
    const unmapped = [usual, odd].map((a) => {
      const order = wire({ a });
      read(order);
      return order.unread().unmapped;
    });
    expect(unmapped).toEqual([undefined, { a: odd }]);
  });

  it('includes a whole entry that could not be read, or that a later one replaced', () => {
    const party = [{ name: 'No id' }, { id: '1', name: 'Seller' }, { id: '2', name: 'Seller' }];
    const order = wire({ party });
    expect(readEach(order.list('party'), readRef, ({ name }) => name)).toEqual([party[2]]);
    expect(order.unread().unmapped).toEqual({ 'party[#0]': party[0], 'party[1]': party[1] });
  });

  it('includes an entry’s label only if no path has it already', () => {
    const order = wire({ option: [{ name: 'colour', value: 'red' }, { name: 'size' }] });
    order.list('option');
    expect(order.unread().unmapped).toEqual({ 'option[colour].value': 'red', 'option[size].name': 'size' });
  });

  it('has echoes set apart, unless they were read too', () => {
    const order = wire({ category: 'new', priority: '2' });
    order.text('priority');
    order.echo('priority');
    order.echo('category');
    expect(order.unread()).toEqual({ echoes: { category: 'new' } });
  });

  it('takes any name as text', () => {
    const { unmapped } = wire(JSON.parse('{"__proto__": 1, "constructor": 2}')).unread();
    expect(Object.keys(unmapped!)).toEqual(['__proto__', 'constructor']);
  });
});

it('reads an unlisted sub-state by its first part', () => {
  const find = stateTable({ inProgress: 1, 'inProgress.done': 2 });
  expect(['INPROGRESS.DONE', 'inProgress.booked', 'booked.inProgress'].map(find)).toEqual([
    { state: 2, isUnlisted: false },
    { state: 1, isUnlisted: true },
    undefined,
  ]);
});
