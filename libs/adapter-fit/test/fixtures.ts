import type { OutgoingOrder } from '#adapter';
import type { OrderContent, OrderState, OrderType } from '#model';
import { examples } from '../src/examples.js';

export const settings = { BUYER_ID: '700021', BUYER_NAME: 'DEU.EXISP', CONTRACT_ID: '700022' };

/** The moment at which `newLine` becomes `newLineWire`. */
export const now = new Date('2027-03-01T09:30:00Z');

export const newLine: OutgoingOrder = {
  id: '01JQ8ZK3V5N7R2T4W6Y8A0C1DE',
  orderType: 'new',
  // The documented example, with its bare date as the gateway reads it.
  content: { ...examples.order[0].body, requestedCompletionDate: '2027-04-06T10:00:00.000Z' } as OrderContent,
};

export const newLineWire = {
  '@type': 'ProductOrder',
  category: 'new',
  orderPostedDate: '2027-03-01T10:30:00+01:00',
  requestedCompletionDate: '2027-04-06T12:00:00+02:00',
  agreement: [
    {
      '@type': 'Agreement',
      name: 'buyerServiceContract',
      agreementType: 'buyerServiceContract',
      businessId: '700022',
      engagedParty: [{ '@type': 'Organization', businessId: '700021' }],
    },
  ],
  externalId: [
    { '@type': 'ExternalIdentifier', id: newLine.id, externalIdentifierType: 'externalOrderId', owner: 'DEU.EXISP' },
  ],
  productOrderItem: [
    {
      '@type': 'ProductOrderItem',
      id: '1',
      action: 'add',
      productOffering: { '@type': 'ProductOffering', name: 'FTTH 250000' },
      requestedTimeSlot: {
        '@type': 'TimeSlot',
        validFor: { startDateTime: '2027-04-06T08:00:00+02:00', endDateTime: '2027-04-06T12:00:00+02:00' },
      },
      product: {
        '@type': 'BitstreamAccessProduct',
        homeId: 'H00A1B2C3',
        networkTerminationUnitLocation: 'Keller',
        relatedPlace: [
          {
            '@type': 'RelatedPlaceRefOrValue',
            role: 'locationA',
            place: {
              '@type': 'GeographicAddress',
              country: 'DE',
              city: 'Beispielstadt',
              postcode: '04109',
              streetName: 'Große Gartenstraße',
              streetNr: '8',
              streetNrSuffix: 'b',
              geographicSubAddress: [{ '@type': 'GeographicSubAddress', buildingName: 'Hinterhaus' }],
            },
          },
        ],
      },
    },
  ],
  relatedParty: [
    {
      '@type': 'RelatedPartyOrPartyRole',
      role: 'locationAContact',
      partyOrPartyRole: {
        '@type': 'Individual',
        salutation: 'Frau',
        givenName: 'Erika',
        familyName: 'Mustermann',
        contactMedium: [
          { '@type': 'PhoneContactMedium', contactType: 'fixed', phoneNumber: '+493411234567' },
          { '@type': 'PhoneContactMedium', contactType: 'mobile', phoneNumber: '+4915112345678' },
        ],
      },
    },
    {
      '@type': 'RelatedPartyOrPartyRole',
      role: 'orderManagementBuyerContact',
      partyOrPartyRole: {
        '@type': 'Individual',
        salutation: 'Herr',
        givenName: 'Max',
        familyName: 'Mustermann',
        contactMedium: [
          { '@type': 'PhoneContactMedium', contactType: 'fixed', phoneNumber: '+493417654321' },
          { '@type': 'EmailContactMedium', contactType: 'email', emailAddress: 'orders@example.org' },
        ],
      },
    },
  ],
  additionalOrderInformation: { hardwareIdType: 'OntSerialNumber', hardwareIdValue: 'ONT0099887766' },
};

const { requestedCompletionDate } = newLine.content;
const orderContact = { role: 'orderContact', familyName: 'Brandt', email: 'orders@example.org' };

const everyAttribute: OrderContent = {
  description: 'Moves over with the same number',
  priority: '2',
  requestedCompletionDate,
  agreement: [{ id: 'A-17', href: 'https://seller.example/agreement/A-17', name: 'Frame 2027' }],
  billingAccount: { id: 'B-4', href: 'https://seller.example/account/B-4', name: 'Wholesale' },
  productOfferingQualification: [{ id: 'Q-9', href: 'https://seller.example/poq/Q-9', name: 'March check' }],
  note: [{ '@type': 'InstallationInstruction', text: 'Hofeingang', author: 'Desk', date: '2027-02-28T23:30:00.000Z' }],
  relatedParty: [
    {
      role: 'customer',
      salutation: 'Frau',
      title: 'Dr.',
      givenName: 'Ida',
      familyName: 'Roth',
      phone: '+493411110001',
      mobile: '+4915111110002',
      email: 'ida@example.org',
    },
    { role: 'installationContact', name: 'Hausdienst Nord', phone: '+493411110003' },
    orderContact,
  ],
  productOrderItem: [
    {
      id: 'line',
      action: 'add',
      quantity: 1,
      productOffering: { id: 'FTTH 500000' },
      requestedTimeSlot: { startDateTime: '2027-04-06T10:00:00.000Z', endDateTime: '2027-04-06T14:00:00.000Z' },
      productOfferingQualificationItem: { id: '3', productOfferingQualificationId: 'Q-9' },
      appointment: { id: 'V-3', href: 'https://seller.example/appointment/V-3' },
      product: {
        productCharacteristic: [
          { name: 'homeId', value: 'H77' },
          { name: 'networkTerminationUnitLocation', value: 'Diele' },
          { id: 'C1', name: 'vlan', value: 7 },
        ],
        place: [
          {
            role: 'installationAddress',
            id: 'ADR-5',
            country: 'DE',
            postcode: '04109',
            city: 'Beispielstadt',
            locality: 'Westend',
            streetType: 'Allee',
            streetName: 'Lindenallee',
            streetNr: '14',
            streetNrSuffix: 'c',
            building: 'Vorderhaus',
            floor: '2',
          },
        ],
      },
    },
    {
      id: 'comfort',
      action: 'add',
      productOffering: { id: 'Bereitstellung Komfort' },
      productOrderItemRelationship: [{ id: 'line', relationshipType: 'reliesOn' }],
    },
  ],
  providerOptions: {
    agreement: [
      { agreementType: 'ordererServiceContract', businessId: '700031', engagedParty: [{ businessId: '700030' }] },
      { agreementType: 'providerChangeAgreement', businessId: 'DEU.EXISP.V000000042' },
    ],
    additionalOrderInformation: {
      campaignIdentifier: ['Spring'],
      projectIdentifier: 'P-1',
      couplingIdentifier: 'K-2',
      orderBindingId: 'G-3',
      orderBindingNumberOfOrders: 2,
      hardwareIdType: 'OntSerialNumber',
      hardwareIdValue: 'ONT42',
    },
    attachment: [{ attachmentType: 'sitePlan', mimeType: 'application/pdf', url: 'https://isp.example/plan.pdf' }],
    productOrderRelationship: [{ id: 'S-0', relationshipType: 'dependsOn' }],
    providerChangeInfo: { approval: true },
  },
};

export const orders = {
  new: newLine,
  switch: { id: '01JQ8ZK3V5N7R2T4W6Y8A0C2SW', orderType: 'switch', content: everyAttribute },
  change: {
    id: '01JQ8ZK3V5N7R2T4W6Y8A0C3CH',
    orderType: 'change',
    content: {
      requestedCompletionDate,
      relatedParty: [orderContact],
      productOrderItem: [
        { id: '1', action: 'modify', productOffering: { id: 'FTTH 1000000' }, product: { id: 'P-100' } },
      ],
    },
  },
  terminate: {
    id: '01JQ8ZK3V5N7R2T4W6Y8A0C4TE',
    orderType: 'terminate',
    content: { requestedCompletionDate, productOrderItem: [{ id: '1', action: 'delete', product: { id: 'P-100' } }] },
  },
} satisfies Partial<Record<OrderType, OutgoingOrder>>;

export function stateNotification(
  providerOrderId: string,
  reference: string | undefined,
  state: OrderState,
  time: string,
) {
  const externalId = reference && [{ '@type': 'ExternalIdentifier', id: reference, owner: settings.BUYER_NAME }];
  return {
    '@type': 'ProductOrderStateChangeEvent',
    eventId: `${providerOrderId}-${state}-${time}`,
    eventTime: time,
    eventType: 'ProductOrderStateChangeEvent',
    event: { productOrder: { '@type': 'ProductOrder', id: providerOrderId, externalId, state, stateChangeDate: time } },
  };
}
