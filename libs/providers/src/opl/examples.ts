import type { Dialect } from '../contract/index.js';

const newLine = {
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

export const examples: Dialect['examples'] = {
  order: [{ summary: 'a new line', body: newLine }],
  cancel: [
    {
      summary: 'cancel an order',
      body: { productOrder: { id: 'ORDER_ID' }, cancellationReason: 'The customer withdrew' },
    },
  ],
  change: [],
};
