import { describe, expect, it } from 'vitest';
import { error, errorNote, onDay, read, readEvent, readWithItem } from './support.js';

const old = errorNote('301 Poteau tombé', onDay(11));
const fresh = errorNote('302 Fourreau introuvable', onDay(19));
const item = (state: string, more: object) => ({ productOrderItem: [{ id: 'access', state, ...more }] });

describe('why a United Way order ended', () => {
  it.each<[string, object, string[]]>([
    ['its cancellation reason', { state: 'cancelled', cancellationReason: 'Doublon', note: [old] }, ['Doublon']],
    ['a later note', { state: 'failed', note: [fresh], ...item('failed', { note: [old] }) }, ['Fourreau introuvable']],
    [
      'a later error',
      { state: 'failed', note: [old], errorMessage: [error('OWF', 'Zone inondée', 'opened', 15)] },
      ['Zone inondée'],
    ],
    [
      'nothing, after a milestone',
      { state: 'failed', note: [old], milestone: [{ name: 'FTTH', milestoneDate: onDay(15) }] },
      [],
    ],
    ['nothing, days later', { state: 'cancelled', cancellationDate: onDay(19), note: [old] }, []],
    ['nothing, if the note’s item was delivered', { state: 'failed', ...item('completed', { note: [old] }) }, []],
    ['nothing, if it completed', { state: 'completed', note: [old] }, []],
  ])('is not an old error note but %s', (_, order, texts) => {
    const { reasons = [], notes } = read(order);
    expect(reasons.map(({ text }: any) => text)).toEqual(texts);
    expect(notes).toMatchObject([{ '@type': 'errorNote', text: old.text }]);
  });

  it('is every rule that a rejected order broke', () => {
    expect(read({ state: 'rejected', note: [old, fresh] }).reasons).toMatchObject([{ code: '301' }, { code: '302' }]);
  });

  it('is the note of an item that failed in a completed order', () => {
    expect(read({ state: 'completed', ...item('failed', { note: [old] }) }).reasons).toMatchObject([{ code: '301' }]);
  });

  it('settles an item’s note once the item is in progress again', () => {
    const [{ token }] = read({ state: 'failed', ...item('failed', { note: [old] }) }).reasons;
    expect(readWithItem({ state: 'held', note: [old] }).settled).toBeUndefined();
    expect(readWithItem({ state: 'inProgress', note: [old] }).settled).toEqual([token]);
  });

  it('settles the order’s note only at a change of state with no item in trouble', () => {
    const order = { state: 'inProgress', note: [old] };
    const [{ token }] = read({ ...order, state: 'failed' }).reasons;
    expect(readEvent('ProductOrderStateChangeEvent', order).settled).toEqual([token]);
    expect(readEvent('ProductOrderStateChangeEvent', { ...order, ...item('held', {}) }).settled).toBeUndefined();
    expect(readEvent('ProductOrderAttributeValueChangeEvent', order).settled).toBeUndefined();
  });
});
