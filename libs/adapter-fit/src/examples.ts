import type { Dialect } from '#adapter';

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
    { summary: 'a new line', body: newLine },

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
