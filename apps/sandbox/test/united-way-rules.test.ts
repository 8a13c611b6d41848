import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { acquisition, choice, connect, item, type Client } from './united-way-client.js';

let orange: Client;
beforeAll(async () => void (orange = await connect({ stepMs: 1 })));
afterAll(() => orange.close());

type Change = (order: any) => unknown;
const root = (order: any) => order.productOrderItem[0].product;
const access = (order: any) => order.productOrderItem[3];
const place = (order: any) => root(order).place[0];
const subAddress = (order: any) => place(order).geographicAddress[0].geographicSubAddress;
const tradingName = (subUnitNumber: string) => ({
  '@type': 'GeographicSubAddress',
  subUnitType: 'tradingName',
  subUnitNumber,
});
const appointment = (id: string) => ({ id, href: 'https://appointments.example/1', '@type': 'AppointmentRef' });

function changed(change: Change) {
  const order = acquisition();
  change(order);
  return order;
}

function ship(order: any, geographicSubAddress: object[] | undefined) {
  const address = { city: 'PESSAC', postcode: '33600', streetName: 'DU STADE', geographicSubAddress };
  root(order).place.push({ '@type': 'GeographicAddress', role: 'shippingAddress', ...address });
}

function addIntervention(order: any) {
  order.productOrderItem[1].productOrderItemRelationship.push({ id: 'works', relationshipType: 'bundles' });
  order.productOrderItem.push(item('works', 'add', 'GO40140084004', ['visit']), item('visit', 'add', 'O40140084005'));
  return order.productOrderItem.at(-1);
}

describe('United Way refuses at once', () => {
  it.each<[string, string, Change]>([
    ['no specification', 'PRO_0001_A', (o) => delete o.productOrderSpecification],
    ['no reference', 'PRO_0002_A', (o) => delete o.externalIdentifier],
    ['two references', 'PRO_0003_A', (o) => o.externalIdentifier.push(o.externalIdentifier[0])],
    ['an unknown specification', 'PRO_0004_A', (o) => (o.productOrderSpecification = 'Upgrade')],
    ['a reference of 31 characters', 'PRO_0006_A', (o) => (o.externalIdentifier[0].id = 'x'.repeat(31))],
    ['a reference with a space', 'PRO_0006_A', (o) => (o.externalIdentifier[0].id = 'a b')],
    ['a note with no author', 'PRO_0007_A', (o) => (o.note = [{ text: 'Ring twice', '@type': 'OrderTakingNote' }])],
    ['no buyer', 'PAR_0002_A', (o) => (o.relatedParty = [])],
    ['an item with no action', 'productOrderItem[3].action is missing', (o) => delete access(o).action],
    ['a flag that is text', 'instantSyncProductOrder', (o) => (o.instantSyncProductOrder = 'false')],
    ['an appointment with no href', 'appointment.href is missing', (o) => (access(o).appointment = { id: 'x' })],
    [
      'an item that nothing bundles',
      'must be bundled',
      (o) => o.productOrderItem[1].productOrderItemRelationship.pop(),
    ],
    ['a relationship to no item', '[connection], which is not', (o) => o.productOrderItem.pop()],
    ['two items with one id', 'another item has this id', (o) => (access(o).id = 'main')],
    ['an unknown offering', '[O1] is not part', (o) => (access(o).product.productOffering.id = 'O1')],
    ['an access with no collect product', 'reliesOn', (o) => delete access(o).product.productRelationship],
    ['an access with no speed', '[FONC40140084004] is missing', (o) => delete access(o).product.productCharacteristic],
    [
      'a speed that is not sold',
      'has no value',
      (o) => (access(o).product.productCharacteristic = [choice('FONC40140084004', 'VF0000940140084004', '8G')]),
    ],
    ['the story "refuse"', 'ELI_0003_A', (o) => (o.description = '[sandbox:refuse]')],
    ['an unknown story, naming the known ones', 'cancel-refused', (o) => (o.description = '[sandbox:nonsense]')],
  ])('%s', async (_name, message, change) => {
    const before = orange.simulator.ledger().length;
    const reply = await orange.post(changed(change));
    expect(reply).toMatchObject({ status: 400, body: { '@type': 'Error', message: expect.stringContaining(message) } });
    expect(orange.simulator.ledger()).toHaveLength(before);
  });

  it('a reference that it already has', async () => {
    const order = acquisition();
    await orange.play(order);
    const reply = await orange.post(order);
    expect(reply.status).toBe(400);
    expect(reply.body.message).toMatch(/^PRO_0005_A/);
  });

  it("another operator's order", async () => {
    const reply = await orange.post(changed((o) => (o.relatedParty[0].id = 'someone-else')));
    expect(reply).toMatchObject({ status: 403, body: { code: 51 } });
  });
});

describe('United Way takes, then rejects with an errorNote', () => {
  it.each<[string, string, Change]>([
    ['an acquisition that deletes', 'PRO_0008_A', (o) => (access(o).action = 'delete')],
    ['no agreement', 'AGR_0001_A', (o) => delete root(o).agreement],
    ['an unknown agreement', 'AGR_0002_A', (o) => (root(o).agreement[0].id = 'AGR-1')],
    ['a role that the catalogue lacks', 'PAR_0001_A', (o) => (root(o).relatedParty[0].role = 'customer')],
    ['a buyer who is a person', 'PAR_0001_A', (o) => (o.relatedParty[0]['@referredType'] = 'individual')],
    ['no place', 'PLA_0001_A', (o) => delete root(o).place],
    ['no delivery address', 'PLA_0002_A', (o) => delete place(o).role],
    ['no building code', 'PLA_0003_A', (o) => delete place(o).buildingCode],
    ['a place on the access', 'PLA_0004_A', (o) => (access(o).product.place = root(o).place)],
    ['an unknown type of place', 'PLA_0005_A', (o) => (place(o)['@type'] = 'Site')],
    [
      'a shipping address with no street',
      'PLA_0006_A',
      (o) => root(o).place.push({ '@type': 'GeographicAddress', role: 'shippingAddress', city: 'PESSAC' }),
    ],
    ['no sub-address', 'PLA_0007_A', (o) => delete place(o).geographicAddress],
    ['a delivery address that is no building', 'PLA_0008_A', (o) => (place(o)['@type'] = 'GeographicAddress')],
    ['an empty trading name', 'PLA_0009_A', (o) => subAddress(o).push(tradingName(''))],
    ['a trading name of 36 characters', 'PLA_0010_A', (o) => subAddress(o).push(tradingName('x'.repeat(36)))],
    ['an unknown type of address', 'PLA_0005_A', (o) => (place(o).geographicAddress[0]['@type'] = 'Street')],
    ['a shipping address with no list of sub-addresses', 'PLA_0007_A', (o) => ship(o, undefined)],
    ['shipping to a trading name of 36 characters', 'PLA_0010_A', (o) => ship(o, [tradingName('x'.repeat(36))])],
    ['a name of 102 characters', 'PAR_0004_A', (o) => (root(o).relatedParty[0].name = 'x'.repeat(102))],
    ['a name on two lines', 'PAR_0004_A', (o) => (root(o).relatedParty[0].name = 'Lou\nEssai')],
    ['a malformed building code', 'ELI_0003_A', (o) => (place(o).buildingCode = '33063')],
    ['no building name', 'RES_0006_A', (o) => subAddress(o).splice(0, 1)],
    ['no staircase', 'RES_0003_A', (o) => subAddress(o).splice(1, 1)],
    ['no floor', 'RES_0008_A', (o) => subAddress(o).splice(2, 1)],
    ['a malformed appointment', 'APO_0002_A', (o) => (addIntervention(o).appointment = appointment('42'))],
    ['the story "reject"', 'ELI_0002_A', (o) => (o.description = '[sandbox:reject]')],
    ...[
      ...['ELI_0001', 'ELI_0002', 'AGR_0003', 'AGR_0004', 'PAR_0004', 'PAR_0005', 'PLA_0011', 'PLA_0012'],
      ...['RES_0001', 'RES_0002', 'RES_0003', 'RES_0005', 'RES_0007', 'RES_0009'],
      ...['APO_0001', 'APO_0002', 'APO_0003', 'APO_0004', 'APO_0006', 'APO_0007', 'APO_0008'],
    ].map((code): [string, string, Change] => [
      `the story of ${code}_A`,
      `${code}_A`,
      (o) => (o.description = `[sandbox:reject-${code.toLowerCase().replace('_', '-')}]`),
    ]),
  ])('%s', async (_name, code, change) => {
    expect(await orange.finish(changed(change))).toMatchObject({
      state: 'rejected',
      note: [{ '@type': 'errorNote', author: 'System', text: expect.stringMatching(`^${code} `) }],
    });
  });
});

describe('United Way delivers', () => {
  it.each<[string, Change]>([
    ['an intervention with its appointment', (o) => (addIntervention(o).appointment = appointment('IOC-BOA-1-2-ERDV'))],
    ['an intervention with no appointment, as in the document', addIntervention],
    ['to a shipping address', (o) => ship(o, [])],
    [
      'a Rivoli address with codes alone',
      (o) => Object.assign(place(o).geographicAddress[0], { '@type': 'GeographicAddressRivoli', cityCode: '33063' }),
    ],
    ['a name of 101 characters', (o) => (root(o).relatedParty[0].name = 'x'.repeat(101))],
    ['a trading name of 35 characters', (o) => subAddress(o).push(tradingName('x'.repeat(35)))],
    ['a building code of the other form', (o) => (place(o).buildingCode = 'ID-3306300012AB')],
    [
      '400M/1000M',
      (o) =>
        (access(o).product.productCharacteristic = [choice('FONC40140084004', 'VF0000240140084004', '400M/1000M')]),
    ],
    [
      "the document's other spellings",
      (o) => {
        o.productorderSpecification = o.productOrderSpecification;
        access(o).product.productCharacteristics = access(o).product.productCharacteristic;
        delete o.productOrderSpecification;
        delete access(o).product.productCharacteristic;
      },
    ],
  ])('%s', async (_name, change) => {
    expect((await orange.finish(changed(change))).state).toBe('completed');
  });
});
