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

it('shows our contacts as the seller holds them once it says that it changed them', () => {
  const contactMedium = [{ contactType: 'phone', phoneNumber: '+4930111222' }];
  const relatedParty = [{ role: 'locationAContact', partyOrPartyRole: { familyName: 'Vogt', contactMedium } }];
  const details = (path: string) =>
    readOrderEvent(event('AttributeValueChange', { relatedParty }, { fieldPath: [{ path }] })).report.details;
  expect(details('/relatedParty')).toMatchObject({ changedParties: [{ role: 'customer', phone: '+4930111222' }] });
  expect(details('/note')).toBeUndefined();
});

it('names no item for a position that a sparse event does not show', () => {
  const { questions } = readOrderEvent(
    event('InformationRequired', {}, { fieldPath: [{ path: 'productOrderItem[0].product.homeId' }] }),
  ).report;
  expect(questions![0].fields![0].itemId).toBeUndefined();
});
