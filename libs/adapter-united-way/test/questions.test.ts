import { describe, expect, it } from 'vitest';
import { error, errorNote, onDay, read, readEvent, readWithItem } from './support.js';

const ASKS = 'ProductOrderInformationRequiredEvent';
const visit = (status: string, day = 12) => error('ORT', 'Fixer un autre rendez-vous', status, day);
const gate = (status: string) => error('ORT', 'Code du portail manquant', status, 11);

describe('what United Way asks of us', () => {
  it.each(['inProgress', 'held', 'pending', undefined])(
    'asks for action on an open ORT error of an item that is %s',
    (state) => {
      expect(readWithItem({ state, errorMessage: [visit('opened')] }).questions).toEqual([
        {
          kind: 'appointment',
          itemId: 'access',
          reason: { code: 'ORT', text: 'Fixer un autre rendez-vous' },
          fields: [{ name: 'appointment' }],
          value: [{ text: 'Fixer un autre rendez-vous', date: '2027-01-12T09:00:00.000Z' }],
          answers: [],
          instruction: expect.stringContaining('new visit'),
          instructionCode: 'bookVisitWithOrange',
          token: expect.any(String),
          untilSettled: true,
        },
      ]);
    },
  );

  it('settles that question when the error closes, and not while it is open again', () => {
    const [{ token }] = readWithItem({ errorMessage: [visit('opened')] }).questions;
    const closed = readWithItem({ errorMessage: [visit('closed', 14)] });
    expect([closed.questions, closed.settled]).toEqual([undefined, [token]]);
    const again = readWithItem({ errorMessage: [visit('closed', 14), visit('opened', 20)] });
    expect(again.settled).toBeUndefined();
    expect(again.questions).toMatchObject([{ value: [{ date: '2027-01-20T09:00:00.000Z' }] }]);
  });

  it('settles it when the list of errors is emptied, and not when an event has only another error', () => {
    const [{ token }] = readWithItem({ errorMessage: [visit('opened')] }).questions;
    expect(readWithItem({ errorMessage: [] }).settled).toEqual([token]);
    expect(readWithItem({ errorMessage: [error('OWF', 'Panne', 'closed', 13)] }).settled).toBeUndefined();
  });

  it('names all that is open on an item, and goes on to the next when one closes', () => {
    expect(readWithItem({ errorMessage: [gate('opened'), visit('opened')] }).questions).toMatchObject([
      { kind: 'appointment', fields: [{ name: 'appointment' }, { name: 'note' }] },
    ]);
    expect(readWithItem({ errorMessage: [gate('opened'), visit('closed')] }).questions).toMatchObject([
      { kind: 'information', instruction: expect.stringContaining('Contact Orange') },
    ]);
  });

  it('knows an ORT error that also has a code', () => {
    expect(readWithItem({ errorMessage: [{ ...gate('opened'), code: '412' }] }).questions).toMatchObject([
      { reason: { code: '412' } },
    ]);
  });

  it('puts the order’s own error to the order, or to the item that is pending for it', () => {
    const asked = (state: string) =>
      read({ errorMessage: [gate('opened')], productOrderItem: [{ id: 'access', state }] }).questions.map(
        ({ itemId, reason }: any) => [itemId, reason.code],
      );
    expect(asked('inProgress')).toEqual([[undefined, 'ORT']]);
    expect(asked('pending')).toEqual([['access', 'ORT']]);
  });

  it('asks nothing of an order or item that has ended', () => {
    expect(read({ state: 'failed', errorMessage: [gate('opened')] }).questions).toBeUndefined();
    expect(readWithItem({ state: 'cancelled', errorMessage: [gate('opened')] }).questions).toBeUndefined();
  });

  it('explains a pending item by its latest error note', () => {
    const note = [errorNote('301 Ancien', onDay(11)), errorNote('302 Récent', onDay(15))];
    expect(readWithItem({ state: 'pending', note }).questions[0]).toMatchObject({ reason: { code: '302' } });
  });

  it('names each thing in an event’s fieldPath by its place in the order', () => {
    const fieldPath = 'missing=doorCode, invalid=productOrderItem/0/product/place/floor';
    expect(readEvent(ASKS, {}, { fieldPath }).questions).toMatchObject([
      { fields: [{ name: 'doorCode' }, { name: 'product.place' }], instruction: expect.any(String) },
    ]);
  });

  it('keeps the fieldPath beside a pending item’s question, and asks for it beside an older error', () => {
    const event = (state: string) =>
      readEvent(
        ASKS,
        { productOrderItem: [{ id: 'access', state, errorMessage: [visit('opened')] }] },
        { fieldPath: 'missing=doorCode' },
      );
    expect(event('pending')).toMatchObject({
      questions: [{ itemId: 'access' }],
      details: { informationRequired: 'missing=doorCode' },
    });
    expect(event('inProgress').questions).toMatchObject([{ itemId: 'access' }, { fields: [{ name: 'doorCode' }] }]);
  });
});
