import { describe, expect, it } from 'vitest';
import type { OrderItem } from '#model';
import { newLine, newLineWire, now, orders } from './fixtures.js';
import { adapter, onWire, sent, withContent } from './support.js';

describe('ordering from a FIT seller', () => {
  it('sends the example order exactly', () => {
    expect(onWire(adapter.submit(newLine, now))).toEqual({ method: 'POST', path: '/productOrder', body: newLineWire });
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
      productOrderRelationship: [{ '@type': 'ProductOrderRelationship', id: 'S-0', relationshipType: 'dependsOn' }],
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
      relatedPlace: [{ place: { id: 'ADR-5', locality: 'Westend', geographicSubAddress: [{ levelNumber: '2' }] } }],
    });
    expect(body.productOrderItem[1]).toEqual({
      '@type': 'ProductOrderItem',
      id: 'comfort',
      action: 'add',
      productOffering: { '@type': 'ProductOffering', name: 'Bereitstellung Komfort' },
      productOrderItemRelationship: [{ '@type': 'OrderItemRelationship', id: 'line', relationshipType: 'dependsOn' }],
    });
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

  it("uses the order's own service contract instead of the configured one", () => {
    const agreement = [{ agreementType: 'buyerServiceContract', businessId: 700099 }];
    expect(sent(withContent(newLine, { providerOptions: { agreement } })).agreement).toMatchObject([
      { businessId: '700099' },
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
