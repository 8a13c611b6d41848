import type { Dialect } from '#adapter';
import type { JsonObject } from '#model';

export const newLine = {
  externalId: 'CRM-1001',
  description: 'Światłowód 600',
  requestedCompletionDate: '2027-03-15T10:00:00+01:00',
  note: [{ text: 'Domofon nie działa', author: 'crm', date: '2027-03-01T08:00:00Z' }],
  relatedParty: [
    {
      role: 'customer',
      '@referredType': 'Individual',
      givenName: 'Łucja',
      familyName: 'Przykładowa',
      phone: '+48221234567',
      email: 'lucja@example.org',
    },
  ],
  productOrderItem: [
    {
      id: 'line',
      action: 'add',
      productOffering: { id: 'ACCESS' },
      appointment: { id: '55501234' },
      product: {
        productSpecification: { id: 'ACCESS' },
        productCharacteristic: [{ name: 'technology', value: 'FTTH' }],
        place: [{ role: 'installationAddress', id: '0918123#04434#7#12' }],
      },
    },
    {
      id: 'data',
      action: 'add',
      productOffering: { id: 'BITSTREAML2_KOM_2016_K1' },
      appointment: { id: '55501234' },
      productOrderItemRelationship: [{ id: 'line', relationshipType: 'reliesOn' }],
      product: {
        productSpecification: { id: 'BITSTREAML2' },
        productCharacteristic: [
          { name: 'serviceOption', value: '600M/100M' },
          { name: 'classOfService', value: 'C3' },
        ],
      },
    },
  ],
  providerOptions: { characteristics: { nmoOption: '300M/50M' }, documents: ['8800123'] },
};

const { relatedParty } = newLine;
const DATA_OFFERING = { id: 'BITSTREAML2_KOM_2016_K1' };

export function speedChange(broadbandId: string): JsonObject[] {
  const product = {
    id: broadbandId,
    productSpecification: { id: 'BITSTREAML2' },
    productCharacteristic: [{ name: 'serviceOption', value: '1G/300M' }],
  };
  return [{ id: '1', action: 'modify', productOffering: DATA_OFFERING, product }];
}

export function assistance(broadbandId: string): JsonObject[] {
  return [
    {
      id: '1',
      action: 'add',
      productOffering: { id: 'ADDITIONALTASK' },
      appointment: { id: '55509876' },
      product: {
        productSpecification: { id: 'ADDITIONALTASK' },
        productCharacteristic: [{ name: 'taskTypeId', value: 'MODSIECDOMFTTH' }],
        productRelationship: [{ relationshipType: 'reliesOn', product: { id: broadbandId } }],
      },
    },
  ];
}

export function termination(accessId: string, broadbandId: string): JsonObject[] {
  return [
    { id: '1', action: 'delete', productOffering: { id: 'ACCESS' }, product: { id: accessId } },
    { id: '2', action: 'delete', productOffering: DATA_OFFERING, product: { id: broadbandId } },
  ];
}

const productOrder = { id: 'ORDER_ID' };

export const examples: Dialect['examples'] = {
  order: [
    { summary: 'a new line', body: newLine, stories: ['cost-estimate', 'failed-visit', 'missing-information'] },
    {
      summary: 'a switch from another operator',
      body: { ...newLine, externalId: 'CRM-1011', relatedParty: [...relatedParty, { role: 'donor', id: '77' }] },
    },
    { summary: 'a change of speed', body: { relatedParty, productOrderItem: speedChange('BROADBAND_ID') } },
    {
      summary: 'assistance on a live line',
      body: { orderType: 'assist', relatedParty, productOrderItem: assistance('BROADBAND_ID') },
    },
    { summary: 'a termination', body: { relatedParty, productOrderItem: termination('PRODUCT_ID', 'BROADBAND_ID') } },
  ],
  cancel: [
    {
      summary: 'cancel an order',
      body: { productOrder, cancellationReason: 'The customer withdrew' },
    },
  ],
  change: [
    { summary: 'accept a cost estimate', body: { productOrder, kind: 'accept' } },
    { summary: 'decline an estimate or a new visit', body: { productOrder, kind: 'decline' } },
    { summary: 'book a new visit', body: { productOrder, kind: 'reschedule', appointment: { id: '55505678' } } },
    {
      summary: 'send what is missing',
      body: {
        productOrder,
        kind: 'addInformation',
        note: [{ text: 'Zgoda administratora w załączniku' }],
        providerOptions: { documents: ['8800456'] },
      },
    },
  ],
};

export const exampleNotification: Dialect['exampleNotification'] = {
  eventId: '6b0c1f7e-52a4-4c59-8a0d-91e3d7c2b5f1',
  eventTime: '2027-03-04T10:15:00.000Z',
  eventType: 'ProductOrderInformationRequiredNotification',
  resourcePath: 'productOrderingManagement/v1/productOrder/700100200/productOrderCharacteristic',
  fieldPath: 'accept=name/costEstimation',
  event: {
    whProductOrder: {
      '@type': 'WHProductOrder',
      id: '700100200',
      externalId: '01JQ5X7V3K8M2N4P6R9S0T1W2Y',
      state: 'pending',
      requestedCompletionDate: '2027-03-15T09:00:00.000Z',
      productOrderCharacteristic: [{ '@type': 'ProductOrderCharacteristic', name: 'costEstimation', value: '840.00' }],
      orderItem: [
        { '@type': 'OrderItem', id: '1', action: 'add', state: 'pending', productOffering: { id: 'ACCESS' } },
      ],
      relatedParty: [{ '@referredType': 'Organization', role: 'owner', id: '4' }],
    },
  },
};
