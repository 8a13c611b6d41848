import { describe, expect, it } from 'vitest';
import type { OutgoingOrder } from '#adapter';
import { unsentAttributeWarnings } from '../../adapter/src/unsent-attributes.js';
import { unitedWay } from '../src/united-way.dialect.js';
import { fullLine, newLine, optionAdded, orders, speedChange, termination } from './fixtures.js';
import { adapter, edited, sent } from './support.js';

const ROOT = '/productOrderItem/0';
const SITE = `${ROOT}/product/place/0`;
const ONT = '/productOrderItem/1';
const SHIPPING = `${ONT}/product/place/0`;
const LEAF = '/productOrderItem/3';
const CHOICE = `${ONT}/product/productCharacteristic/0`;
const SPECIFICATION = '/providerOptions/specification';
const site = { role: 'installationAddress', id: 'IMB/1', building: 'A', staircase: 'A', floor: '1' };

const faultsOf = (order: OutgoingOrder) => adapter.validate(order).faults.map(({ path, code }) => [path, code]);

describe('United Way’s rules', () => {
  it.each(orders)('accepts a sound $orderType order with no warning, and leaves it as it was', (order) => {
    const before = structuredClone(order);
    expect(adapter.validate(order)).toMatchObject({ faults: [], warnings: [] });
    sent(order);
    expect(order).toEqual(before);
  });

  it('asks for no order contact on a new line', () => {
    expect(faultsOf(edited(newLine, { '/relatedParty': undefined }))).toEqual([]);
  });

  it('takes names at their limits, null for an absent option and a number for a code', () => {
    const order = edited(fullLine, {
      '/relatedParty/0/givenName': 'é'.repeat(50),
      [`${ONT}/product/relatedParty/1/name`]: 'x'.repeat(101),
      [`${SITE}/tradingName`]: 'x'.repeat(35),
      [SPECIFICATION]: null,
      '/providerOptions/address/cityCode': 33063,
    });
    expect(faultsOf(order)).toEqual([]);
  });

  it('holds an organisation to none of the limits on a person’s name', () => {
    expect(faultsOf(edited(fullLine, { '/relatedParty/1/name': 'x'.repeat(102) }))).toEqual([]);
  });

  it.each([
    ['contract, play and set', [3]],
    ['play and set', [0, 3]],
    ['set', [0, 1, 3]],
  ])('refuses a documented change that leaves out the %s, but not another operation', (_, kept) => {
    const items = kept.map((level, index) => ({
      ...speedChange.content.productOrderItem[level],
      id: String(index),
      productOrderItemRelationship: level < 3 ? [{ id: String(index + 1), relationshipType: 'bundles' }] : undefined,
    }));
    const order = (operation: string) =>
      edited(speedChange, { '/productOrderItem': items, [SPECIFICATION]: operation });
    expect(faultsOf(order('speedCosModification'))).toEqual([['/productOrderItem', 'PRO_0008_A']]);
    expect(faultsOf(order('gtrModification'))).toEqual([['/productOrderItem', 'PRO_0008_A']]);
    expect(faultsOf(order('ontSwap'))).toEqual([]);
  });

  it('does not warn of a valueType or an isBundle that it sends', () => {
    const order = edited(fullLine, {
      [`${ROOT}/product/isBundle`]: true,
      [`${ONT}/product/isBundle`]: false,
      [`${CHOICE}/valueType`]: 'object',
      [`${ONT}/product/productCharacteristic/1/valueType`]: 'String',
    });
    expect([
      ...adapter.validate(order).warnings,
      ...unsentAttributeWarnings(unitedWay, 'order', order.content),
    ]).toEqual([]);
  });

  // Code, what is spoilt, in which order, with what value, and where the fault is if elsewhere.
  it.each<[string, string, OutgoingOrder, unknown, string?]>([
    ['PRO_0001_A', SPECIFICATION, speedChange, undefined],
    ['PRO_0004_A', SPECIFICATION, speedChange, 'Termination'],
    ['PRO_0004_A', SPECIFICATION, speedChange, { name: 'gtrModification' }],
    ['PRO_0004_A', SPECIFICATION, speedChange, 'x'.repeat(256)],
    ['PRO_0004_A', SPECIFICATION, newLine, 'gtrModification'],
    ['PRO_0007_A', '/note/0/text', fullLine, ''],
    ['PRO_0008_A', `${LEAF}/action`, newLine, 'modify'],
    ['PRO_0008_A', `${ROOT}/action`, termination, 'noChange'],
    ['PRO_0008_A', `${ROOT}/action`, speedChange, 'delete'],
    ['PRO_0008_A', `${LEAF}/action`, speedChange, 'noChange', '/productOrderItem'],
    ['PRO_0008_A', `${LEAF}/action`, speedChange, 'delete'],
    ['PRO_0008_A', `${ROOT}/action`, optionAdded, 'modify', '/productOrderItem'],
    ['PRO_0008_A', '/productOrderItem/2/action', speedChange, 'add', '/productOrderItem'],
    ['AGR_0001_A', '/agreement/0/id', fullLine, ''],
    ['PAR_0001_A', '/relatedParty/0/@referredType', newLine, 'Customer'],
    ['PAR_0003_A', '/relatedParty', termination, undefined],
    ['PAR_0003_A', '/relatedParty', speedChange, []],
    ['PAR_0004_A', '/relatedParty/0/givenName', fullLine, 'x'.repeat(51)],
    ['PAR_0004_A', '/relatedParty/0/familyName', fullLine, 'x'.repeat(51)],
    ['PAR_0004_A', '/relatedParty/0/familyName', fullLine, 'two\nlines'],
    ['PAR_0004_A', `${ONT}/product/relatedParty/1/name`, fullLine, 'x'.repeat(102)],
    ['PLA_0001_A', `${ROOT}/product/place`, newLine, undefined],
    ['PLA_0002_A', `${ROOT}/product/place`, fullLine, []],
    ['PLA_0003_A', `${SITE}/id`, newLine, undefined],
    ['PLA_0005_A', `${SHIPPING}/role`, fullLine, 'billingAddress'],
    ['PLA_0006_A', `${SHIPPING}/city`, fullLine, undefined],
    ['PLA_0006_A', `${SHIPPING}/postcode`, fullLine, undefined],
    ['PLA_0006_A', `${SHIPPING}/postcode`, fullLine, '336'],
    ['PLA_0006_A', `${SHIPPING}/streetName`, fullLine, undefined],
    ['PLA_0010_A', `${SITE}/tradingName`, fullLine, 'x'.repeat(36)],
    ['RES_0003_A', `${SITE}/staircase`, newLine, undefined],
    ['RES_0006_A', `${SITE}/building`, newLine, undefined],
    ['RES_0008_A', `${SITE}/floor`, newLine, undefined],
    ['APO_0002_A', `${ONT}/appointment/id`, fullLine, 'IOC-BOA-42-ERDV'],
    ['APO_0005_A', `${ROOT}/appointment`, termination, { id: 'IOC-BOA-1-2-ERDV' }],
    ['APO_0005_A', `${LEAF}/appointment`, speedChange, { id: 'IOC-BOA-1-2-ERDV' }],
    ['required', `${ONT}/appointment/href`, fullLine, undefined],
    ['required', '/relatedParty/0/id', fullLine, undefined],
    ['required', `${ROOT}/product/id`, termination, undefined],
    ['required', `${ROOT}/product/id`, speedChange, undefined],
    ['required', `${LEAF}/product/id`, speedChange, undefined],
    ['required', `${LEAF}/product/productCharacteristic`, speedChange, []],
    ['required', `${LEAF}/product/productCharacteristic`, optionAdded, undefined],
    ['required', `${LEAF}/productOffering`, newLine, undefined],
    ['required', `${CHOICE}/id`, fullLine, undefined],
    ['required', `${CHOICE}/value/id`, fullLine, undefined],
    ['required', `${CHOICE}/value`, fullLine, ['a', 'b']],
    ['required', `${ONT}/product/productRelationship/0/product/id`, fullLine, undefined],
    ['required', '/providerOptions/address/geoCodeY', fullLine, undefined],
    ['invalid', '/providerOptions/address/cityCode', fullLine, 'Bordeaux'],
    ['invalid', '/providerOptions/address', fullLine, 'Bordeaux'],
    ['invalid', '/providerOptions/instantSyncProductOrder', fullLine, 'soon'],
    ['invalid', `${SITE}/country`, newLine, 'BE'],
    ['notATree', '/productOrderItem/4/productOrderItemRelationship', newLine, [], '/productOrderItem/5'],
    [
      'notATree',
      '/productOrderItem/4/productOrderItemRelationship/1',
      newLine,
      { id: 'access', relationshipType: 'bundles' },
    ],
  ])('gives %s for a bad %s (%#)', (code, pointer, order, value, at = pointer) => {
    expect(faultsOf(edited(order, { [pointer]: value }))).toEqual([[at, code]]);
  });

  it('names every missing part of the sub-address at once', () => {
    expect(faultsOf(edited(newLine, { [SITE]: { role: 'installationAddress', id: 'IMB/1' } }))).toEqual([
      [`${SITE}/building`, 'PLA_0007_A'],
      [`${SITE}/staircase`, 'PLA_0007_A'],
      [`${SITE}/floor`, 'PLA_0007_A'],
    ]);
  });

  it('bears an order with no items', () => {
    expect(faultsOf(edited(newLine, { '/productOrderItem': [] }))).toEqual([]);
  });

  it.each<[string, OutgoingOrder, string, unknown, string?]>([
    ['a customer', newLine, '/relatedParty/1', { role: 'customer', name: 'Camille Exemple' }],
    ['an installation contact', newLine, '/relatedParty/1', { role: 'installationContact', id: '9' }],
    ['another buyer', newLine, '/relatedParty/1', { role: 'buyer', id: '9' }],
    ['a role that Orange lacks', newLine, '/relatedParty/1', { role: 'Seller', id: '9' }],
    ['such a role on an item', fullLine, `${ONT}/product/relatedParty/2`, { role: 'installer' }],
    ['a party with no role', newLine, '/relatedParty/1', { id: '9' }],
    ['a second order contact', newLine, '/relatedParty/1', { role: 'orderContact', name: 'Lou' }],
    ['a given name beside a name', fullLine, '/relatedParty/1/givenName', 'Lou'],
    ['a second installation address', newLine, `${ROOT}/product/place/1`, site],
    ['a place on a termination', termination, `${ROOT}/product/place`, [site], SITE],
    ['the id of a shipping address', fullLine, `${SHIPPING}/id`, 'depot'],
    ['more in a choice than its id and name', fullLine, `${CHOICE}/value/unit`, 'Mbit/s'],
    ['a valueType that the value does not have', fullLine, `${CHOICE}/valueType`, 'string'],
    ['isBundle on an item that bundles nothing', fullLine, `${ONT}/product/isBundle`, true],
    ['an unknown option', newLine, '/providerOptions/category', 'new'],
    ['an unknown address code', fullLine, '/providerOptions/address/hexacle', 'x'],
    ['address codes with no address', termination, '/providerOptions/address', { cityCode: '33063' }],
    [
      'an item that relies on another',
      newLine,
      `${LEAF}/productOrderItemRelationship`,
      [{ id: 'connection', relationshipType: 'reliesOn' }],
      `${LEAF}/productOrderItemRelationship/0`,
    ],
  ])('warns of %s, and sends the order without it', (_, order, pointer, value, at = pointer) => {
    const withMore = edited(order, { [pointer]: value });
    expect(adapter.validate(withMore)).toMatchObject({ faults: [], warnings: [{ path: at }] });
    expect(sent(withMore)).toEqual(sent(order));
  });

  it('prefers the contract’s own agreement to the order’s, and says so', () => {
    const order = edited(fullLine, { [`${ROOT}/product/agreement`]: [{ id: 'AGR-OWN' }] });
    expect(adapter.validate(order).warnings).toMatchObject([{ path: '/agreement' }]);
    expect(sent(order).productOrderItem[0].product.agreement).toMatchObject([{ id: 'AGR-OWN' }]);
  });
});
