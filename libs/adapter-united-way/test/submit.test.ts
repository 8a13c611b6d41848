import { describe, expect, it } from 'vitest';
import type { OutgoingOrder } from '#adapter';
import { fullLine, newLine, optionAdded, optionRemoved, speedChange, termination } from './fixtures.js';
import { newLineWire } from './new-line-wire.js';
import { adapter, asJson, edited, now, sent } from './support.js';

const SUB = { '@type': 'GeographicSubAddress' };

describe('ordering from United Way', () => {
  it('turns the example order into exactly its request', () => {
    expect(asJson(adapter.submit(newLine, now).request)).toEqual({
      method: 'POST',
      path: '/productOrder',
      body: newLineWire,
    });
  });

  it('sends the whole installation address', () => {
    expect(sent(fullLine).productOrderItem[0].product.place).toEqual([
      {
        '@type': 'GeographicSiteBuilding',
        '@baseType': 'GeographicSiteBuilding',
        role: 'deliveryAddress',
        buildingCode: 'IMB/33063/X/04AB',
        geographicAddress: [
          {
            '@type': 'GeographicAddressRivoli',
            '@baseType': 'GeographicAddressRivoli',
            city: 'Bordeaux',
            postcode: '33000',
            streetType: 'rue',
            streetName: 'des Tilleuls',
            streetNr: '12 bis',
            cityCode: '33063',
            streetCode: '1270',
            geographicLocation: {
              '@type': 'GeographicLocation',
              '@baseType': 'GeographicLocation',
              geoCodeX: '-0.5792',
              geoCodeY: '44.8378',
            },
            geographicSubAddress: [
              { ...SUB, buildingName: 'BAT B' },
              { ...SUB, levelType: 'staircase', levelNumber: 'A' },
              { ...SUB, levelType: 'floor', levelNumber: '0' },
              { ...SUB, subUnitType: 'tradingName', subUnitNumber: 'Le Fournil' },
            ],
          },
        ],
      },
    ]);
  });

  it('keeps an appointment, a shipping address and a party of Orange’s own role on their item', () => {
    const { appointment, product } = sent(fullLine).productOrderItem[1];
    expect(appointment).toEqual({
      '@type': 'AppointmentRef',
      id: 'IOC-BOA-501_7-000042-ERDV',
      href: 'https://appointments.example/42',
    });
    expect(product.place).toEqual([
      {
        '@type': 'GeographicAddress',
        '@baseType': 'GeographicAddress',
        role: 'shippingAddress',
        city: 'Pessac',
        postcode: '33600',
        streetName: 'du Stade',
        geographicSubAddress: [],
      },
    ]);
    expect(product.relatedParty[0]).toMatchObject({ role: 'deliveryWorkOrder', id: 'person-3', name: 'Alix Modèle' });
  });

  it('puts the order’s parties and agreement on the contract', () => {
    const body = sent(fullLine);
    expect(body.instantSyncProductOrder).toBe(false);
    expect(body.relatedParty).toMatchObject([{ role: 'buyer' }]);
    expect(body.productOrderItem[0].product).toMatchObject({
      agreement: [{ id: 'AGR-2027-02', '@type': 'AgreementItemRef' }],
      relatedParty: [
        { id: 'contact-7', role: 'operatorInterlocutor', '@referredType': 'Individual' },
        { id: 'team-2', role: 'operatorDeliveryDriver', '@referredType': 'organization' },
      ],
    });
  });

  it('leaves an operatorInterlocutor on its item, unless the contract would have none', () => {
    const own = { '/productOrderItem/3/product/relatedParty': [{ role: 'operatorInterlocutor', id: 'on-item' }] };
    const contacts = (order: OutgoingOrder) =>
      sent(order).productOrderItem.map(({ product }: any) => product.relatedParty?.map(({ id }: any) => id));
    const both = edited(speedChange, { ...own, '/relatedParty/0/id': 'on-order' });
    expect(adapter.validate(both)).toMatchObject({ faults: [], warnings: [] });
    expect(contacts(both)).toEqual([['on-order'], undefined, undefined, ['on-item']]);
    const alone = edited(speedChange, { ...own, '/relatedParty': undefined });
    expect(contacts(alone)).toEqual([['on-item'], undefined, undefined, undefined]);
  });

  it('finds the contract anywhere in the list, and moves the installation address to it', () => {
    const order = edited(newLine, {
      '/productOrderItem/0/product': undefined,
      '/productOrderItem/3/product/place': newLine.content.productOrderItem[0]!.product!.place,
    });
    order.content.productOrderItem.reverse();
    expect(sent(order).productOrderItem.reverse()).toEqual(newLineWire.productOrderItem);
  });

  it('fills in the author and date that a note must have', () => {
    expect(sent(edited(newLine, { '/note': [{ text: 'Ring twice' }] })).note).toEqual([
      { '@type': 'OrderTakingNote', author: 'EXAMPLE-ISP', date: '2027-01-05T08:30:00.000Z', text: 'Ring twice' },
    ]);
  });

  it('sends a number as a string characteristic', () => {
    const order = edited(newLine, { '/productOrderItem/5/product/productCharacteristic/0/value': 835 });
    expect(sent(order).productOrderItem[5].product.productCharacteristic).toMatchObject([
      { valueType: 'string', value: '835' },
    ]);
  });

  it('terminates an access by deleting its contract', () => {
    expect(sent(termination)).toMatchObject({
      productOrderSpecification: 'Termination',
      productOrderItem: [
        {
          action: 'delete',
          product: {
            id: 'PRODUCT_ID',
            isBundle: true,
            productOffering: { id: 'GOC40140084001' },
            agreement: [{ id: 'AGR-2027-01' }],
            relatedParty: [{ role: 'operatorInterlocutor' }],
          },
        },
      ],
    });
  });

  const operation = '/providerOptions/specification';
  it.each([
    ['changes the speed', speedChange, 'speedCosModification', 'modify', 'ACCESS_ID'],
    ['adds an option', optionAdded, 'gtrModification', 'add', undefined],
    [
      'removes an option',
      edited(optionRemoved, { [operation]: ' GTRmodification' }),
      'gtrModification',
      'delete',
      'OPTION_ID',
    ],
    ['passes on another operation', edited(optionAdded, { [operation]: 'ontSwap' }), 'ontSwap', 'add', undefined],
  ])('%s below an unchanged contract, play and set', (_, order, specification, action, productId) => {
    const body = sent(order);
    expect(adapter.validate(order)).toMatchObject({ faults: [], warnings: [] });
    expect(body.productOrderSpecification).toBe(specification);
    expect(body.productOrderItem.map((item: any) => [item.action, item.product.id, item.product.isBundle])).toEqual([
      ['noChange', 'PRODUCT_ID', true],
      ['noChange', 'PLAY_ID', true],
      ['noChange', 'SET_ID', true],
      [action, productId, false],
    ]);
  });
});
