import { describe, expect, it } from 'vitest';
import { unsentAttributeWarnings } from '#adapter';
import type { OrderItem, Party } from '#model';
import { fit } from '../src/fit.dialect.js';
import { newLine, newLineWire, now, orders } from './fixtures.js';
import { adapter, onWire, paths, sent, withContent } from './support.js';

describe('ordering from a FIT seller', () => {
  it('sends the example order exactly', () => {
    expect(onWire(adapter.submit(newLine, now).request)).toEqual({
      method: 'POST',
      path: '/productOrder',
      body: newLineWire,
    });
  });

  it('sends every attribute of the create table, with times on the German calendar day', () => {
    const body = sent(orders.switch);
    expect(body).toMatchObject({
      category: 'new',
      description: 'Moves over with the same number',
      priority: '2',
      billingAccount: { '@type': 'BillingAccountRef', id: 'B-4' },
      productOfferingQualification: [{ '@type': 'ProductOfferingQualificationRef', id: 'Q-9' }],
      note: [{ '@type': 'InstallationInstruction', text: 'Hofeingang', date: '2027-03-01T00:30:00+01:00' }],
      attachment: [{ '@type': 'Attachment', url: 'https://isp.example/plan.pdf' }],
      providerChangeInfo: { '@type': 'ProviderChangeInfo', approval: true },
      additionalOrderInformation: orders.switch.content.providerOptions!.additionalOrderInformation,
      agreement: [
        { agreementType: 'buyerServiceContract', businessId: '700022' },
        { '@type': 'AgreementRef', id: 'A-17' },
        {
          '@type': 'Agreement',
          name: 'ordererServiceContract',
          engagedParty: [{ '@type': 'Organization', businessId: '700030' }],
        },
        { '@type': 'Agreement', name: 'providerChangeAgreement', businessId: 'DEU.EXISP.V000000042' },
      ],
      relatedParty: [
        { role: 'locationAContact', partyOrPartyRole: { title: 'Dr.' } },
        { role: 'installationContact' },
        { role: 'orderManagementBuyerContact' },
      ],
    });
    expect(body.productOrderItem[0].product).toMatchObject({
      productCharacteristic: [{ '@type': 'NumberCharacteristic', id: 'C1', name: 'vlan', value: 7 }],
    });
    expect(body.productOrderItem[1]).toEqual({
      '@type': 'ProductOrderItem',
      id: 'comfort',
      action: 'add',
      productOffering: { '@type': 'ProductOffering', name: 'Bereitstellung Komfort' },
      productOrderItemRelationship: [{ '@type': 'OrderItemRelationship', id: 'line', relationshipType: 'dependsOn' }],
    });
  });

  it('sends only the address fields that FIT has, and warns of the rest', () => {
    expect(sent(orders.switch).productOrderItem[0].product.relatedPlace[0].place).toEqual({
      '@type': 'GeographicAddress',
      id: 'ADR-5',
      country: 'DE',
      postcode: '04109',
      city: 'Beispielstadt',
      locality: 'Westend',
      streetName: 'Lindenallee',
      streetNr: '14',
      streetNrSuffix: 'c',
      geographicSubAddress: [{ '@type': 'GeographicSubAddress', buildingName: 'Vorderhaus' }],
    });
    expect(paths(unsentAttributeWarnings(fit, 'order', orders.switch.content))).toEqual([
      '/productOrderItem/0/product/place/0/streetType',
      '/productOrderItem/0/product/place/0/floor',
    ]);
  });

  it('refers to a booked appointment', () => {
    expect(sent(orders.switch).productOrderItem[0].appointment).toEqual({
      '@type': 'AppointmentRef',
      id: 'V-3',
      href: 'https://seller.example/appointment/V-3',
    });
  });

  it('names a related order inside the relationship', () => {
    expect(sent(orders.switch).productOrderRelationship).toEqual([
      {
        '@type': 'ProductOrderRelationship',
        relationshipType: 'dependsOn',
        productOrder: [{ '@type': 'ProductOrderRef', id: 'S-0' }],
      },
    ]);
  });

  it.each<[Party, object]>([
    [{ name: 'Ida Roth' }, { '@type': 'Individual', familyName: 'Ida Roth' }],
    [
      { name: 'Ida Roth', givenName: 'Ida' },
      { '@type': 'Individual', givenName: 'Ida', familyName: 'Roth' },
    ],
    [
      { name: 'Ida Roth', givenName: 'Ida', familyName: 'Roth' },
      { '@type': 'Individual', givenName: 'Ida', familyName: 'Roth' },
    ],
    [
      { name: 'Roth GmbH', '@referredType': 'Organization' },
      { '@type': 'Organization', name: 'Roth GmbH' },
    ],
  ])('gives `name` to an organisation only: %j', (party, expected) => {
    const order = withContent(orders.terminate, { relatedParty: [{ role: 'customer', ...party }] });
    expect(adapter.validate(order).warnings).toEqual([]);
    expect(sent(order).relatedParty[0].partyOrPartyRole).toEqual(expected);
  });

  it('sends the additional information for a switch, a previous tenant and a copper pair', () => {
    const additionalOrderInformation = {
      providerChangeAgreementTechnology: 'Koax',
      providerChangeAgreementLineId: 'DEU.ALT.7K2',
      providerChangeAgreementSingleContractId: '8800110022',
      providerChangePassiveAccessLineId: '55001',
      previousTenantGivenName: 'Jan',
      previousTenantFamilyName: 'Vogt',
      previousTenantNationalDestinationCode: '341',
      previousTenantSubscriberNumber: '5550100',
      orderBindingFailedExternalOrderId: 'R-0',
      copperPairInUseLineKey: '96X',
      copperPairInUseNationalDestinationCodeA: '341',
      copperPairInUseNationalDestinationCodeB: '345',
      copperPairInUseTalSequenceNumber: 'T0042',
      aggregatorProductOffering: 'Vorleistung 300',
    };
    const order = withContent(newLine, { providerOptions: { additionalOrderInformation } });
    expect(sent(order).additionalOrderInformation).toEqual(additionalOrderInformation);
  });

  it('sends one reason with a provider change, and warns of a second', () => {
    const providerChangeInfo = { approval: false, responseReason: [{ code: 'KVE' }, { code: 'TAV' }] };
    const order = withContent(newLine, { providerOptions: { providerChangeInfo } });
    expect(sent(order).providerChangeInfo).toEqual({
      '@type': 'ProviderChangeInfo',
      approval: false,
      responseMessage: { code: 'KVE' },
    });
    expect(paths(adapter.validate(order).warnings)).toEqual(['/providerOptions/providerChangeInfo/responseReason']);
  });

  const line = { id: '1', product: { id: 'P-100' } };
  const faster = { productOffering: { id: 'FTTH 500000' } };
  const option: OrderItem = {
    id: '2',
    action: 'add',
    productOffering: { id: 'Expressentstörung' },
    productOrderItemRelationship: [{ id: '1', relationshipType: 'reliesOn' }],
  };

  it.each<[string, OrderItem[], string]>([
    ['another offering in place', [{ ...line, ...faster, action: 'modify' }], 'productChange'],
    [
      'a new product for the old',
      [
        { id: '2', action: 'add', ...faster },
        { ...line, action: 'delete' },
      ],
      'productChange',
    ],
    ['another offering with an option', [{ ...line, ...faster, action: 'modify' }, option], 'productChange'],
    [
      'a new product for the old, with an option',
      [{ id: '9', action: 'add', ...faster }, { ...line, action: 'delete' }, option],
      'productChange',
    ],
    ['an attribute of the line', [{ ...line, action: 'modify' }], 'productModification'],
    ['booking an option', [{ ...line, action: 'noChange' }, option], 'productModification'],
    [
      'dropping an option',
      [
        { ...line, action: 'noChange' },
        { ...option, action: 'delete' },
      ],
      'productModification',
    ],
  ])('finds the category for %s', (_, productOrderItem, category) => {
    const order = withContent(orders.change, { productOrderItem });
    expect(adapter.validate(order).faults).toEqual([]);
    expect(sent(order).category).toBe(category);
  });

  it('takes a line that keeps its offering for a modification', () => {
    const order = withContent(orders.change, { productOrderItem: [{ ...line, ...faster, action: 'modify' }] });
    expect(sent({ ...order, keptOfferings: [line.id] }).category).toBe('productModification');
  });

  it("sends an item's qualification", () => {
    expect(sent(orders.switch).productOrderItem[0].productOfferingQualificationItem).toEqual({
      '@type': 'ProductOfferingQualificationItemRef',
      itemId: '3',
      productOfferingQualificationId: 'Q-9',
    });
  });

  it.each(['groupChange', 'groupMigration', 'productModification'])(
    'takes the category %s from the CRM',
    (category) => {
      expect(sent(withContent(orders.change, { providerOptions: { category: category.toUpperCase() } })).category).toBe(
        category,
      );
    },
  );

  it.each([
    ['a product id', { id: 'P-100' }, { id: 'P-100' }],
    ['a line id given as the product id', { id: 'DEU.NETZ.0A1B2C' }, { accessLineId: 'DEU.NETZ.0A1B2C' }],
    [
      'a line id of any form that the characteristic confirms',
      { id: 'L7', productCharacteristic: [{ name: 'accessLineId', value: 'L7' }] },
      { accessLineId: 'L7' },
    ],
    [
      'both ids',
      { id: 'P-100', productCharacteristic: [{ name: 'accessLineId', value: 'L7' }] },
      { id: 'P-100', accessLineId: 'L7' },
    ],
  ])('terminates a line named by %s', (_, product, expected) => {
    const body = sent(withContent(orders.terminate, { productOrderItem: [{ id: '1', action: 'delete', product }] }));
    expect(body.category).toBe('termination');
    expect(body.productOrderItem[0].product).toEqual({ '@type': 'BitstreamAccessProduct', ...expected });
  });

  it('makes the parts of a bundle depend on it', () => {
    const productOrderItem: OrderItem[] = [
      { ...line, action: 'noChange', productOrderItemRelationship: [{ id: '2', relationshipType: 'bundles' }] },
      { ...option, productOrderItemRelationship: undefined },
    ];
    const [whole, part] = sent(withContent(orders.change, { productOrderItem })).productOrderItem;
    expect(whole.productOrderItemRelationship).toBeUndefined();
    expect(part.productOrderItemRelationship).toMatchObject([{ id: '1', relationshipType: 'dependsOn' }]);
  });

  it.each([
    { providerOptions: { agreement: [{ agreementType: 'buyerServiceContract', businessId: 700099 }] } },
    { agreement: [{ id: '700099', name: 'buyerServiceContract' }] },
  ])("uses the order's own service contract, with our buyer number: %j", (content) => {
    expect(sent(withContent(newLine, content)).agreement).toMatchObject([
      { businessId: '700099', engagedParty: [{ '@type': 'Organization', businessId: '700021' }] },
    ]);
  });

  it('tidies options as people write them', () => {
    const additionalOrderInformation = {
      campaignIdentifier: ' Spring ',
      orderBindingNumberOfOrders: '3',
      hardwareIdValue: 42,
      projectIdentifier: null,
    };
    expect(
      sent(withContent(newLine, { providerOptions: { additionalOrderInformation } })).additionalOrderInformation,
    ).toEqual({ campaignIdentifier: ['Spring'], orderBindingNumberOfOrders: 3, hardwareIdValue: '42' });
  });
});
