import { describe, expect, it } from 'vitest';
import { exampleNotification } from '../src/examples.js';
import { orders } from './fixtures.js';
import { adapter, asJson, error, onDay, read, readEvent, readWithItem, sent } from './support.js';

const ref = (id: string) => ({ id, name: `Name of ${id}` });
const price = {
  name: 'Abonnement',
  priceType: 'recurring',
  recurringChargePeriod: 'month',
  price: { taxRate: 20, dutyFreeAmount: { unit: 'EUR', value: 18.5 } },
};
const ITEM = 'productOrderItem[access]';

describe('what a United Way order holds', () => {
  it('gives the order’s attributes their place', () => {
    const attributes = {
      description: 'Fibre',
      priority: '2',
      category: 'pro',
      requestedStartDate: '2027-01-11T09:00:00.000Z',
      agreement: [ref('a')],
      billingAccount: ref('b'),
      channel: [{ ...ref('c'), role: 'capture' }],
      orderTotalPrice: [price],
      productOfferingQualification: [ref('q')],
    };
    const manager = { ...ref('m'), role: 'deliveryManager' };
    expect(read({ ...attributes, orderDate: onDay(10), relatedParty: [{ id: 'us', role: 'buyer' }, manager] })).toEqual(
      {
        providerOrderId: 'uw-1',
        attributes,
        details: { orderDate: '2027-01-10T09:00:00.000Z' },
        parties: [manager],
      },
    );
  });

  it('gives an item’s and its product’s attributes their place', () => {
    const attributes = {
      itemPrice: [price],
      itemTotalPrice: [price],
      billingAccount: ref('b'),
      productOffering: ref('o'),
    };
    const appointment = { id: 'IOC-BOA-7-8-ERDV', description: 'Le matin' };
    const product = {
      name: 'ONT',
      description: 'Un port',
      productSerialNumber: 'SN-1',
      startDate: '2027-01-11T09:00:00.000Z',
      terminationDate: '2028-01-11T09:00:00.000Z',
      billingAccount: ref('b'),
      productSpecification: { ...ref('s'), version: '2' },
      productPrice: [price],
      productTerm: [{ name: 'GTR', duration: { amount: 12, units: 'month' } }],
      productRelationship: [{ relationshipType: 'reliesOn', product: ref('collect') }],
      realizingResource: [ref('r')],
      realizingService: [ref('v')],
      relatedParty: [{ ...ref('i'), role: 'buildingOperator' }],
    };
    const { items, unmapped } = readWithItem({ ...attributes, appointment, product });
    expect([items, unmapped]).toEqual([[{ id: 'access', attributes, appointment, product }], undefined]);
  });

  it('reads a building and a shipping address into canonical places', () => {
    const street = { city: 'Talence', postcode: '33400', streetType: 'rue', streetName: 'Haute', streetNr: '4' };
    const geographicSubAddress = [
      { buildingName: 'C' },
      { levelType: 'staircase', levelNumber: 'B' },
      { levelType: 'floor', levelNumber: 0 },
      { subUnitType: 'TradingName', subUnitNumber: 'Le Fournil' },
    ];
    const place = [
      { role: 'deliveryAddress', buildingCode: 'IMB/1', geographicAddress: [{ ...street, geographicSubAddress }] },
      { role: 'shippingAddress', ...street },
    ];
    expect(readWithItem({ product: { place } }).items[0].product.place).toEqual([
      {
        role: 'installationAddress',
        id: 'IMB/1',
        ...street,
        building: 'C',
        staircase: 'B',
        floor: '0',
        tradingName: 'Le Fournil',
      },
      { role: 'shippingAddress', ...street },
    ]);
  });

  it('keeps a milestone’s description, the line’s references and an item’s note', () => {
    const milestone = [
      {
        name: 'FTTH',
        message: 'ICC : DSTAL1!10!FTT!01/02:835#7, SLID : 4411',
        description: 'Ligne activée',
        milestoneDate: onDay(14),
      },
      { name: 'FTTH', message: 'SLID : 1', milestoneDate: onDay(12) },
    ];
    expect(readWithItem({ milestone, note: [{ text: 'Accès par la cour' }] })).toMatchObject({
      milestones: [{ description: 'Ligne activée' }, {}],
      details: { icc: 'DSTAL1!10!FTT!01/02:835#7', slid: '4411' },
      notes: [{ text: 'Accès par la cour' }],
    });
  });

  it('takes a cancellation’s reason only from a cancelled order', () => {
    const reasonIn = (state: string) => read({ state, cancellationReason: 'Doublon' }).attributes?.cancellationReason;
    expect(['assessingCancellation', 'cancelled'].map(reasonIn)).toEqual([undefined, 'Doublon']);
  });

  it.each(orders)(
    'knows all of its own $orderType order, and reports none of our parties without the id that gives it away',
    (order) => {
      const { unmapped, parties, items } = read(sent(order));
      expect([unmapped, parties]).toEqual([undefined, undefined]);
      expect(
        items
          .flatMap(({ product }: any) => product?.relatedParty ?? [])
          .filter(({ id }: any) => !JSON.stringify(order).includes(`"${id}"`)),
      ).toEqual([]);
    },
  );

  it('knows all of the example notification', () => {
    expect(asJson(adapter.readNotification(exampleNotification)).report).not.toHaveProperty('unmapped');
  });
});

describe('what the United Way adapter does not know', () => {
  const other = { levelType: 'mezzanine', levelNumber: '1' };
  const planned = { name: 'FTTH', status: 'planned' };
  const targets = { relationshipType: 'targets', product: { id: 'p' } };
  const within = (part: object) => ({
    place: [{ role: 'deliveryAddress', geographicAddress: [{ geographicSubAddress: [part] }] }],
  });

  it.each<[string, unknown, object]>([
    ['product.cabinet', 'PM-4', { product: { cabinet: 'PM-4' } }],
    ['product.status', 'suspended', { product: { status: 'suspended' } }],
    ['product.startDate', 'soon', { product: { startDate: 'soon' } }],
    ['product.productRelationship[#0]', targets, { product: { productRelationship: [targets] } }],
    [
      'product.productCharacteristic[c].value.unit',
      'M',
      { product: { productCharacteristic: [{ id: 'c', value: { id: 'v', unit: 'M' } }] } },
    ],
    [
      'product.place[deliveryAddress].geographicAddress[#0].geographicSubAddress[#0]',
      other,
      { product: within(other) },
    ],
    ['itemPrice[#0].price.taxRate', 'normal', { itemPrice: [{ price: { taxRate: 'normal' } }] }],
    ['itemTerm[#0].duration', 'un an', { itemTerm: [{ duration: 'un an' }] }],
    ['milestone[#0]', planned, { milestone: [planned] }],
    ['errorMessage[#0].status', 'parked', { errorMessage: [error('OWF', 'Panne', 'parked', 12)] }],
    ['errorMessage[#0].reason', 'OWF', { errorMessage: [{ reason: 'OWF', code: '9' }] }],
    ['action', 'migrate', { action: 'migrate' }],
  ])('keeps an item’s %s', (path, value, item) => {
    expect(readWithItem(item).unmapped).toEqual({ [`${ITEM}.${path}`]: value });
  });

  it('keeps an item with no id, and the first of two parties with one role', () => {
    const relatedParty = ['a', 'b'].map((id) => ({ id, role: 'seller' }));
    expect(read({ productOrderItem: [{ state: 'held' }], relatedParty }).unmapped).toEqual({
      'productOrderItem[#0]': { state: 'held' },
      'relatedParty[a]': relatedParty[0],
    });
  });

  it('reads an unlisted sub-state by its first part, and keeps the word', () => {
    expect(
      read({ state: 'INPROGRESS.SCHEDULED', productOrderItem: [{ id: 'access', state: 'pending.customer' }] }),
    ).toMatchObject({
      state: { state: 'inProgress', word: 'INPROGRESS.SCHEDULED' },
      questions: [{ itemId: 'access' }],
      unmapped: { state: 'INPROGRESS.SCHEDULED', [`${ITEM}.state`]: 'pending.customer' },
    });
  });

  it('keeps what is in an envelope, a deleted order and a cancellation', () => {
    expect(readEvent('ProductOrderDeleteEvent', { purged: true }, { domain: 'ftth' }).unmapped).toEqual({
      purged: true,
      'notification.domain': 'ftth',
    });
    const event = { cancelProductOrder: { id: '3', state: 'inProgress.review', fee: 40 } };
    expect(adapter.readNotification({ eventType: 'CancelProductOrderStateChangeEvent', event })).toMatchObject({
      report: {
        task: { state: 'inProgress' },
        unmapped: { 'cancelProductOrder.state': 'inProgress.review', 'cancelProductOrder.fee': 40 },
      },
    });
  });
});
