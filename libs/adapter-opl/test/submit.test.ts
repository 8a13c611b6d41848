import { describe, expect, it } from 'vitest';
import type { OutgoingOrder } from '#adapter';
import { item, newLine, newLineWire, orders } from './fixtures.js';
import { adapter, asSent, now } from './support.js';

const sent = (order: OutgoingOrder) => asSent(adapter.submit(order, now).request.body);
const withContent = (order: OutgoingOrder, more: object) => ({ ...order, content: { ...order.content, ...more } });
const characteristic = (name: string, value: string) => ({ '@type': 'ProductOrderCharacteristic', name, value });

describe('ordering from OPL', () => {
  it('turns the example into its request', () => {
    expect(adapter.submit(newLine, now).request).toMatchObject({ method: 'POST', path: '/productOrder' });
    expect(sent(newLine)).toEqual(newLineWire);
  });

  it.each(Object.values(orders))('accepts a $orderType order without remark and leaves it unchanged', (order) => {
    const before = structuredClone(order);
    expect(adapter.validate(order)).toMatchObject({ faults: [], warnings: [] });
    sent(order);
    expect(order).toEqual(before);
  });

  it('names the donor and the change of owner in a switch', () => {
    const body = sent(orders.switch);
    expect(body.productOrderCharacteristic).toEqual([characteristic('additionalCategory', 'OWNER_CHANGE')]);
    expect(body.relatedParty).toEqual([
      { '@type': 'Person', '@baseType': 'Party', role: 'customer', name: 'Łucja Przykładowa', number: '+48501234567' },
      { id: '4', role: 'owner', '@referredType': 'Organization' },
      { id: '17', name: 'Stara Sieć', role: 'donor', '@referredType': 'Organization' },
    ]);
  });

  it('terminates in the standard mode, by product id alone', () => {
    const body = sent(orders.terminate);
    expect(body.productOrderCharacteristic).toEqual([characteristic('deactivationType', '1')]);
    expect(body.orderItem[0]).toMatchObject({ id: '1', action: 'delete' });
    expect(body.orderItem[0].product).toEqual({ '@type': 'Product', id: '7001' });
  });

  it.each([
    [orders.terminate, 'deactivationType', 2, '2'],
    [orders.terminate, 'deactivationType', null, '1'],
    [orders.switch, 'additionalCategory', 'CHANGE_OWNER', 'CHANGE_OWNER'],
    [orders.new, 'fiberAdditionaChargeAcceptance', true, 'true'],
  ])('lets the CRM set an order characteristic (%#)', (order, name, given, value) => {
    const body = sent(withContent(order, { providerOptions: { characteristics: { [name]: given } } }));
    expect(body.productOrderCharacteristic).toEqual([characteristic(name, value)]);
  });

  it('sends a change with its installed products and links a swapped device to the old one', () => {
    const body = sent(orders.change);
    expect(body.productOrderSpecification).toMatchObject({ id: 'FTTHORD_002', name: 'Zamówienie FTTH' });
    expect(body.relatedParty[1]).toMatchObject({ id: '4', role: 'owner', name: 'Przykładowy Operator' });
    expect(body.orderItem[0]).toMatchObject({
      action: 'modify',
      productOffering: { name: 'Oferta danych' },
      product: {
        id: '7002',
        name: 'Internet 600',
        productSpecification: { id: 'BITSTREAML2', name: 'Dane', version: '1' },
        productRelationship: [
          {
            '@type': 'ProductRelationship',
            type: 'RELIES_ON',
            product: { id: '7001', name: 'Łącze', '@referredType': 'Product' },
          },
        ],
      },
    });
    expect(body.orderItem[2].orderItemRelationship).toEqual([
      { '@type': 'OrderItemRelationship', id: '2', type: 'IS_TARGETED' },
    ]);
  });

  it('orders a line with a terminal, a router, a set-top box and extra work', () => {
    const extras = ['ACCESS_TERMINAL', 'CPE', 'STB', 'ADDITIONALTASK'].map((kind) => item(kind, kind));
    const order = withContent(newLine, { productOrderItem: [...newLine.content.productOrderItem, ...extras] });
    expect(adapter.validate(order).faults).toEqual([]);
    expect(sent(order).orderItem.map(({ id }: any) => id)).toEqual(['1', '2', '3', '4', '5', '6']);
    expect(sent(order).orderItem[2].product).not.toHaveProperty('characteristic');
  });

  it('sends every value as text, and a choice by its id', () => {
    const productOrderItem = [item('a', 'CPE', { a: false, b: 0, c: { id: 'C3', name: 'Gold' } })];
    const { characteristic } = sent(withContent(newLine, { productOrderItem })).orderItem[0].product;
    expect(characteristic.map(({ value }: any) => value)).toEqual(['false', '0', 'C3']);
  });

  it("fills in a note's author and date", () => {
    expect(sent(withContent(newLine, { note: [{ text: 'Parter' }] })).note).toEqual([
      { '@type': 'Note', text: 'Parter', author: 'CRM', date: '2027-03-05T12:00:00.000Z' },
    ]);
  });
});
