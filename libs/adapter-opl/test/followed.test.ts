import { expect, it } from 'vitest';
import { followed } from '../../adapter/test/followed.js';
import { newLine } from './fixtures.js';
import { adapter, held } from './support.js';

const at = (minute: number, type: string, order: object, fieldPath?: string) => ({
  eventType: `ProductOrder${type}Notification`,
  eventTime: `2027-03-04T10:0${minute}:00Z`,
  fieldPath,
  event: { whProductOrder: held({ state: 'inprogress', ...order }) },
});

it('shows the customer and description that OPL has changed beside ours, and an echo not at all', () => {
  const order = followed(adapter, { ...newLine, content: { ...newLine.content, description: 'Dom' } });
  const echoed = order.notify(at(1, 'StateChange', { description: 'Dom' }));
  expect(echoed.providerDetails?.changedParties ?? echoed.providerDetails?.changedAttributes).toBeUndefined();

  const relatedParty = [{ role: 'customer', name: 'Łucja Przykładowa', number: '600700800' }];
  expect(order.notify(at(2, 'AttributeValueChange', { description: 'Oficyna', relatedParty }))).toMatchObject({
    description: 'Dom',
    relatedParty: echoed.relatedParty,
    providerDetails: { changedAttributes: { description: 'Oficyna' }, changedParties: [{ phone: '600700800' }] },
  });
  expect(order.notify(at(3, 'AttributeValueChange', {})).providerDetails.changedParties).toEqual([]);
});

it('shows a second missing field beside the first', () => {
  const order = followed(adapter, newLine);
  order.notify(at(1, 'InformationRequired', { state: 'pending' }, 'missing=documents'));
  const { requiredAction } = order.notify(at(2, 'InformationRequired', { state: 'pending' }, 'invalid=description'));
  expect(requiredAction.map(({ value }: any) => value).sort()).toEqual(['description', 'documents']);
});
