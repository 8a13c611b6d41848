import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { newLineWire, stateNotification } from './fixtures.js';
import { adapter, event, readOrderEvent, ours, TIME } from './support.js';

describe('events from a FIT seller', () => {
  it('reads a state change', () => {
    expect(readOrderEvent(stateNotification('S-1', 'R-1', 'held', TIME))).toMatchObject({
      at: Date.parse(TIME),
      report: { providerOrderId: 'S-1', reference: 'R-1', state: { state: 'held' } },
    });
  });

  it('knows an event by its listener when it names no type', () => {
    expect(
      readOrderEvent(event('', { state: 'held' }, { eventType: null }), 'productOrderStateChangeEvent').report.state
        ?.word,
    ).toBe('held');
  });

  it("reads the seller's contact and delivery date from an event with no time zone", () => {
    const contactMedium = [
      { contactType: 'mobile', phoneNumber: '+4915100000001' },
      { contactType: 'fixed', phoneNumber: '+493410000002' },
      { contactType: 'email', emailAddress: 'desk@seller.example' },
    ];
    const relatedParty = [
      ...newLineWire.relatedParty,
      { role: 'orderManagementSupplierContact', partyOrPartyRole: { familyName: 'Vogel', contactMedium } },
    ];
    const { at, report } = readOrderEvent(
      event(
        'AttributeValueChange',
        { relatedParty, expectedCompletionDate: '2027-04-07T12:00:00+02:00' },
        { eventTime: '2027-03-02T09:00:00' },
      ),
    );
    expect(at).toBe(Date.parse(TIME));
    expect(report.dates).toEqual({ expectedCompletionDate: '2027-04-07T10:00:00.000Z' });
    expect(report.parties).toEqual([
      {
        role: 'orderManagementSupplierContact',
        familyName: 'Vogel',
        phone: '+493410000002',
        mobile: '+4915100000001',
        email: 'desk@seller.example',
      },
    ]);
  });

  it('shows an address only when the seller says it changed it', () => {
    const details = (fieldPath: string) =>
      readOrderEvent(event('AttributeValueChange', newLineWire, { fieldPath })).report.details;
    expect(details('productOrderItem.product.relatedPlace')).toMatchObject({
      correctedAddress: { streetNr: '8', building: 'Hinterhaus' },
    });
    expect(details('expectedCompletionDate')).toBeUndefined();
  });

  it('shows the address that the seller proposes, not the one that we sent beside it', () => {
    const relatedPlace = [
      { role: 'locationA', place: { streetNr: '8', streetNrSuffix: 'b' } },
      { role: 'AlternateAddress', place: { streetNr: '8', streetNrSuffix: 'c' } },
    ];
    const order = { productOrderItem: [{ id: '1', product: { relatedPlace } }] };
    const fieldPath = [{ path: '/productOrderItem/0/product/relatedPlace' }];
    for (const body of [
      event('AttributeValueChange', order, { fieldPath }),
      event('StateChange', { ...order, state: 'rejected' }),
    ]) {
      expect(readOrderEvent(body).report.details).toMatchObject({ correctedAddress: { streetNrSuffix: 'c' } });
    }
  });

  it.each([
    [
      ['requestedCompletionDate', 'productOrderItem.requestedTimeSlot.validFor.startDateTime'],
      'appointment',
      ['reschedule'],
    ],
    [[{ path: 'requestedCompletionDate' }], 'appointment', ['reschedule']],
    ['relatedParty', 'information', ['addInformation']],
    [['productOrderItem.product.homeId'], 'information', ['amend', 'addInformation']],
    [undefined, 'information', ['addInformation']],
  ])('takes a request for %j as a question of %s', (fieldPath, kind, answers) => {
    const order = { state: 'pending', stateChangeMessage: [{ code: '6000' }] };
    expect(readOrderEvent(event('InformationRequired', order, { fieldPath })).report.questions).toMatchObject([
      { kind, answers, reason: { code: '6000' } },
    ]);
  });

  it.each([
    ['/relatedParty/2/partyOrPartyRole/contactMedium/0/phoneNumber', 'relatedParty.phone'],
    ['additionalOrderInformation.hardwareIdValue', 'providerOptions.additionalOrderInformation.hardwareIdValue'],
    ['/productOrderItem/7/product/relatedPlace/0/place/streetNr', 'product.place.streetNr', '7'],
    ['/productOrderItem/0/product/homeId', 'product.productCharacteristic.homeId', '7'],
    ['productOrder.productOrderItem.productOffering.name', 'productOrderItem.productOffering.id'],
    ['productOrderItem.requestedTimeSlot.validFor.endDateTime', 'productOrderItem.requestedTimeSlot'],
  ])('names %s as the canonical order does', (path, name, itemId?) => {
    const body = event('InformationRequired', { productOrderItem: [{ id: '7' }] }, { fieldPath: [{ path }] });
    expect(readOrderEvent(body).report.questions).toMatchObject([
      { fields: [itemId ? { name, itemId } : { name }], value: { fieldPath: [path] } },
    ]);
  });

  it('asks for a new date when only the state change of a failed visit arrives', () => {
    const asked = (state: string, code: string) =>
      readOrderEvent(event('StateChange', { state, stateChangeMessage: [{ code }] })).report.questions;
    expect(asked('pending', '6000')).toMatchObject([{ kind: 'appointment', answers: ['reschedule'], implied: true }]);
    expect([asked('pending', '7777'), asked('cancelled', '6000')]).toEqual([undefined, undefined]);
  });

  it('takes a reminder as an alert, not as a new question, and closes it when the order ends', () => {
    const productOrderJeopardyAlert = [
      {
        id: 'J-1',
        name: 'rescheduleReminder',
        alertDate: TIME,
        jeopardyAlertMessage: [{ code: '9001', text: 'Termin fehlt' }],
      },
    ];
    const { report } = readOrderEvent(event('JeopardyAlert', { state: 'pending', productOrderJeopardyAlert }));
    expect(report.questions).toBeUndefined();
    expect(report.alerts).toEqual([
      {
        id: 'J-1',
        kind: 'jeopardy',
        status: 'open',
        date: '2027-03-02T08:00:00.000Z',
        code: '9001',
        message: 'Termin fehlt',
      },
    ]);
    expect(
      readOrderEvent(event('StateChange', { state: 'cancelled', productOrderJeopardyAlert })).report.alerts,
    ).toMatchObject([{ id: 'J-1', status: 'closed' }]);
  });

  it.each([{ name: 'PointOfNoReturn' }, { milestoneMessage: { code: 1087 } }])(
    'knows the point of no return from %j',
    (milestone) => {
      expect(
        readOrderEvent(event('Milestone', { productOrderMilestone: { ...milestone, milestoneDate: TIME } })).report
          .milestones,
      ).toMatchObject([{ name: 'pointOfNoReturn', date: '2027-03-02T08:00:00.000Z' }]);
    },
  );

  it.each([
    ['CancelProductOrder', 'cancelProductOrder', 'rejected', { type: 'cancel', state: 'terminatedWithError' }],
    ['InflightChangeProductOrder', 'inflightChangeProductOrder', 'done', { type: 'change', state: 'done' }],
  ])("reads a %s's result", (type, key, state, expected) => {
    const task = {
      id: 'K-1',
      state,
      entity: { id: 'S-1' },
      externalId: ours('T-1'),
      stateChangeMessage: [{ code: '9002', text: 'Geprüft' }],
    };
    expect(readOrderEvent({ eventType: `${type}StateChangeEvent`, event: { [key]: task } }).report).toEqual({
      providerOrderId: 'S-1',
      task: {
        ...expected,
        providerTaskId: 'K-1',
        reference: 'T-1',
        word: state,
        reasons: [{ code: '9002', text: 'Geprüft' }],
      },
    });
  });

  it.each([
    ['event type', event('Delete', {})],
    ['order state', event('Milestone', { state: 'parked' })],
    ['missing state', event('StateChange', {})],
    [
      'task state',
      {
        eventType: 'CancelProductOrderStateChangeEvent',
        event: { cancelProductOrder: { id: 'K-1', state: 'parked', entity: { id: 'S-1' } } },
      },
    ],
  ])('flags an unknown %s', (_, body) => {
    expect(adapter.readNotification(body)).toMatchObject({ about: 'unknown', providerOrderId: 'S-1' });
  });

  it('never throws, whatever stands in any field', () => {
    const extras = {
      state: 'completed',
      stateChangeMessage: [{}],
      productOrderMilestone: [{ milestoneMessage: {} }],
      productOrderJeopardyAlert: [{ message: '' }],
      providerChangeInfo: {},
      note: [{}],
    };
    const type = fc.constantFrom('Create', 'StateChange', 'AttributeValueChange', 'InformationRequired');
    const property = fc.property(type, fc.nat(140), fc.jsonValue({ maxDepth: 2 }), (name, target, junk) => {
      let position = 0;
      const whole = event(name, { ...newLineWire, ...extras }, { fieldPath: ['place', 'providerChangeInfo'] });
      const body = JSON.parse(JSON.stringify(whole, (_, value) => (position++ === target ? junk : value)));
      expect(['order', 'unknown']).toContain(adapter.readNotification(body).about);
      expect(adapter.readError({ status: 400, headers: {}, body: junk }).reasons).not.toEqual([]);
      expect(() => [
        adapter.readOrder(junk),
        adapter.lookup!.tasks!.byId('cancel', '1').read({ status: 200, headers: {}, body: junk }),
      ]).not.toThrow();
    });
    fc.assert(property, { seed: 622, numRuns: 1000 });
  });
});
