import { describe, expect, it } from 'vitest';
import { opl } from '../src/opl.dialect.js';
import { adapter, asSent, readProducts } from './support.js';

const inventory = adapter.inventory!;
const owner = (id: string) => [{ id, name: 'Operator', role: 'owner', '@referredType': 'Organization' }];
const product = {
  id: '7002',
  status: 'active',
  startDate: '2027-03-15T11:00:00+01:00',
  productOffering: { id: 'DATA' },
  productSpecification: { id: 'DATA', version: '1', productSpecificationType: 'VLAN_BROADBAND' },
  characteristic: [{ name: 'serviceOption', value: '600M/100M' }],
  place: { id: '0918123#04434#7#', role: 'InstallationAddress', cityName: 'Warszawa', postCode: '00-001' },
  productOrderItem: [
    { orderId: '900', orderItemId: '2', orderItemAction: 'add' },
    { orderHref: 'https://opl.example/productOrder/901', orderItemId: 1, orderItemAction: 'change' },
  ],
  productRelationship: [
    { type: 'RELIES_ON', product: { id: '7001' } },
    { type: 'TARGETS', product: { href: 'https://opl.example/product/7003' } },
  ],
  relatedParty: owner('4'),
};

describe("OPL's inventory", () => {
  it('is not offered without its URL', () => {
    expect(opl.adapter({ BUYER_ID: '4' }).inventory).toBeUndefined();
  });

  it('asks by id without consent, and keeps the id inside the path', () => {
    expect(inventory({ productId: '70/02' }).request).toEqual({
      method: 'GET',
      base: 'INVENTORY_URL',
      path: '/product/70%2F02',
    });
    expect(() => inventory({ productId: '..' }).request).toThrow('not the id of a product');
  });

  it.each([
    ['linkId', 'ACCESS'],
    ['remoteId', 'DATA2'],
  ] as const)('searches by %s', (key, specification) => {
    expect(inventory({ key, value: '4&x=1', consent: true }).request).toMatchObject({
      path: `/product?productSpecification.id.eq=${specification}&characteristic.name.eq=${key}&characteristic.value.eq=4%26x%3D1`,
      headers: { X_CLIENT_ASSENT: 'TRUE' },
    });
  });

  it('claims no consent that the caller did not state', () => {
    expect(inventory({ key: 'linkId', value: '4', consent: false }).request.headers).toBeUndefined();
  });

  it.each([[product], [[product]]])('reads one product or a list (%#)', (body) => {
    expect(asSent(readProducts(body))).toEqual([
      {
        id: '7002',
        ours: true,
        status: 'active',
        startDate: '2027-03-15T10:00:00.000Z',
        productOffering: { id: 'DATA' },
        productSpecification: { id: 'DATA', version: '1', productSpecificationType: 'VLAN_BROADBAND' },
        productCharacteristic: [{ name: 'serviceOption', value: '600M/100M' }],
        place: [
          { role: 'installationAddress', country: 'PL', id: '0918123#04434#7#', city: 'Warszawa', postcode: '00-001' },
        ],
        productRelationship: [{ relationshipType: 'reliesOn', product: { id: '7001' } }],
        dependants: ['7003'],
        orders: [
          { providerOrderId: '900', itemId: '2', action: 'add' },
          { providerOrderId: '901', itemId: '1', action: 'modify' },
        ],
        relatedParty: owner('4'),
      },
    ]);
  });

  it.each([{ ...product, relatedParty: owner('17') }, { id: '7002', relatedParty: owner('4') }, { id: '7002' }])(
    'does not take a line as ours without proof (%#)',
    (body) => {
      expect(readProducts(body)).toMatchObject([{ ours: false }]);
    },
  );

  it("names the operator that owns another's line", () => {
    expect(readProducts({ id: '7002', relatedParty: owner('17') })).toMatchObject([
      { ours: false, relatedParty: [{ role: 'owner', id: '17', name: 'Operator', '@referredType': 'Organization' }] },
    ]);
  });

  it("reads a device's serial number and the flat's number, and keeps what it does not know", () => {
    const device = {
      ...product,
      isBundle: true,
      isCustomerVisible: true,
      status: 'active.suspended',
      characteristic: [{ name: 'serialNumber', value: 'SN-88' }],
      place: { id: '0918123#04434#7#12', cityCode: '0918123', streetCode: '04434', apartmentNumber: '12' },
      productRelationship: [{ type: 'bundled', product: { id: '7009' } }],
    };
    const { product: read }: any = adapter.readNotification({
      eventType: 'ProductCreationNotification',
      batch: 5,
      event: { product: device },
    });
    expect(read).toMatchObject({ status: 'active', productSerialNumber: 'SN-88', place: [{ apartmentNumber: '12' }] });
    expect(read.unmapped).toEqual({
      'product.isBundle': true,
      'product.status': 'active.suspended',
      'product.productRelationship[#0].type': 'bundled',
      'product.productRelationship[#0].product': { id: '7009' },
      'notification.batch': 5,
    });
  });

  it('tells an empty result from an unreadable one', () => {
    expect(readProducts([])).toEqual([]);
    expect(['ok', {}, [product, 5]].map((body) => readProducts(body))).toEqual([undefined, undefined, undefined]);
  });

  it.each([
    [70, 'not FTTH'],
    [71, 'being processed'],
  ])('explains error %i', (code, text) => {
    const { reasons } = adapter.readError({ status: 422, headers: {}, body: { code } });
    expect(reasons).toEqual([{ code: String(code), text: expect.stringContaining(text) }]);
  });

  it.each([
    ['ProductCreationNotification', { id: '7002' }, { product: { ours: true, status: 'active' } }],
    ['ProductRemoveNotification', product, { product: { status: 'terminated' } }],
    [
      'ProductAttributeValueChangeNotification',
      product,
      { at: Date.UTC(2027, 2, 15, 10), product: { dependants: ['7003'] } },
    ],
    [
      'ProductAttributeValueChangeNotification',
      { id: '7002' },
      { product: { status: undefined, productCharacteristic: undefined, dependants: undefined } },
    ],
    ['ProductCreationNotification', { ...product, relatedParty: owner('17') }, { product: { ours: false } }],
    ['ProductCreationNotification', { ...product, status: 'dormant' }, { about: 'unknown' }],
    ['ProductRemoveNotification', {}, { about: 'unknown' }],
  ])('reads %s (%#)', (eventType, body, notification) => {
    const envelope = { eventType, eventTime: '2027-03-15T11:00:00+01:00', event: { product: body } };
    expect(adapter.readNotification(envelope)).toMatchObject({ about: 'product', ...notification });
  });
});
