import { describe, expect, it } from 'vitest';
import { opl } from '../src/opl.dialect.js';
import { orders } from './fixtures.js';
import { adapter, asSent, estimate, held, notify, now, rtn } from './support.js';

const STATE = 'ProductOrderStateChangeNotification';
const read = (order: object) => asSent(notify(STATE, { id: '900', state: 'inprogress', ...order }).report);
const cancellation = (task: object): any =>
  adapter.readNotification({
    eventType: 'CancelProductOrderTaskStateChangeNotification',
    event: { cancelProductOrderTask: { id: '31', state: 'done', productOrder: { id: '900' }, ...task } },
  });

describe('what OPL holds of an order', () => {
  it('has its dates, channel, documents and other parties', () => {
    expect(
      read({
        orderDate: '2027-03-01T09:31:00Z',
        requestedCompletionDate: '2027-04-01T08:00:00Z',
        requestedStartDate: '2027-03-20T08:00:00Z',
        priority: 2,
        channel: { id: 'WEB', name: 'Portal', '@type': 'Channel' },
        documents: [{ id: '8800777', '@referredType': 'Document' }],
        relatedParty: [
          { role: 'customer', name: 'Łucja Przykładowa' },
          { role: 'owner', id: '4' },
          { role: 'donor', id: '17', name: 'Stara Sieć' },
          { role: 'technician', '@type': 'Person', name: 'Jan Monter', number: '+48220000009' },
        ],
      }),
    ).toEqual({
      providerOrderId: '900',
      state: { state: 'inProgress', word: 'inprogress' },
      echoedParties: [{ role: 'customer', name: 'Łucja Przykładowa', '@referredType': 'Individual' }],
      dates: { requestedCompletionDate: '2027-04-01T08:00:00.000Z' },
      details: { orderDate: '2027-03-01T09:31:00.000Z' },
      attributes: {
        priority: '2',
        requestedStartDate: '2027-03-20T08:00:00.000Z',
        channel: [{ id: 'WEB', name: 'Portal' }],
      },
      documents: [{ id: '8800777' }],
      parties: [
        { role: 'donor', id: '17', name: 'Stara Sieć', '@referredType': 'Organization' },
        { role: 'technician', name: 'Jan Monter', phone: '+48220000009', '@referredType': 'Individual' },
      ],
    });
  });

  it("has each item's offering, appointment and product", () => {
    const item = {
      id: '3',
      state: 'completed',
      productOffering: { id: 'CPE', name: 'Router' },
      appointment: { id: '71', description: 'Rano' },
      product: {
        name: 'Router domowy',
        productSpecification: { id: 'CPE', version: 2 },
        characteristic: [{ name: 'serialNumber', value: 'SN-7' }],
        place: { id: '0918123#04434#7#12', streetName: 'Długa', apartmentNumber: '12' },
        productRelationship: [{ product: { id: '7002', name: 'Internet' } }],
      },
    };
    const [{ attributes, appointment, product }] = read({ orderItem: [item] }).items;
    expect([attributes.productOffering, appointment]).toEqual([item.productOffering, item.appointment]);
    expect(product).toEqual({
      name: 'Router domowy',
      productSerialNumber: 'SN-7',
      productSpecification: { id: 'CPE', version: '2' },
      place: [{ role: 'installationAddress', ...item.product.place }],
      productRelationship: [{ relationshipType: 'reliesOn', product: { id: '7002', name: 'Internet' } }],
    });
  });

  it.each(['pending', 'cancelled'])('has no requested date while that may be a proposal (%s)', (state) => {
    expect(read({ state, requestedCompletionDate: '2027-06-01T08:00:00Z' }).dates).toBeUndefined();
  });

  it.each([
    ['cancelled', '2003', undefined],
    ['cancelled', '2001', '2001'],
    ['failed', '2006', '2006'],
    ['rejected', '2005', '2005'],
  ])('gives an order that is %s with RTN %s the reason %s', (state, code, reason) => {
    const { reasons, details } = read({ state, ...rtn(code) });
    expect([reasons?.[0].code, details.additionalState.code]).toEqual([reason, code]);
  });

  it('says why the other operator cancelled', () => {
    const task = { cancelReasonCode: 3002, description: 'Abonent zostaje', note: 'Pismo z 3 marca' };
    expect(cancellation(task).report).toMatchObject({
      reasons: [{ code: '3002' }],
      attributes: { cancellationReason: 'Abonent zostaje' },
      notes: [{ text: 'Pismo z 3 marca' }],
      unmapped: undefined,
    });
    expect(cancellation({ ...task, state: 'failed' }).report.reasons).toBeUndefined();
  });

  it('does not show the description that we made up for a cancellation', () => {
    const { report } = cancellation({ cancelReasonCode: '3001', description: 'The customer withdrew.' });
    expect(report.attributes.cancellationReason).toBeUndefined();
  });
});

describe('attributes that the adapter does not know', () => {
  it('are none in an echo of any order, or in the example notification', () => {
    for (const order of Object.values(orders)) {
      expect(read(asSent(adapter.submit(order, now).request.body)).unmapped).toBeUndefined();
    }
    expect(adapter.readNotification(opl.exampleNotification)).toMatchObject({ report: { unmapped: undefined } });
    expect(read(held({ ...estimate('1'), ...rtn('2003') })).unmapped).toBeUndefined();
  });

  it.each([
    [{ orderItem: [{ id: '2', product: { place: { id: '1#2', floor: 3 } } }] }, 'orderItem[2].product.place.floor', 3],
    [
      { productOrderCharacteristic: [{ name: 'cabinet', value: 'S-4' }] },
      'productOrderCharacteristic[cabinet].value',
      'S-4',
    ],
    [{ state: 'inprogress.scheduled' }, 'state', 'inprogress.scheduled'],
    [{ orderItem: [{ id: '1', state: 'dormant' }] }, 'orderItem[1].state', 'dormant'],
    [{ orderItem: [{ id: '1', quantity: 2 }] }, 'orderItem[1].quantity', 2],
    [{ expectedCompletionDate: '30.06.2027' }, 'expectedCompletionDate', '30.06.2027'],
    [
      { orderItem: [{ id: '1', product: { characteristic: [{ name: 'vlan', value: { outer: 7 } }] } }] },
      'orderItem[1].product.characteristic[vlan].value',
      { outer: 7 },
    ],
  ])('are kept by their path: %j', (order, path, value) => {
    expect(read(order)).toMatchObject({ state: { state: 'inProgress' } });
    expect(read(order).unmapped).toEqual({ [path]: value });
  });

  it('are kept from a reply, a cancellation and the rest of an event', () => {
    expect(adapter.readOrder({ id: '900', queue: 'B' })!.unmapped).toEqual({ queue: 'B' });
    expect(cancellation({ state: 'done.late', fee: '40' }).report).toMatchObject({
      task: { state: 'done' },
      unmapped: { 'cancelProductOrderTask.state': 'done.late', 'cancelProductOrderTask.fee': '40' },
    });
    const event = { whProductOrder: { id: '900', state: 'held' }, cause: 'audit' };
    expect(adapter.readNotification({ eventType: STATE, event })).toMatchObject({
      report: { unmapped: { 'notification.event.cause': 'audit' } },
    });
  });
});
