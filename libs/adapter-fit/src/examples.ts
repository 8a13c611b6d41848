import type { Dialect } from '#adapter';

export const newLine = {
  externalId: 'CRM-1003',
  requestedCompletionDate: '2027-04-06',
  relatedParty: [
    {
      role: 'customer',
      '@referredType': 'Individual',
      salutation: 'Frau',
      givenName: 'Erika',
      familyName: 'Mustermann',
      phone: '+493411234567',
      mobile: '+4915112345678',
    },
    {
      role: 'orderContact',
      '@referredType': 'Individual',
      salutation: 'Herr',
      givenName: 'Max',
      familyName: 'Mustermann',
      phone: '+493417654321',
      email: 'orders@example.org',
    },
  ],
  productOrderItem: [
    {
      id: '1',
      action: 'add',
      productOffering: { id: 'FTTH 250000' },
      requestedTimeSlot: { startDateTime: '2027-04-06T06:00:00Z', endDateTime: '2027-04-06T10:00:00Z' },
      product: {
        productCharacteristic: [
          { name: 'homeId', value: 'H00A1B2C3' },
          { name: 'networkTerminationUnitLocation', value: 'Keller' },
        ],
        place: [
          {
            role: 'installationAddress',
            country: 'DE',
            city: 'Beispielstadt',
            postcode: '04109',
            streetName: 'Große Gartenstraße',
            streetNr: '8',
            streetNrSuffix: 'b',
            building: 'Hinterhaus',
          },
        ],
      },
    },
  ],
  providerOptions: {
    additionalOrderInformation: { hardwareIdType: 'OntSerialNumber', hardwareIdValue: 'ONT0099887766' },
  },
};

const onLine = { requestedCompletionDate: '2027-09-01', relatedParty: newLine.relatedParty.slice(1) };
const option = {
  id: '2',
  action: 'add',
  productOffering: { id: 'Bereitstellung Komfort' },
  productOrderItemRelationship: [{ id: '1', relationshipType: 'reliesOn' }],
};
const productOrder = { id: 'ORDER_ID' };

export const examples: Dialect['examples'] = {
  order: [
    { summary: 'a new line', body: newLine, stories: ['await-close'] },

    {
      summary: 'a switch from another operator',
      body: {
        ...newLine,
        externalId: 'CRM-1013',
        orderType: 'switch',
        providerOptions: {
          agreement: [{ agreementType: 'providerChangeAgreement', businessId: 'DEU.EXISP.V000000042' }],
        },
      },
    },
    {
      summary: 'a change of speed',
      body: {
        ...onLine,
        productOrderItem: [
          { id: '1', action: 'modify', productOffering: { id: 'FTTH 1000000' }, product: { id: 'PRODUCT_ID' } },
        ],
      },
    },
    {
      summary: 'add an option',
      body: { ...onLine, productOrderItem: [{ id: '1', action: 'noChange', product: { id: 'PRODUCT_ID' } }, option] },
    },
    {
      summary: 'a termination',
      body: { ...onLine, productOrderItem: [{ id: '1', action: 'delete', product: { id: 'PRODUCT_ID' } }] },
    },
  ],
  cancel: [
    {
      summary: 'cancel an order',
      body: { productOrder: { id: 'ORDER_ID' }, cancellationReason: 'The customer withdrew' },
    },
  ],
  change: [
    {
      summary: 'move the date',
      body: {
        productOrder,
        kind: 'reschedule',
        requestedCompletionDate: '2027-05-04',
        requestedTimeSlot: { startDateTime: '2027-05-04T06:00:00Z', endDateTime: '2027-05-04T10:00:00Z' },
      },
    },
    { summary: 'add an item', body: { productOrder, kind: 'amend', productOrderItem: [option] } },
    {
      summary: 'add a contact and a note',
      body: {
        productOrder,
        kind: 'addInformation',
        note: [{ '@type': 'InstallationInstruction', text: 'Eingang im Hof' }],
        relatedParty: [{ role: 'installationContact', familyName: 'Hausmeister', phone: '+493419876543' }],
      },
    },
    { summary: 'let a customer leave', body: { productOrder, kind: 'accept' } },
    {
      summary: 'refuse a provider change',
      body: { productOrder, kind: 'decline', reason: { code: 'KVE', text: 'Vorabstimmung unbekannt' } },
    },
    {
      summary: 'close a completed order',
      body: { productOrder, kind: 'close', reason: { code: '0015', text: 'Anschluss in Betrieb' } },
    },
  ],
};

export const exampleNotification: Dialect['exampleNotification'] = {
  '@type': 'ProductOrderAttributeValueChangeEvent',
  eventId: '0b6f3c52-71d4-4a0e-9c35-6e1f8a2d4b70',
  eventTime: '2027-03-03T14:20:00+01:00',
  eventType: 'ProductOrderAttributeValueChangeEvent',
  fieldPath: [{ path: '/expectedCompletionDate' }, { path: '/productOrderItem/1/product' }],
  event: {
    productOrder: {
      '@type': 'ProductOrder',
      id: '5c1e9a07-2b3d-4f68-8a41-d07c6b9e3f12',
      category: 'new',
      state: 'accepted',
      stateChangeDate: '2027-03-02T09:10:00+01:00',
      stateChangeMessage: [{ code: '0000', text: 'Auftrag angenommen' }],
      expectedCompletionDate: '2027-04-06T12:00:00+02:00',
      externalId: [{ '@type': 'ExternalIdentifier', id: '01JQ8ZK3V5N7R2T4W6Y8A0C1DE', owner: 'DEU.EXISP' }],
      productOrderItem: [
        {
          '@type': 'ProductOrderItem',
          id: '1',
          action: 'add',
          productOffering: { '@type': 'ProductOffering', name: 'FTTH 250000' },
          product: {
            '@type': 'BitstreamAccessProduct',
            id: '8d42f6b1-90ac-4e37-b5d8-1f3a7c0e6942',
            accessLineId: 'DEU.NETZ.0A1B2C',
            cvlan: '218',
            enni: 'ENNI-L-02',
          },
        },
      ],
    },
  },
};
