import { describe, expect, it } from 'vitest';
import { newLine, newLineWire } from './fixtures.js';
import { adapter, ours } from './support.js';

const read = (fields: object) => adapter.readOrder({ id: 'S-1', ...fields })!;
const line = (product: object, fields = {}) => ({ productOrderItem: [{ id: '1', action: 'add', product, ...fields }] });

describe('reading an order from a FIT seller', () => {
  it.each([
    ...[
      'acknowledged',
      'inProgress',
      'pending',
      'held',
      'assessingCancellation',
      'completed',
      'cancelled',
      'rejected',
      'failed',
    ].map((word) => [word, word]),
    ['accepted', 'acknowledged'],
    ['closed', 'completed'],
    ['readyForActivation', 'completed'],
  ])('takes %s as %s, in any letter case', (word, state) => {
    expect(read({ state: ` ${word.toUpperCase()}` }).state).toMatchObject({ word, state });
  });

  it('puts the words for one state in order', () => {
    const steps = (words: string[]) => words.map((state) => read({ state }).state!.step);
    expect(steps(['acknowledged', 'accepted'])).toEqual([0, 1]);
    expect(steps(['readyForActivation', 'completed', 'closed'])).toEqual([0, 1, 2]);
  });

  it('flags an unknown state', () => {
    expect(read({ state: 'parked' })).toMatchObject({ state: undefined, remark: expect.stringContaining('"parked"') });
  });

  it('takes nothing of our own order for news', () => {
    expect(read({ ...newLineWire, state: 'acknowledged' })).toMatchObject({
      reference: newLine.id,
      details: undefined,
      parties: undefined,
      questions: undefined,
    });
  });

  it.each([
    ['ours', ours('R-1'), 'R-1'],
    ['unowned', { id: 'R-1' }, 'R-1'],
    ["another carrier's", [{ id: 'X-1', owner: 'DEU.OTHER' }], undefined],
    ['ours after an unowned one', [{ id: 'X-1' }, ...ours('R-1')], 'R-1'],
  ])('finds our reference when the external id is %s', (_, externalId, reference) => {
    expect(read({ externalId }).reference).toBe(reference);
  });

  it('asks for a follow-up order when the line is ready for activation', () => {
    expect(read({ state: 'readyForActivation', ...line({ id: 'P-1' }) })).toMatchObject({
      questions: [{ kind: 'followUpOrder', answers: [] }],
      items: [{ productId: 'P-1', productStatus: 'pendingActive' }],
    });
  });

  it.each([
    ['completed', {}, 'active'],
    ['completed', { action: 'delete' }, 'terminated'],
    ['completed', { state: 'cancelled' }, undefined],
    ['inProgress', {}, undefined],
  ])('on a %s order, an item with %o leaves its product %s', (state, fields, status) => {
    expect(read({ state, ...line({ id: 'P-1' }, fields) }).items![0]!.productStatus).toBe(status);
  });

  it('lets the line id stand in for a missing product id, but not on an option', () => {
    const product = { accessLineId: 'DEU.NETZ.0A1B2C' };
    expect(read(line(product))).toMatchObject({
      details: product,
      items: [{ productId: 'DEU.NETZ.0A1B2C', characteristics: [{ name: 'accessLineId', value: 'DEU.NETZ.0A1B2C' }] }],
    });
    const option = line(product, { productOrderItemRelationship: [{ id: '0', relationshipType: 'dependsOn' }] });
    expect(read(option).items![0]!.productId).toBeUndefined();
  });

  it('keeps what a rejection offers instead', () => {
    const report = read({
      earliestOrderRetry: '2027-06-01T08:00:00+02:00',
      orderIsChargingRelevant: 'false',
      ...line({}, { alternateProductOffering: { '@type': 'ProductOffering', name: 'FTTH 300000' } }),
    });
    expect(report.details).toEqual({
      earliestOrderRetry: '2027-06-01T06:00:00.000Z',
      orderIsChargingRelevant: false,
      alternateProductOffering: [{ id: 'FTTH 300000', name: 'FTTH 300000' }],
    });
  });

  it('explains known codes in English, restores lost zeros and reads the older field names', () => {
    expect(read({ stateChangeReason: { code: 41, description: 'Abgelehnt' } }).reasons).toEqual([
      { code: '0041', text: 'The losing provider refused the change of provider. (Abgelehnt)' },
    ]);
    expect(read({ stateChangeMessage: [{ code: '7777', text: 'Sonstiges' }] }).reasons).toEqual([
      { code: '7777', text: 'Sonstiges' },
    ]);
  });

  it('keeps the confirmed visit and the contract number', () => {
    const validFor = { startDateTime: '2027-04-07T08:00:00+02:00', endDateTime: '2027-04-07T12:00:00+02:00' };
    const report = read({
      agreement: [{ '@type': 'Agreement', agreementType: 'singleContract', businessId: '4711' }],
      ...line(
        {},
        { appointment: { '@type': 'Appointment', id: 'V-3', validFor }, endUserAppointmentIsNecessary: true },
      ),
    });
    expect(report.items).toMatchObject([{ appointment: { id: 'V-3' } }]);
    expect(report.details).toEqual({
      singleContract: '4711',
      confirmedTimeSlot: { startDateTime: '2027-04-07T06:00:00.000Z', endDateTime: '2027-04-07T10:00:00.000Z' },
      endUserAppointmentIsNecessary: true,
    });
  });

  it.each([{ responseMessage: { code: 'TAV' } }, { responseReason: [{ code: 'TAV' }] }])(
    "keeps the losing provider's reason from %j",
    (reason) => {
      expect(read({ externalId: ours('R-1'), providerChangeInfo: { approval: false, ...reason } }).details).toEqual({
        providerChangeInfo: { approval: false, responseReason: [{ code: 'TAV' }] },
      });
    },
  );

  it("keeps a message's additional information", () => {
    const stateChangeMessage = [{ code: '7777', text: 'Sonstiges', additionalInformation: 'Keller verschlossen' }];
    expect(read({ stateChangeMessage }).reasons).toEqual([{ code: '7777', text: 'Sonstiges - Keller verschlossen' }]);
  });

  it('reads every message of a milestone, where 0015 is a new date', () => {
    const milestoneMessage = [{ code: '0015' }, { code: '1087' }];
    expect(
      read({ productOrderMilestone: [{ name: 'orderConfirmationUpdate', milestoneMessage }] }).milestones,
    ).toMatchObject([
      { name: 'orderConfirmationUpdate', code: '0015', message: expect.stringContaining('delivery date') },
      { name: 'pointOfNoReturn', code: '1087' },
    ]);
  });

  it('reads every message of an alert, and its expected end', () => {
    const jeopardyAlertMessage = [
      { code: '7001', text: 'Frost' },
      { code: '7002', text: 'Kein Bagger' },
    ];
    const alert = { id: 'J-1', jeopardyAlertMessage, estimatedAlertEndDate: '2027-04-20T08:00:00+02:00' };
    expect(read({ productOrderJeopardyAlert: [alert] })).toMatchObject({
      alerts: [{ code: '7001', message: 'Frost; 7002: Kein Bagger' }],
      details: { estimatedAlertEndDate: '2027-04-20T06:00:00.000Z' },
    });
  });

  it('dates completion by `completed`, not by `closed`', () => {
    const stateChangeHistory = [{ state: 'completed', stateChangeDate: '2027-04-06T11:00:00+02:00' }];
    expect(read({ state: 'closed', stateChangeDate: '2027-04-20T00:00:00+02:00', stateChangeHistory }).dates).toEqual({
      completionDate: '2027-04-06T09:00:00.000Z',
    });
  });

  it.each([
    [
      400,
      { code: '21', reason: 'Invalid body', message: 'category is missing' },
      { reasons: [{ code: '21', text: 'Invalid body: category is missing' }] },
    ],
    [409, { code: 69, reason: 'Exists' }, { reasons: [{ code: '69', text: 'Exists' }], maybeDuplicate: true }],
    [502, 'Bad gateway', { reasons: [{ code: '502', text: 'Bad gateway' }] }],
  ])('reads a %i', (status, body, refusal) => {
    expect(adapter.readError({ status, headers: {}, body })).toEqual(refusal);
  });
});
