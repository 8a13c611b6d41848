import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { OutgoingOrder } from '#adapter';
import type { OrderContent, OrderItem, Place, Product } from '#model';
import { newLine, orders } from './fixtures.js';
import { adapter, paths, sent, withContent } from './support.js';

const customer = { role: 'customer', name: 'Ida Roth', phone: '+493411110001' };
const desk = { role: 'orderContact', name: 'Order desk' };
const address: Place = {
  role: 'installationAddress',
  country: 'DE',
  postcode: '04109',
  city: 'Beispielstadt',
  streetName: 'Lindenallee',
  streetNr: '14',
};
const ITEM = '/productOrderItem/0';

const order = (content: Partial<OrderContent>) => withContent(newLine, content);
const item = (fields: Partial<OrderItem>) =>
  order({
    productOrderItem: [
      { id: '1', action: 'add', productOffering: { id: 'FTTH 300000' }, product: { place: [address] }, ...fields },
    ],
  });
const product = (fields: Product) => item({ product: { place: [address], ...fields } });
const options = (providerOptions: OrderContent['providerOptions']) => order({ providerOptions });
const unnamedLine = withContent(orders.terminate, { productOrderItem: [{ id: '1', action: 'delete' }] });

describe("FIT's rules for an order", () => {
  it.each<[string, OutgoingOrder]>([
    ...Object.entries(orders),
    [
      'the least that a catalogue order holds',
      withContent(item({}), { relatedParty: [customer, desk], providerOptions: undefined }),
    ],
    [
      'a customer who is reached through the installation contact',
      order({ relatedParty: [desk, { role: 'customer', name: 'Roth' }, { ...customer, role: 'installationContact' }] }),
    ],
    ['an attachment with only a url', options({ attachment: [{ url: 'https://isp.example/plan.pdf' }] })],
    ['an address by its id', product({ place: [{ role: 'installationAddress', id: 'ADR-5' }] })],
    ['a home id for an address', product({ place: [], productCharacteristic: [{ name: 'homeID', value: 'H77' }] })],
    [
      'a termination by contract number',
      withContent(unnamedLine, { agreement: [{ id: '4711', name: 'singleContract' }] }),
    ],
  ])('accepts without remark: %s', (_, valid) => {
    expect(adapter.validate(valid)).toMatchObject({ faults: [], warnings: [] });
  });

  it.each<[string, OutgoingOrder, string[]]>([
    ['no date', order({ requestedCompletionDate: undefined }), ['/requestedCompletionDate']],
    ['a priority beyond 4', order({ priority: '5' }), ['/priority']],
    ['no contacts', order({ relatedParty: [] }), ['/relatedParty', '/relatedParty']],
    [
      'a customer by id alone',
      order({ relatedParty: [desk, { role: 'customer', id: 'C-1' }] }),
      ['/relatedParty/1/familyName', '/relatedParty/1/phone'],
    ],
    ['a change with no order contact', withContent(orders.change, { relatedParty: [] }), ['/relatedParty']],
    ['no offering', item({ productOffering: undefined }), [`${ITEM}/productOffering`]],
    ['a deletion in a new order', item({ action: 'delete' }), [`${ITEM}/action`]],
    ['no address', item({ product: undefined }), [`${ITEM}/product/place`]],
    [
      'half an address',
      product({ place: [{ ...address, postcode: undefined, streetNr: undefined }] }),
      [`${ITEM}/product/place/0/postcode`, `${ITEM}/product/place/0/streetNr`],
    ],
    ['an address abroad', product({ place: [{ ...address, country: 'AT' }] }), [`${ITEM}/product/place/0/country`]],
    [
      'a slot that ends first',
      item({
        requestedTimeSlot: { startDateTime: '2027-04-06T10:00:00.000Z', endDateTime: '2027-04-06T08:00:00.000Z' },
      }),
      [`${ITEM}/requestedTimeSlot/endDateTime`],
    ],
    [
      'a home id twice, once not as text',
      product({
        productCharacteristic: [
          { name: 'homeId', value: {} },
          { name: 'homeId', value: 'H' },
        ],
      }),
      [`${ITEM}/product/productCharacteristic/0/value`, `${ITEM}/product/productCharacteristic/1/name`],
    ],
    ['a switch with no agreement', { ...newLine, orderType: 'switch' }, ['/providerOptions/agreement']],
    ['a termination of no product', unnamedLine, [`${ITEM}/product/id`]],
    ['a change of no line', { ...newLine, orderType: 'change' }, ['/productOrderItem']],
    ['an unknown category', options({ category: 'providerChange' }), ['/providerOptions/category']],
    ["another order type's category", options({ category: 'termination' }), ['/providerOptions/category']],
    [
      'an agreement with no number',
      options({ agreement: [{ agreementType: 'singleContract' }] }),
      ['/providerOptions/agreement/0/businessId'],
    ],
    [
      'a relationship with no type',
      options({ productOrderRelationship: { id: 'S-0' } }),
      ['/providerOptions/productOrderRelationship/relationshipType'],
    ],
    [
      'an attachment with no content',
      options({ attachment: [{ attachmentType: 'plan', mimeType: 'image/png' }] }),
      ['/providerOptions/attachment/0/url'],
    ],
    [
      'options of the wrong types',
      options({
        additionalOrderInformation: { orderBindingNumberOfOrders: 1.5, hardwareIdValue: [] },
        providerChangeInfo: 'yes',
      }),
      [
        '/providerOptions/additionalOrderInformation/orderBindingNumberOfOrders',
        '/providerOptions/additionalOrderInformation/hardwareIdValue',
        '/providerOptions/providerChangeInfo',
      ],
    ],
  ])('refuses %s', (_, invalid, expected) => {
    expect(paths(adapter.validate(invalid).faults)).toEqual(expected);
  });

  it.each<[string, OutgoingOrder, string]>([
    ['a donor', order({ relatedParty: [customer, desk, { role: 'donor', id: 'DEU.OLD' }] }), '/relatedParty/2'],
    [
      'a role it has no use for',
      order({ relatedParty: [customer, desk, { role: 'payer', name: 'Roth' }] }),
      '/relatedParty/2',
    ],
    [
      'an optional party with no name',
      withContent(orders.terminate, { relatedParty: [{ role: 'customer', id: 'C-1' }] }),
      '/relatedParty/0',
    ],
    [
      'a shipping address',
      product({ place: [{ ...address, role: 'shippingAddress' }, address] }),
      `${ITEM}/product/place/0`,
    ],
    [
      'a name beside a family name',
      order({ relatedParty: [{ ...customer, familyName: 'Vogt' }, desk] }),
      '/relatedParty/0/name',
    ],
    ['a second address', product({ place: [address, { ...address }] }), `${ITEM}/product/place/1`],
    [
      'a replacement',
      item({ productOrderItemRelationship: [{ id: '2', relationshipType: 'replaces' }] }),
      `${ITEM}/productOrderItemRelationship/0`,
    ],
    [
      "an attribute's id",
      product({ productCharacteristic: [{ id: 'C1', name: 'homeId', value: 'H' }] }),
      `${ITEM}/product/productCharacteristic/0/id`,
    ],
    ['an unknown option', options({ specification: 'X' }), '/providerOptions/specification'],
    [
      'an unknown field in an option',
      options({ additionalOrderInformation: { 'a/b': 1 } }),
      '/providerOptions/additionalOrderInformation/a~1b',
    ],
  ])('warns that the seller will not get %s', (_, valid, path) => {
    expect(adapter.validate(valid)).toMatchObject({ faults: [], warnings: [{ path }] });
  });

  it('bears any JSON as options, and still sends our reference', () => {
    const name = fc.constantFrom(
      'category',
      'agreement',
      'attachment',
      'providerChangeInfo',
      'additionalOrderInformation',
      'externalId',
    );
    const property = fc.property(fc.dictionary(name, fc.jsonValue()), (given) => {
      expect(
        paths(adapter.validate(options(given)).faults).filter((path) => !path.startsWith('/providerOptions/')),
      ).toEqual([]);
      expect(sent(options(given)).externalId[0].id).toBe(newLine.id);
    });
    fc.assert(property, { seed: 622, numRuns: 200 });
  });
});
