import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type Buyer, characteristics, item, migration, newLine, startBuyer } from './opl-buyer.js';

let buyer: Buyer;
beforeAll(async () => void (buyer = await startBuyer()));
afterAll(() => buyer.close());

function withField(path: string, value: unknown, body = newLine()) {
  body.note = [{ '@type': 'Note', text: 'Drugie piętro', author: 'crm', date: '2020-01-02T08:00:00Z' }];
  body.productOrderCharacteristic.push(...characteristics({ nmoOption: '300M/50M' }));
  const keys = path.split('.');
  keys.slice(0, -1).reduce((parent, key) => parent[key], body)[keys.at(-1)!] = value;
  return body;
}
const post = (body: unknown, headers = {}) => buyer.call('POST', '/productOrder', body, headers);
const cpe = (values: Record<string, string>) => characteristics({ modelCode: 'HMOTMPLPREMIUM2.0', ...values });

describe('placing an order with OPL', () => {
  it('answers 202 with an ETag and only the id and state', async () => {
    expect(await post(newLine())).toEqual({
      status: 202,
      etag: expect.stringMatching(/^[0-9a-f]{32}$/),
      body: { id: expect.any(String), state: 'acknowledged' },
    });
  });

  it('makes two orders of the same one sent twice, and completes both', async () => {
    const body = newLine();
    await buyer.place(body);
    await buyer.play(body);
    const held = buyer.opl.ledger().filter(({ reference }) => reference === body.externalId);
    expect(held).toMatchObject([{ state: 'completed', body }, { state: 'completed' }]);
  });

  it.each([
    ['externalId', 50],
    ['description', 2048],
    ['note.0.text', 2048],
    ['note.0.author', 50],
    ['documents.0.id', 50],
    ['relatedParty.0.name', 50],
    ['productOrderSpecification.name', 50],
    ['productOrderCharacteristic.0.name', 50],
    ['productOrderCharacteristic.0.value', 256],
    ['orderItem.0.productOffering.name', 50],
    ['orderItem.0.product.name', 50],
    ['orderItem.0.product.productSpecification.name', 128],
    ['orderItem.2.product.characteristic.0.value', 256],
  ])('takes %s of %i characters and no more', async (path, length) => {
    expect((await post(withField(path, 'ż'.repeat(length)))).status).toBe(202);
    expect(await post(withField(path, 'ż'.repeat(length + 1)))).toMatchObject({ status: 400, body: { code: 24 } });
  });

  it.each<[string, unknown, number, string]>([
    ['@type', undefined, 23, '@type'],
    ['category', 'RETAIL', 24, 'category'],
    ['externalId', undefined, 23, 'externalId'],
    ['productOrderSpecification', undefined, 23, 'productOrderSpecification'],
    ['note.0.author', undefined, 23, 'note[0].author'],
    ['relatedParty.0.number', undefined, 23, 'number'],
    ['relatedParty.length', 1, 23, 'owner'],
    ['documents', undefined, 23, 'documents'],
    ['orderItem.0.product.place', undefined, 23, 'place'],
    ['orderItem.1.product.characteristic', [], 23, 'serviceOption'],
    ['orderItem.1.product.productSpecification', undefined, 23, 'productSpecification'],
    ['orderItem.2.product.characteristic', cpe({}), 23, 'accessTerminal'],
    ['orderItem.2.product.characteristic', cpe({ accessTerminal: 'true', deliveryType: 'NONE' }), 24, 'deliveryType'],
    ['productOrderItem', [], 24, 'productOrderItem'],
    ['note', 'x', 24, 'note'],
    ['requestedCompletionDate', '2027-03-15T10:00:00+01:00', 24, 'UTC'],
    ['orderItem.0.id', 'a', 24, 'number'],
    ['orderItem.1.id', '1', 24, 'unique'],
    ['orderItem.0.quantity', '2', 24, 'quantity'],
    ['orderItem.0.action', 'noChange', 24, 'action'],
    ['orderItem.0.productOffering.id', 'DSL', 24, 'productOffering.id'],
    ['orderItem.0.product.productSpecification.id', 'CPE', 24, 'offering'],
    ['orderItem.0.product.place.id', 'Długa 7', 24, 'TERYT'],
    ['orderItem.1.orderItemRelationship', [{ '@type': 'OrderItemRelationship', id: 9, type: 'RELIES_ON' }], 24, 'item'],
    ['description', '[sandbox:nonsense]', 24, 'cost-estimate'],
    ['description', '[sandbox:reject] [code:1015]', 24, '1015'],
  ])('refuses %s = %j with code %i', async (path, value, code, cause) => {
    const body = { code, reason: expect.any(String), message: expect.stringContaining(cause) };
    expect(await post(withField(path, value))).toMatchObject({ status: 400, body });
  });

  it.each<[string, () => unknown, number, number]>([
    ['an order for another operator', () => withField('relatedParty.1.id', '5'), 403, 50],
    ['a migration with no donor', () => withField('relatedParty.length', 2, migration()), 400, 23],
    ['a migration with no additionalCategory', () => ({ ...migration(), productOrderCharacteristic: [] }), 400, 23],
    ['a story that the process does not have', () => migration('cost-estimate'), 400, 24],
    ['the refuse story', () => newLine('refuse'), 422, -1],
    ['an empty body', () => undefined, 400, 21],
    [
      'an ONT beside a CPE that is one',
      () => {
        const body = withField('orderItem.2.product.characteristic', cpe({ accessTerminal: 'true' }));
        return withField('orderItem.3', item('4', 'add', 'ACCESS_TERMINAL'), body);
      },
      422,
      -1,
    ],
  ])('refuses %s and keeps nothing', async (_name, build, status, code) => {
    const held = buyer.opl.ledger().length;
    expect(await post(build())).toMatchObject({ status, body: { code } });
    expect(buyer.opl.ledger()).toHaveLength(held);
  });

  const note = { '@type': 'Note', text: 'Parter', author: 'crm', date: '2020-01-02T08:00:00Z' };
  const link = { '@type': 'ProductRelationship', product: { id: '300100000011', '@referredType': 'Product' } };

  it.each<[string, unknown, unknown]>([
    ['category', undefined, 'WHOLESALE'],
    ['@baseType', undefined, 'ProductOrder'],
    ['note', note, [note]],
    ['documents.0', { id: '801', '@type': 'Document' }, { id: '801', '@referredType': 'Document' }],
    ['productOrderSpecification.id', ' FTTHORD_001 ', 'FTTHORD_001'],
    ['orderItem.2.productOffering.id', ' CPE', 'CPE'],
    ['orderItem.2.product.productSpecification.id', ' CPE', 'CPE'],
    ['orderItem.2.product.@type', undefined, 'Product'],
    ['orderItem.2.product.productRelationship', [link], [{ ...link, type: 'RELIES_ON' }]],
    ['orderItem.2.appointment.id', '5'.repeat(51), '5'.repeat(51)],
  ])('takes %s = %j, as its document allows, and shows %j', async (path, value, shown) => {
    const { last } = await buyer.play(withField(path, value));
    expect(last).toHaveProperty(path, shown);
  });

  it('takes a new line with no appointment, which the create table makes optional', async () => {
    const body = newLine();
    for (const each of body.orderItem) delete each.appointment;
    expect((await post(body)).status).toBe(202);
  });

  it.each([
    [{ authorization: '' }, 401, 40],
    [{ authorization: `Basic ${btoa('who:what')}` }, 401, 41],
    [{ 'content-type': 'text/plain' }, 400, 26],
    [{ accept: 'application/xml' }, 406, 62],
  ])('answers the header %j with %i, code %i', async (headers, status, code) => {
    expect(await post(newLine(), headers)).toMatchObject({ status, body: { code } });
  });

  it('has no way to read an order back', async () => {
    const id = await buyer.place(newLine());
    expect(await buyer.call('GET', `/productOrder/${id}`)).toMatchObject({ status: 405, body: { code: 61 } });
  });

  it.each<[string, string, () => unknown]>([
    ['a second CPE', '1007', () => withField('orderItem.3', item('4', 'add', 'CPE', { modelCode: 'M' }))],
    ['an STB with no CPE', '1008', () => withField('orderItem.2', item('3', 'add', 'STB', { modelCode: 'M' }))],
    ['a speed it does not sell', '1011', () => withField('orderItem.1.product.characteristic.0.value', '9G/9G')],
    ['a migration at the wrong address', '1013', () => migration('', { linkId: '300100000020' })],
    ['the appointment-taken story', '1001', () => newLine('appointment-taken')],
    ['the conflicting-order story', '1009', () => newLine('conflicting-order')],
    ['a chosen code', '1005', () => newLine('reject [code:1005]')],
  ])('later rejects %s with NWF %s', async (_name, code, build) => {
    const { last } = await buyer.play(build());
    expect(last).toMatchObject({ state: 'rejected', additionalState: { '@type': 'Rejection', code } });
  });
});
