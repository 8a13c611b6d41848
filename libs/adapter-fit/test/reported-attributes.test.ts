import { describe, expect, it } from 'vitest';
import { exampleNotification } from '../src/examples.js';
import { orders } from './fixtures.js';
import { adapter, event, ours, readOrderEvent, sent } from './support.js';

const read = (fields: object) => adapter.readOrder({ id: 'S-1', externalId: ours('R-1'), ...fields })!;
const line = (product: object, fields = {}) => ({ productOrderItem: [{ id: '1', action: 'add', product, ...fields }] });

describe('what a FIT seller reports', () => {
  it("gives the line's technical data as characteristics", () => {
    const { items, unmapped } = read(
      line({ cvlan: 218, enni: 'ENNI-L-02', downstreamNominalBandwidth: { amount: 300, units: 'Mbit/s' } }),
    );
    expect(items![0].characteristics).toEqual([
      { name: 'cvlan', value: '218' },
      { name: 'enni', value: 'ENNI-L-02' },
      { name: 'downstreamNominalBandwidth', value: '300 Mbit/s' },
    ]);
    expect(unmapped).toBeUndefined();
  });

  it('marks a line id that only stands in for the product id', () => {
    const accessLineId = 'DEU.NETZ.0A1B2C';
    expect(read(line({ accessLineId })).items![0].productIdIsFallback).toBe(true);
    expect(read(line({ id: 'P-1', accessLineId })).items![0].productIdIsFallback).toBeUndefined();
  });

  it('gives each product its own dates, name and address, but not one that is only proposed', () => {
    const relatedPlace = [
      { role: 'locationA', place: { streetNr: '8a', country: 'DE' } },
      { role: 'alternateAddress', place: { streetNr: '8c' } },
    ];
    const product = { name: 'Glasfaser 300', startDate: '2027-04-06T12:00:00+02:00', relatedPlace };
    expect(read(line(product)).items![0].product).toEqual({
      name: 'Glasfaser 300',
      startDate: '2027-04-06T10:00:00.000Z',
      place: [{ role: 'installationAddress', streetNr: '8a' }],
    });
  });

  it('takes the device for a fact once the seller changes it or delivers the line', () => {
    const order = (hardwareIdType: string) => ({
      ...line({}),
      additionalOrderInformation: { hardwareIdType, hardwareIdValue: 'ONT77' },
    });
    const serial = (type: string, fields: object, envelope = {}) =>
      readOrderEvent(event(type, { ...order('OntSerialNumber'), ...fields }, envelope)).report.items![0].product
        ?.productSerialNumber;
    const named = { fieldPath: [{ path: '/additionalOrderInformation/hardwareIdValue' }] };
    expect(serial('AttributeValueChange', {}, named)).toBe('ONT77');
    expect(serial('StateChange', { state: 'completed' })).toBe('ONT77');
    expect(serial('StateChange', { state: 'inProgress' })).toBeUndefined();
    expect(serial('InformationRequired', {}, named)).toBeUndefined();
    expect(serial('AttributeValueChange', order('ModemId'), named)).toBeUndefined();
  });

  it('lists documents, related orders, carriers and references', () => {
    const report = read({
      priority: 3,
      billingAccount: { id: 'B-4' },
      attachment: [
        { name: 'Protokoll', url: 'https://seller.example/p.pdf', mimeType: 'application/pdf', content: 'JVBE' },
      ],
      productOrderRelationship: [{ relationshipType: 'dependency', productOrder: [{ id: 'S-0' }] }],
      relatedParty: [
        {
          role: 'handingOverProvider',
          partyOrPartyRole: { '@type': 'Organization', name: 'DEU.OLD', businessId: '61' },
        },
      ],
    });
    expect(report).toMatchObject({
      attributes: { priority: '3', billingAccount: { id: 'B-4' } },
      documents: [{ name: 'Protokoll', href: 'https://seller.example/p.pdf', mimeType: 'application/pdf' }],
      relatedOrders: [{ id: 'S-0', relationshipType: 'dependency' }],
      parties: [{ role: 'handingOverProvider', id: '61', name: 'DEU.OLD', '@referredType': 'Organization' }],
      unmapped: undefined,
    });
  });

  it('gives a cancellation its own reason, not that of an earlier state', () => {
    const stateChangeHistory = [{ state: 'pending', stateChangeMessage: [{ code: '6000' }] }];
    expect(read({ state: 'cancelled', stateChangeHistory })).toMatchObject({
      reasons: undefined,
      attributes: undefined,
    });
    expect(read({ state: 'cancelled', stateChangeMessage: [{ text: 'Kein Zutritt' }] }).attributes).toEqual({
      cancellationReason: 'Kein Zutritt',
    });
  });

  it.each([
    ['accepted', /delivery date/],
    ['closed', /line works/],
    [undefined, /^Hinweis$/],
  ])('explains 0015 on an order that is %s', (state, meaning) => {
    expect(read({ state, stateChangeMessage: [{ code: '0015', text: 'Hinweis' }] }).reasons![0].text).toMatch(meaning);
  });

  it("keeps the losing provider's answer from an event with no reference", () => {
    expect(read({ externalId: undefined, providerChangeInfo: { approval: false } }).details).toEqual({
      providerChangeInfo: { approval: false },
    });
  });
});

describe('what the adapter does not know', () => {
  it('is nothing in what we send, or in the example', () => {
    for (const order of Object.values(orders)) expect(read(sent(order)).unmapped).toBeUndefined();
    expect(readOrderEvent(exampleNotification).report.unmapped).toBeUndefined();
  });

  it('is kept at any depth, with words that have no canonical one', () => {
    const relatedPlace = [{ role: 'locationA', place: { city: 'Wurzen', floor: '2' } }];
    const report = read({ state: 'held.frost', ...line({ status: 'suspended', relatedPlace }, { state: 'parked' }) });
    expect([report.state?.word, report.remark]).toEqual(['held', undefined]);
    expect(report.unmapped).toEqual({
      state: 'held.frost',
      'productOrderItem[1].state': 'parked',
      'productOrderItem[1].product.status': 'suspended',
      'productOrderItem[1].product.relatedPlace[locationA].place.floor': '2',
    });
  });

  it('is kept from a task and from around it', () => {
    const cancelProductOrder = { id: 'K-1', state: 'done.charged', entity: { id: 'S-1' }, fee: 25 };
    const { report } = readOrderEvent({
      eventType: 'CancelProductOrderStateChangeEvent',
      description: 'Storno bestätigt',
      event: { cancelProductOrder, batch: 4 },
    });
    expect(report).toMatchObject({ task: { state: 'done' }, notes: [{ text: 'Storno bestätigt' }] });
    expect(report.unmapped).toEqual({ 'task.fee': 25, 'task.state': 'done.charged', 'notification.event.batch': 4 });
  });
});
