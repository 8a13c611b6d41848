import { expect, it } from 'vitest';
import { adapter, event, ours, readOrderEvent, TIME } from './support.js';

it('asks for a new visit when a poll shows a failed one, as of the time of that state', () => {
  const pending = {
    id: 'S-1',
    externalId: ours('R-1'),
    state: 'pending',
    stateChangeMessage: [{ code: '6000', text: 'Niemand da' }],
  };
  expect(adapter.readOrder({ ...pending, stateChangeDate: TIME })!.questions).toMatchObject([
    { answers: ['reschedule'], askedAt: Date.parse(TIME) },
  ]);
  expect(adapter.readOrder(pending)!.questions).toBeUndefined();
});

it('names no item for a position that a sparse event does not show', () => {
  const { questions } = readOrderEvent(
    event('InformationRequired', {}, { fieldPath: [{ path: 'productOrderItem[0].product.homeId' }] }),
  ).report;
  expect(questions![0].fields![0].itemId).toBeUndefined();
});
