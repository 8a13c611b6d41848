import type { OutgoingOrder } from '#adapter';
import type { OrderContent, OrderItem, OrderState, OrderType, Party } from '#model';
import { examples } from '../src/examples.js';

export const settings = { BUYER_ID: '4', INVENTORY_URL: 'https://opl.example/productInventoryManagement/v1' };

const id = '01JQ5X7V3K8M2N4P6R9S0T1W2Y';

const example = examples.order[0].body as unknown as OrderContent;

/** The documented example, with its times as the gateway settles them. */
export const newLine: OutgoingOrder = {
  id,
  orderType: 'new',
  content: {
    ...example,
    requestedCompletionDate: new Date(example.requestedCompletionDate!).toISOString(),
    note: example.note!.map((note) => ({ ...note, date: new Date(note.date!).toISOString() })),
  },
};

export const newLineWire = {
  '@type': 'WHProductOrder',
  '@baseType': 'ProductOrder',
  category: 'WHOLESALE',
  externalId: id,
  description: 'Światłowód 600',
  requestedCompletionDate: '2027-03-15T09:00:00.000Z',
  productOrderSpecification: { id: 'FTTHORD_001', '@referredType': 'ProductOrderSpecification' },
  productOrderCharacteristic: [{ '@type': 'ProductOrderCharacteristic', name: 'nmoOption', value: '300M/50M' }],
  note: [{ '@type': 'Note', text: 'Domofon nie działa', author: 'crm', date: '2027-03-01T08:00:00.000Z' }],
  orderItem: [
    {
      '@type': 'OrderItem',
      id: '1',
      action: 'add',
      quantity: '1',
      productOffering: { id: 'ACCESS', '@referredType': 'ProductOffering' },
      appointment: { id: '55501234', '@referredType': 'Appointment' },
      product: {
        '@type': 'Product',
        productSpecification: { id: 'ACCESS', '@referredType': 'ProductSpecification' },
        characteristic: [{ '@type': 'ProductCharacteristic', name: 'technology', value: 'FTTH' }],
        place: { id: '0918123#04434#7#12', role: 'installationAddress', '@referredType': 'OPLAddress' },
      },
    },
    {
      '@type': 'OrderItem',
      id: '2',
      action: 'add',
      quantity: '1',
      productOffering: { id: 'BITSTREAML2_KOM_2016_K1', '@referredType': 'ProductOffering' },
      appointment: { id: '55501234', '@referredType': 'Appointment' },
      orderItemRelationship: [{ '@type': 'OrderItemRelationship', id: '1', type: 'RELIES_ON' }],
      product: {
        '@type': 'Product',
        productSpecification: { id: 'BITSTREAML2', '@referredType': 'ProductSpecification' },
        characteristic: [
          { '@type': 'ProductCharacteristic', name: 'serviceOption', value: '600M/100M' },
          { '@type': 'ProductCharacteristic', name: 'classOfService', value: 'C3' },
        ],
      },
    },
  ],
  relatedParty: [
    {
      '@type': 'Person',
      '@baseType': 'Party',
      role: 'customer',
      name: 'Łucja Przykładowa',
      number: '+48221234567',
      emailAddress: 'lucja@example.org',
    },
    { id: '4', role: 'owner', '@referredType': 'Organization' },
  ],
  documents: [{ id: '8800123', '@referredType': 'Document' }],
};

const customer: Party = { role: 'customer', name: 'Łucja Przykładowa', mobile: '+48501234567' };
const place = [{ role: 'installationAddress', id: '0918123#04434#7#' }];
const onLine = [{ relationshipType: 'reliesOn' as const, product: { id: '7002', name: 'Internet 600' } }];

export function item(id: string, kind: string, values: Record<string, unknown> = {}, product = {}): OrderItem {
  const productCharacteristic = Object.entries(values).map(([name, value]) => ({ name, value }));
  return {
    id,
    action: 'add',
    productOffering: { id: kind },
    product: { productSpecification: { id: kind }, productCharacteristic, ...product },
  };
}

const removal = (id: string, kind: string, productId: string): OrderItem => ({
  id,
  action: 'delete',
  productOffering: { id: kind },
  product: { id: productId },
});

export const orders: Record<OrderType, OutgoingOrder> = {
  new: newLine,
  switch: {
    id,
    orderType: 'switch',
    content: {
      relatedParty: [customer, { role: 'donor', id: '17', name: 'Stara Sieć' }],
      productOrderItem: [
        item('line', 'ACCESS', { technology: 'FTTH', linkId: '400200100' }, { place }),
        {
          ...item('data', 'BITSTREAML2', { serviceOption: '600M/100M' }),
          productOrderItemRelationship: [{ id: 'line', relationshipType: 'reliesOn' }],
        },
      ],
    },
  },
  // Uses every attribute that OPL takes.
  change: {
    id,
    orderType: 'change',
    content: {
      description: 'Szybsze łącze i nowy router',
      requestedCompletionDate: '2027-04-06T08:00:00.000Z',
      note: [{ text: 'Pies w ogrodzie', author: 'crm', date: '2027-03-02T08:00:00.000Z' }],
      relatedParty: [
        {
          role: 'customer',
          givenName: 'Łucja',
          familyName: 'Przykładowa',
          phone: '+48221234567',
          email: 'lucja@example.org',
        },
        { role: 'owner', name: 'Przykładowy Operator' },
      ],
      productOrderItem: [
        {
          id: 'data',
          action: 'modify',
          quantity: 1,
          productOffering: { id: 'BITSTREAML2_KOM_2016_K1', name: 'Oferta danych' },
          appointment: { id: '55501240' },
          product: {
            id: '7002',
            name: 'Internet 600',
            productSpecification: { id: 'BITSTREAML2', name: 'Dane', version: '1' },
            productCharacteristic: [{ name: 'serviceOption', value: '1G/300M' }],
            productRelationship: [{ relationshipType: 'reliesOn', product: { id: '7001', name: 'Łącze' } }],
            place,
          },
        },
        removal('old', 'CPE', '7003'),
        {
          ...item('new', 'CPE', { modelCode: 'MODTMPLPREMIUM' }, { productRelationship: onLine }),
          productOrderItemRelationship: [{ id: 'old', relationshipType: 'replaces' }],
        },
      ],
      providerOptions: {
        specification: 'FTTHORD_002',
        specificationName: 'Zamówienie FTTH',
        characteristics: { nmoOption: '600M/100M' },
        documents: ['8800124'],
      },
    },
  },
  terminate: {
    id,
    orderType: 'terminate',
    content: {
      relatedParty: [customer],
      productOrderItem: [removal('line', 'ACCESS', '7001'), removal('data', 'BITSTREAML2_KOM_2016_K1', '7002')],
    },
  },
  assist: {
    id,
    orderType: 'assist',
    content: {
      relatedParty: [customer],
      productOrderItem: [
        {
          ...item(
            'box',
            'STB',
            { modelCode: 'STBTMPLKSTB6077', deliveryType: 'NONE' },
            { productRelationship: onLine },
          ),
          appointment: { id: '55501241' },
        },
        { ...item('work', 'ADDITIONALTASK', { taskTypeId: 'MODSIECDOMFTTH' }), appointment: { id: '55501241' } },
      ],
    },
  },
};

export function stateNotification(providerOrderId: string, reference: string, state: OrderState, isoTime: string) {
  return {
    eventId: `${providerOrderId}-${state}-${isoTime}`,
    eventTime: isoTime,
    eventType: 'ProductOrderStateChangeNotification',
    event: {
      whProductOrder: {
        '@type': 'WHProductOrder',
        id: providerOrderId,
        externalId: reference,
        state: state.toLowerCase(),
      },
    },
  };
}
