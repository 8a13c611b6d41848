import { describe, expect, it } from 'vitest';
import type { OrderType } from '#model';
import { item, orders } from './fixtures.js';
import { adapter } from './support.js';

/** Validates a fixture with the values at these pointers replaced, or removed where undefined. */
function check(type: OrderType, edits: Record<string, unknown>) {
  const order = JSON.parse(JSON.stringify(orders[type]));
  for (const [pointer, value] of Object.entries(edits)) {
    const keys = pointer.split('/').slice(1);
    keys.slice(0, -1).reduce((node, key) => node[key], order.content)[keys.at(-1)!] = value;
  }
  return adapter.validate(JSON.parse(JSON.stringify(order)));
}
const faults = (type: OrderType, edits: Record<string, unknown>) =>
  check(type, edits).faults.map(({ path, code }) => [path, code]);

const [I0, I1, I2, I3] = ['/productOrderItem/0', '/productOrderItem/1', '/productOrderItem/2', '/productOrderItem/3'];
const DOCUMENTS = '/providerOptions/documents';

describe("OPL's rules", () => {
  it.each([
    ['/description', 2048],
    ['/note/0/text', 2048],
    ['/note/0/author', 50],
    ['/relatedParty/1/name', 50],
    [`${I0}/productOffering/id`, 50],
    [`${I0}/productOffering/name`, 50],
    [`${I0}/product/id`, 50],
    [`${I0}/product/name`, 50],
    [`${I0}/product/productSpecification/id`, 50],
    [`${I0}/product/productSpecification/name`, 128],
    [`${I0}/product/productSpecification/version`, 10],
    [`${I0}/product/productCharacteristic/0/name`, 256],
    [`${I0}/product/productCharacteristic/0/value`, 256],
    [`${I0}/product/productRelationship/0/product/id`, 50],
    [`${I0}/product/productRelationship/0/product/name`, 256],
    [`${I0}/product/place/0/id`, 50],
    ['/relatedParty/0/name', 50],
    ['/providerOptions/specification', 50],
    ['/providerOptions/specificationName', 50],
    ['/providerOptions/characteristics/nmoOption', 256],
    [`${DOCUMENTS}/0`, 50],
  ])('limits %s to %i characters', (path, limit) => {
    expect(faults('change', { [path]: '9181#4#'.padEnd(limit, 'ż') })).toEqual([]);
    expect(faults('change', { [path]: '9181#4#'.padEnd(limit + 1, 'ż') })).toEqual([[path, 'tooLong']]);
  });

  it.each<[OrderType, string]>([
    ['new', '/relatedParty'],
    ['new', '/relatedParty/0/phone'],
    ['terminate', '/relatedParty/0/name'],
    ['switch', '/relatedParty/1/id'],
    ['new', `${I0}/productOffering`],
    ['new', `${I1}/product/productSpecification`],
    ['new', `${I0}/product/place`],
    ['switch', `${I0}/product/place`],
    ['new', `${I0}/product/place/0/id`],
    ['change', `${I0}/product/id`],
    ['terminate', `${I0}/product/id`],
    ['change', `${I0}/product/productCharacteristic`],
    ['change', `${I0}/product/productRelationship/0/product/id`],
    ['change', `${I2}/productOrderItemRelationship`],
    ['change', DOCUMENTS],
    ['assist', `${I0}/product/productRelationship`],
  ])('refuses a %s order without %s', (type, path) => {
    expect(faults(type, { [path]: undefined })).toEqual([[path, 'required']]);
  });

  it.each<[OrderType, string, unknown, string]>([
    ['new', `${I0}/quantity`, 2, 'notAllowed'],
    ['change', `${I0}/action`, 'noChange', 'notAllowed'],
    ['new', `${I0}/product/place/0/country`, 'DE', 'wrongCountry'],
    ['new', `${I0}/product/place/0/id`, 'Polna 7', 'invalid'],
    ['new', `${I0}/product/productCharacteristic/0/value`, ['FTTH'], 'wrongType'],
    ['new', '/relatedParty/1', { role: 'donor', id: '17' }, 'notAllowed'],
    ['switch', '/relatedParty/1/id', '4', 'notAllowed'],
    ['change', '/relatedParty/1/id', '5', 'notAllowed'],
    ['assist', `${I0}/product/productCharacteristic/1/value`, 'COURIER', 'notAllowed'],
    ['new', I2, item('box', 'STB'), '1008'],
    ['new', DOCUMENTS, '8800123', 'wrongType'],
    ['new', `${DOCUMENTS}/0`, { id: '8800123' }, 'wrongType'],
    ['new', '/providerOptions/characteristics', [], 'wrongType'],
    ['new', '/providerOptions/characteristics/nmoOption', {}, 'wrongType'],
    ['new', '/providerOptions/characteristics/ nmoOption', '1G/300M', 'duplicate'],
    ['new', `/providerOptions/characteristics/${'n'.repeat(51)}`, '1', 'tooLong'],
    ['new', '/providerOptions/specification', ' ', 'wrongType'],
  ])('refuses a %s order whose %s is %j', (type, path, value, code) => {
    expect(faults(type, { [path]: value })).toEqual([[path, code]]);
  });

  it.each<[string, OrderType, Record<string, unknown>, string, string]>([
    ['a switch with no donor', 'switch', { '/relatedParty/1': { role: 'owner' } }, '/relatedParty', 'required'],
    ['a second router', 'new', { [I2]: item('a', 'CPE'), [I3]: item('b', 'CPE') }, I3, '1007'],
    [
      'a second router that hangs on another item of the same line',
      'new',
      {
        [I2]: { ...item('a', 'CPE'), productOrderItemRelationship: [{ id: 'data', relationshipType: 'reliesOn' }] },
        [I3]: item('b', 'CPE'),
      },
      I3,
      '1007',
    ],
    [
      'a terminal beside a router that has one',
      'new',
      { [I2]: item('a', 'CPE', { accessTerminal: true }), [I3]: item('b', 'ACCESS_TERMINAL') },
      I3,
      'notAllowed',
    ],
    [
      'a new line whose device OPL does not deliver',
      'new',
      { [I2]: item('a', 'CPE', { deliveryType: 'NONE' }) },
      `${I2}/product/productCharacteristic/0/value`,
      'notAllowed',
    ],
    [
      'a router on a new line with no document',
      'new',
      { [I2]: item('a', 'CPE'), [DOCUMENTS]: null },
      DOCUMENTS,
      'required',
    ],
    [
      'activating a built-in ONT without its network id',
      'assist',
      { [I2]: item('a', 'CPE', { accessTerminal: 'true' }) },
      `${I2}/product/productCharacteristic`,
      'required',
    ],
    [
      'replacing an item that is not deleted',
      'new',
      { [`${I1}/productOrderItemRelationship/0/relationshipType`]: 'replaces' },
      `${I1}/productOrderItemRelationship/0`,
      'notAllowed',
    ],
    ['adding in a termination', 'terminate', { [I2]: item('a', 'ADDITIONALTASK') }, `${I2}/action`, 'notAllowed'],
    [
      'deleting in a new line',
      'new',
      { [I2]: orders.terminate.content.productOrderItem[0] },
      `${I2}/action`,
      'notAllowed',
    ],
    [
      'modifying in an assistance',
      'assist',
      { [I2]: orders.change.content.productOrderItem[0] },
      `${I2}/action`,
      'notAllowed',
    ],
  ])('refuses %s', (_, type, edits, path, code) => {
    expect(faults(type, edits)).toEqual([[path, code]]);
  });

  it.each<[string, OrderType, Record<string, unknown>]>([
    [
      'assistance in which OPL brings the router, whose network id we cannot know',
      'assist',
      { [I2]: item('a', 'CPE', { deliveryType: 'TECHNICAL_PARTNER_DELIVERY', accessTerminal: true }) },
    ],
    ['a switch with our own router and no document', 'switch', { [I2]: item('a', 'CPE', { deliveryType: 'NONE' }) }],
    [
      'a swap for our own router with no document',
      'change',
      { [`${I2}/product/productCharacteristic/1`]: { name: 'deliveryType', value: 'NONE' }, [DOCUMENTS]: undefined },
    ],
  ])('takes %s', (_, type, edits) => {
    expect(faults(type, edits)).toEqual([]);
  });

  it('lists all faults at once', () => {
    expect(faults('new', { '/relatedParty': [], [`${I0}/quantity`]: 3, [DOCUMENTS]: 5 })).toHaveLength(3);
  });

  it('takes a new line without an appointment, and null for an option', () => {
    const edits = { [`${I0}/appointment`]: undefined, [`${I1}/appointment`]: undefined };
    expect(faults('new', { ...edits, [DOCUMENTS]: null, '/providerOptions/specification': null })).toEqual([]);
  });

  it.each<[OrderType, string, unknown, string?]>([
    ['new', '/relatedParty/1', { role: 'installationContact', name: 'Sąsiad' }],
    ['new', '/relatedParty/1', { role: 'customer', name: 'Druga Osoba' }],
    ['new', '/relatedParty/0/id', 'C-1'],
    ['new', '/relatedParty/0/mobile', '+48501234567'],
    ['terminate', '/relatedParty/0/givenName', 'Łucja'],
    ['switch', '/relatedParty/1/email', 'biuro@example.org'],
    ['new', `${I0}/product/place/1`, { role: 'shippingAddress', city: 'Łódź' }],
    ['new', `${I1}/productOrderItemRelationship/1`, { id: 'line', relationshipType: 'bundles' }],
    ['change', `${I0}/product/productRelationship/1`, { relationshipType: 'replaces', product: { id: '1' } }],
    ['new', `${I0}/product/productCharacteristic/0/value`, { id: 'FTTH', name: 'Fibre' }, '/name'],
    ['new', '/providerOptions/category', 'x'],
  ])('warns that on a %s order %s does not reach OPL', (type, path, value, below = '') => {
    expect(check(type, { [path]: value })).toMatchObject({ faults: [], warnings: [{ path: path + below }] });
  });
});
