import type { Dialect } from '../contract/index.js';

const newLine = {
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
