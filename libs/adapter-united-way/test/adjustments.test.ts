import { expect, it } from 'vitest';
import type { OutgoingOrder, OutgoingTask, PlacedOrder } from '#adapter';
import { adjusted, documentedAdjustments } from '../../adapter/test/adjusted.js';
import { exampleNotification } from '../src/examples.js';
import { unitedWay } from '../src/united-way.dialect.js';
import { fullLine, newLine, settings, termination } from './fixtures.js';
import { adapter, asJson, edited, error, errorNote, now, onDay, read, sent } from './support.js';

type Adjusted = ReturnType<typeof adjusted>;

const blocks = documentedAdjustments('united-way');
const SITE = '/productOrderItem/0/product/place/0';

const submitted = (file: Adjusted, order: OutgoingOrder) =>
  file.outgoing('submit', file.adapter.submit(order, now).request, order.id);

/** Reads the order as a reply, as a row of a list and as an event, which must all agree. */
async function received(file: Adjusted, fields: object) {
  const productOrder = { id: 'uw-1', ...fields };
  const reply = await file.incoming(productOrder);
  expect(await file.incoming([productOrder])).toEqual([reply]);
  expect(await file.incoming({ event: { productOrder } })).toEqual({ event: { productOrder: reply } });
  return read(reply);
}

const receivedItem = (file: Adjusted, item: object) =>
  received(file, { productOrderItem: [{ id: 'access', ...item }] });

function waives(file: Adjusted, ...orders: OutgoingOrder[]) {
  for (const order of orders) {
    expect(adapter.validate(order).faults).not.toEqual([]);
    expect(file.adapter.validate(order).faults).toEqual([]);
    expect(file.adapter.validate(order).warnings).not.toEqual([]);
  }
}

const EFFECTS: Record<string, (file: Adjusted) => unknown> = {
  'The order is in "payload"': async (file) => {
    const body = { eventType: 'ProductOrderStateChangeEvent', payload: { id: 'uw-1', state: 'failed' } };
    expect(adapter.readNotification(body).about).toBe('unknown');
    expect(asJson(adapter.readNotification(await file.incoming(body))).report).toEqual({
      providerOrderId: 'uw-1',
      state: { state: 'failed', word: 'failed' },
    });
  },
  'Another word for a state': async (file) => {
    const report = await received(file, { state: 'delivered', productOrderItem: [{ id: '1', state: 'delivered' }] });
    expect(report).toMatchObject({ state: { state: 'completed' }, items: [{ state: 'completed' }] });
  },
  'An error note has its code apart': async (file) => {
    const report = await received(file, {
      state: 'rejected',
      note: [{ ...errorNote('Hors zone'), code: 'ELI_0002_A' }],
    });
    expect(report.reasons).toMatchObject([{ code: 'ELI_0002_A', text: 'Hors zone' }]);
  },
  'Another reason asks for action': async (file) => {
    const report = await receivedItem(file, { errorMessage: [error('CLIENT', 'Portail fermé', 'opened', 12)] });
    expect(report.questions).toMatchObject([{ itemId: 'access', reason: { text: 'Portail fermé' } }]);
  },
  'The term is in the product': async (file) => {
    const report = await receivedItem(file, { product: { itemTerm: [{ duration: 24 }] } });
    expect([report.items[0].terms, report.unmapped]).toEqual([
      [{ duration: { amount: 24, units: 'month' } }],
      undefined,
    ]);
  },
  "The product's id has another name": async (file) => {
    expect((await receivedItem(file, { product: { assetId: 'p-7' } })).items[0].productId).toBe('p-7');
  },
  'A list shows only the fields that are asked for': async (file) => {
    const { lookup } = adapter;
    expect(await file.path(lookup!.ordersByReference('R1'))).toMatch(
      /^\/productOrder\?fields=.*externalIdentifier,.*&externalIdentifier.id=R1$/,
    );
    expect(await file.path(lookup!.orderById('uw-1'))).toBe('/productOrder/uw-1');
  },
  'The dates of error notes mislead': async (file) => {
    const order = { state: 'failed', completionDate: onDay(20), note: [errorNote('301 Poteau tombé', onDay(11))] };
    expect(read(order).reasons).toBeUndefined();
    expect((await received(file, order)).reasons).toMatchObject([{ code: '301' }]);
  },
  'An expired token has another code': async (file) => {
    expect(unitedWay.isTokenExpired!({ status: 401, headers: {}, body: await file.incoming({ code: 41 }) })).toBe(true);
  },
  'Another word for a refused cancellation': async (file) => {
    const event = { cancelProductOrder: { id: '3', state: 'refused' } };
    const body = await file.incoming({ eventType: 'CancelProductOrderStateChangeEvent', event });
    expect(adapter.readNotification(body)).toMatchObject({ report: { task: { state: 'terminatedWithError' } } });
  },
  'A cancellation needs a name and a requested date': async (file) => {
    const task: OutgoingTask = { id: 't', kind: 'cancel', uncertain: false, content: { productOrder: { id: 'o' } } };
    const order = { providerOrderId: 'uw-1', memo: {} } as PlacedOrder;
    expect(await file.outgoing('cancel', adapter.tasks.send(task, order, now).request)).toEqual({
      '@type': 'cancelProductOrder',
      requestedCancellationDate: now.toISOString(),
      productOrder: { '@type': 'ProductOrder', id: 'uw-1', name: 'uw-1' },
    });
  },
  'No interlocutor is needed': (file) => waives(file, edited(termination, { '/relatedParty': undefined })),
  'The offer needs no sub-address': (file) => {
    const parts = ['building', 'staircase', 'floor'].map((name) => ({ [`${SITE}/${name}`]: undefined }));
    waives(file, ...[...parts, Object.assign({}, ...parts)].map((edits) => edited(newLine, edits)));
  },
  'The appointment goes in the product': async (file) => {
    const { appointment, product } = (await submitted(file, fullLine)).productOrderItem[1];
    expect([appointment, product.appointment]).toEqual([undefined, sent(fullLine).productOrderItem[1].appointment]);
  },
  'Appointment ids have another form': (file) =>
    waives(file, edited(fullLine, { '/productOrderItem/1/appointment/id': 'RDV42' })),
  'A party takes no name': async (file) => {
    const [party] = (await submitted(file, fullLine)).productOrderItem[1].product.relatedParty;
    expect([party.id, party.name]).toEqual(['person-3', undefined]);
  },
  'The suffix goes apart from the number': async (file) => {
    const [address] = (await submitted(file, fullLine)).productOrderItem[0].product.place[0].geographicAddress;
    expect(address).toMatchObject({ streetNr: '12', streetNrSuffix: 'bis' });
  },
  'Overseas addresses have their own country code': (file) =>
    waives(file, edited(newLine, { [`${SITE}/country`]: 'RE' })),
  "The guide's other path": async (file) =>
    expect(await file.path(adapter.submit(fullLine, now))).toBe('/productorder'),
  "The guide's other spellings": async (file) => {
    const body = await submitted(file, fullLine);
    expect(body.productorderSpecification).toBe('Acquisition');
    expect(body.productOrderItem.map(({ product }: any) => product.productCharacteristics.length)).toEqual([0, 2]);
    expect(JSON.stringify(body)).toContain('"subUnitType":"TradingName"');
    expect(JSON.stringify(body)).not.toMatch(/"productOrderSpecification"|"productCharacteristic"/);
  },
  'isBundle marks what is bundled': async (file) =>
    expect((await submitted(file, fullLine)).productOrderItem.map(({ product }: any) => product.isBundle)).toEqual([
      false,
      true,
    ]),
  'An order has no agreement': async (file) => {
    expect(JSON.stringify(sent(fullLine))).toContain('"agreement"');
    expect(JSON.stringify(await submitted(file, fullLine))).not.toContain('"agreement"');
  },
  'The buyer has a name': async (file) =>
    expect((await submitted(file, fullLine)).relatedParty).toMatchObject([{ name: 'EXAMPLE-ISP' }]),
};

it('tries every adjustment among United Way’s assumptions', () => {
  expect([...blocks.keys()]).toEqual(Object.keys(EFFECTS));
});

it.each(Object.keys(EFFECTS))('mends it when: %s', async (name) => {
  const file = adjusted(adapter, blocks.get(name)!);
  await EFFECTS[name]!(file);
  for (const body of [exampleNotification, [], { code: 24, message: 'Invalid body field' }]) {
    expect(await file.incoming(body)).toEqual(body);
  }
  for (const order of [newLine, termination]) expect(await submitted(file, order)).toHaveProperty('productOrderItem');
});

it('sends a role of the catalogue once PARTY_ROLES lists it, spelt as there', () => {
  const own = unitedWay.adapter({ ...settings, PARTY_ROLES: 'siteKeeper, billingContact' });
  const order = edited(newLine, { '/relatedParty/1': { role: 'BillingContact', id: 'p-9' } });
  const body = asJson(own.submit(order, now).request.body);
  expect(own.validate(order).warnings).toEqual([]);
  expect(body.productOrderItem[0].product.relatedParty[1]).toMatchObject({ role: 'billingContact', id: 'p-9' });
});
