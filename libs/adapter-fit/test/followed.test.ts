import { describe, expect, it } from 'vitest';
import { followed } from '../../adapter/test/followed.js';
import { newLine, newLineWire } from './fixtures.js';
import { adapter, event } from './support.js';

const at = (minute: number, type: string, order: object, ...paths: string[]) =>
  event(type, order, { eventTime: `2027-03-02T09:0${minute}:00Z`, fieldPath: paths.map((path) => ({ path })) });
const asked = (order: any) => order.requiredAction.map(({ fields }: any) => fields[0].name);

describe('two requests for information', () => {
  function askedTwice() {
    const order = followed(adapter, newLine);
    order.notify(at(1, 'InformationRequired', { state: 'pending' }, '/attachment'));
    return { order, shown: order.notify(at(2, 'InformationRequired', { state: 'pending' }, '/relatedParty')) };
  }
  const relatedParty = [{ role: 'customer', name: 'Vogt', phone: '+4930111222' }];

  it('stand side by side, and one that is repeated is there once', () => {
    const { order, shown } = askedTwice();
    expect(asked(shown)).toEqual(['providerOptions.attachment', 'relatedParty']);
    expect(order.notify(at(3, 'InformationRequired', {}, '/relatedParty')).requiredAction).toEqual(
      shown.requiredAction,
    );
    expect(asked(order.notify(at(4, 'StateChange', { state: 'inProgress' })))).toEqual([]);
  });

  it('are each ended by the answer that carries what they ask for, and by no other', () => {
    const { order } = askedTwice();
    const other = { providerOptions: { additionalOrderInformation: { projectID: 'P-7' } } };
    expect(asked(order.grant('addInformation', other))).toHaveLength(2);
    expect(asked(order.grant('addInformation', { relatedParty }))).toEqual(['providerOptions.attachment']);
    expect(asked(order.grant('addInformation', { note: [{ text: 'Folgt per Post' }] }))).toEqual([]);
  });
});

it('a slot goes when a new day is granted, and comes back if the seller still holds it', () => {
  const order = followed(adapter, newLine);
  const echo = { state: 'accepted', productOrderItem: newLineWire.productOrderItem };
  const slot = order.notify(at(1, 'StateChange', echo)).productOrderItem[0].requestedTimeSlot;
  expect(slot).toBeDefined();
  const moved = order.grant('reschedule', { requestedCompletionDate: '2027-08-09T10:00:00.000Z' });
  expect(moved.productOrderItem[0]).not.toHaveProperty('requestedTimeSlot');
  expect(order.notify(at(2, 'StateChange', echo)).productOrderItem[0].requestedTimeSlot).toEqual(slot);
});

it('our contacts are shown as the seller holds them only where that differs', () => {
  const order = followed(adapter, newLine);
  const echo = at(1, 'StateChange', { state: 'accepted', relatedParty: newLineWire.relatedParty });
  expect(order.notify(echo).providerDetails).toBeUndefined();
  const contactMedium = [{ contactType: 'phone', phoneNumber: '+4930111222' }];
  const relatedParty = [{ role: 'locationAContact', partyOrPartyRole: { familyName: 'Vogt', contactMedium } }];
  expect(order.notify(at(2, 'AttributeValueChange', { relatedParty })).providerDetails.changedParties).toEqual([
    { role: 'customer', familyName: 'Vogt', phone: '+4930111222' },
  ]);
});

it('a leaving customer’s order follows a new time to answer by, and shows the answer', () => {
  const order = followed(adapter, { ...newLine, orderType: 'terminate' }, 'provider');
  const sellers = (providerChangeInfo: object, more = {}) => ({ externalId: undefined, providerChangeInfo, ...more });
  const whole = { category: 'termination', state: 'acknowledged', requestedCompletionDate: '2027-04-01T12:00:00Z' };
  order.notify(at(1, 'Create', sellers({ respondTime: '2027-03-09T12:00:00Z' }, whole)));
  const later = order.notify(at(2, 'AttributeValueChange', sellers({ respondTime: '2027-03-05T12:00:00Z' })));
  expect(later.requiredAction).toMatchObject([{ dueBy: '2027-03-05T12:00:00.000Z' }]);
  const answered = order.notify(at(3, 'AttributeValueChange', sellers({ approval: true }, whole)));
  expect(answered).toMatchObject({ requiredAction: [], providerDetails: { providerChangeInfo: { approval: true } } });
});

describe('`additionalOrderInformation`', () => {
  const ours = newLineWire.additionalOrderInformation;
  const project = { projectIdentifier: 'Ausbau Süd' };
  const otherDevice = { ...ours, hardwareIdValue: 'ONT0000000042' };
  const holding = (minute: number, additionalOrderInformation: object) =>
    at(minute, 'StateChange', { state: 'inProgress', additionalOrderInformation });
  const changedTo = (minute: number, additionalOrderInformation: object) =>
    at(minute, 'AttributeValueChange', { additionalOrderInformation }, '/additionalOrderInformation');
  const ofTask = (minute: number, additionalOrderInformation: object) => ({
    eventType: 'InflightChangeProductOrderStateChangeEvent',
    eventTime: `2027-03-02T09:0${minute}:00Z`,
    event: {
      inflightChangeProductOrder: { id: 'C-1', state: 'inProgress', entity: { id: 'S-1' }, additionalOrderInformation },
    },
  });

  it.each([
    ['is not shown while it only repeats ours', [holding(1, ours), holding(2, ours)], undefined],
    ['keeps a value that a later event leaves out', [holding(1, project), holding(2, ours)], { ...ours, ...project }],
    ['is not shown once the seller is back at our value', [holding(1, otherDevice), holding(2, ours)], undefined],
    ['is shown if the seller says that it has changed', [changedTo(1, otherDevice), holding(2, ours)], ours],
    ['adds up two changes', [changedTo(1, project), changedTo(2, otherDevice)], { ...otherDevice, ...project }],
    ['has what the seller adds on a task', [holding(1, ours), ofTask(2, project)], { ...ours, ...project }],
    ['does not take what we sent from a task', [holding(1, otherDevice), ofTask(2, ours)], otherDevice],
  ])('%s, whichever event arrives first', (_, events, expected) => {
    for (const arrivals of [events, events.toReversed()]) {
      const order = followed(adapter, newLine);
      const { providerDetails } = arrivals.map((each) => order.notify(each)).at(-1);
      expect(providerDetails).toEqual(expected && { additionalOrderInformation: expected });
    }
  });
});

it('a date that cannot be read is kept', () => {
  const shown = followed(adapter, newLine).notify(at(1, 'AttributeValueChange', { expectedCompletionDate: 'KW 14' }));
  expect(shown.providerDetails.unmapped).toEqual({ expectedCompletionDate: 'KW 14' });
});

it('a leaving customer is asked about again only if the seller waits with another date', () => {
  const order = followed(adapter, { ...newLine, orderType: 'terminate' }, 'provider');
  const asking = (minute: number, day: string) => {
    const leaving = {
      externalId: undefined,
      category: 'termination',
      state: 'pending',
      requestedCompletionDate: `2027-${day}T12:00:00Z`,
    };
    return order.notify(at(minute, 'InformationRequired', leaving, '/providerChangeInfo')).requiredAction;
  };
  expect(asking(1, '04-01')).toHaveLength(1);
  order.grant('accept', {});
  expect(asking(2, '04-01')).toEqual([]);
  expect(asking(3, '05-01')).toMatchObject([{ kind: 'providerChange' }]);
  expect(order.grant('accept', {}).requiredAction).toEqual([]);
});

it('another service contract than the configured one is shown', () => {
  const order = followed(adapter, newLine);
  const under = (minute: number, businessId: string) =>
    order.notify(
      at(minute, 'AttributeValueChange', { agreement: [{ agreementType: 'buyerServiceContract', businessId }] }),
    ).agreement;
  expect([under(1, '700022'), under(2, '700099')]).toEqual([
    undefined,
    [{ id: '700099', name: 'buyerServiceContract' }],
  ]);
});
