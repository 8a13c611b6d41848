import { expect, it } from 'vitest';
import { followed } from '../../adapter/test/followed.js';
import { newLine } from './fixtures.js';
import { adapter, errorNote, onDay } from './support.js';

const on = (day: number, item: object, more = {}) => ({
  eventType: 'ProductOrderStateChangeEvent',
  eventTime: onDay(day),
  event: { productOrder: { id: 'uw-1', state: 'inProgress', productOrderItem: [{ id: 'access', ...item }] } },
  ...more,
});

it('explains a second stop by its own note, and never by the first one’s', () => {
  const order = followed(adapter, newLine);
  const note = [errorNote('301 Client absent au rendez-vous', onDay(11))];
  const first = order.notify(on(11, { state: 'pending', note })).requiredAction;
  expect(first).toMatchObject([{ kind: 'appointment', reason: { code: '301' } }]);
  expect(order.notify(on(12, { state: 'pending', note })).requiredAction).toEqual(first);
  order.notify(on(13, { state: 'inProgress', note }));

  const second = order.notify(on(14, { state: 'pending', note })).requiredAction;
  expect(second.map(({ kind, reason }: any) => [kind, reason])).toEqual([['information', undefined]]);
  const explained = order.notify(on(15, { state: 'pending', note: [...note, errorNote('302 Digicode', onDay(15))] }));
  expect(explained.requiredAction).toMatchObject([{ reason: { code: '302' } }]);
});

it('shows a second request for information beside the first', () => {
  const order = followed(adapter, newLine);
  const asking = (fieldPath: string) => ({ eventType: 'ProductOrderInformationRequiredEvent', fieldPath });
  order.notify(on(11, {}, asking('missing=accessCode')));
  expect(order.notify(on(12, {}, asking('invalid=place'))).requiredAction).toHaveLength(2);
});

it('shows the agreement and quantity that Orange holds', () => {
  const order = followed(adapter, newLine);
  const access = (shown: any) => shown.productOrderItem.find(({ id }: any) => id === 'access');
  expect(access(order.notify(on(11, { quantity: 1 })))).not.toHaveProperty('quantity');
  expect(access(order.notify(on(12, { quantity: 2, product: { agreement: [{ id: 'AGR-2' }] } })))).toMatchObject({
    quantity: 2,
    product: { agreement: [{ id: 'AGR-2' }] },
  });
});

it('shows another interlocutor only while Orange holds that one', () => {
  const order = followed(adapter, newLine);
  const holding = (day: number, id: string) =>
    order.notify(on(day, { id: 'contract', product: { relatedParty: [{ role: 'operatorInterlocutor', id }] } }))
      .productOrderItem[0].product.relatedParty;
  expect(holding(11, 'other')).toMatchObject([{ id: 'other' }]);
  expect(holding(12, newLine.content.relatedParty![0].id!)).toEqual([]);
});
