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

it('asks about the date that OPL proposes now, under a new id', () => {
  const order = followed(adapter, newLine);
  const proposing = (day: string) => ({ state: 'pending', requestedCompletionDate: `2027-${day}T08:00:00Z` });
  const [first] = order.notify(
    at(1, 'InformationRequired', proposing('06-30'), 'accept=requestedCompletionDate'),
  ).requiredAction;
  expect(order.notify(at(2, 'StateChange', proposing('06-30'))).requiredAction).toEqual([first]);
  const [moved] = order.notify(at(3, 'AttributeValueChange', proposing('07-30'))).requiredAction;
  expect([moved.value, moved.id === first.id]).toEqual(['2027-07-30T08:00:00.000Z', false]);
});

it('asks a question about a deeply nested value, or at the end of a very long path', () => {
  const cabinet = JSON.parse(`${'['.repeat(20_000)}${']'.repeat(20_000)}`);
  for (const fieldPath of ['accept=cabinet', `accept=${'a/'.repeat(20_000)}`]) {
    const read: any = adapter.readNotification(at(1, 'InformationRequired', { state: 'pending', cabinet }, fieldPath));
    expect(read.report.questions).toHaveLength(1);
  }
});
