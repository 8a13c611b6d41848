import type { FullReplies } from '../../adapter/test/nothing-lost.js';
import { orders } from './fixtures.js';
import { event, sent } from './support.js';

const placed = orders.switch;
const request = sent(placed);
const [line, option] = request.productOrderItem;
const day = (n: number) => `2027-04-${n}T09:00:00+02:00`;
const message = (code: string) => ({ code, text: `Meldung ${code}`, additionalInformation: 'Siehe Anlage' });
const period = { startDateTime: day(20), endDateTime: '2027-04-20T13:00:00+02:00' };

const sellersContact = {
  role: 'orderManagementSellerContact',
  partyOrPartyRole: {
    id: 'MA-8',
    salutation: 'Herr',
    title: 'Dipl.-Ing.',
    givenName: 'Jonas',
    familyName: 'Weidner',
    contactMedium: [
      { contactType: 'fixed', phoneNumber: '+493415550001' },
      { contactType: 'fixed', phoneNumber: '+493415550002' },
      { contactType: 'mobile', phoneNumber: '+4915155500003' },
      { contactType: 'email', emailAddress: 'weidner@seller.example' },
    ],
  },
};

const reportedLine = {
  ...line,
  state: 'inProgress',
  endUserAppointmentIsNecessary: true,
  alternateProductOffering: [{ id: 'PO-3', name: 'FTTH 300000' }],
  appointment: { ...line.appointment, description: 'Vormittags', validFor: period },
  product: {
    ...line.product,
    id: 'P-100',
    name: 'Glasfaser 500',
    description: 'Anschluss im Vorderhaus',
    status: 'pendingActive',
    creationDate: day(10),
    startDate: day(20),
    terminationDate: day(29),
    accessLineId: 'DEU.NETZ.0A1B2C',
    cvlan: 218,
    downstreamNominalBandwidth: { amount: 500, units: 'Mbit/s' },
    productSpecification: { id: 'PS-1', name: 'Bitstrom' },
    relatedPlace: [
      ...line.product.relatedPlace,
      { role: 'alternateAddress', place: { city: 'Beispielstadt', streetNr: '16' } },
      { role: 'alternateAddress', place: { city: 'Beispielstadt', streetNr: '18' } },
    ],
  },
};

const underWay = {
  ...request,
  $schema: 'https://seller.example/order.schema.json',
  id: 'S-1',
  creationDate: day(10),
  state: 'inProgress',
  stateChangeDate: day(12),
  stateChangeMessage: [message('7001')],
  stateChangeHistory: [{ state: 'accepted', stateChangeDate: day(11), stateChangeMessage: [{ code: '0000' }] }],
  expectedCompletionDate: day(20),
  earliestOrderRetry: day(25),
  orderIsChargingRelevant: true,
  agreement: [
    ...request.agreement,
    { id: 'A-90', name: 'singleContract', agreementType: 'singleContract', businessId: '4711' },
  ],
  externalId: [...request.externalId, { id: 'N-55', owner: 'DEU.NETZ', externalIdentifierType: 'sellerOrderId' }],
  note: [...request.note, { id: 'N-2', text: 'Tiefbau beauftragt', author: 'Disposition', date: day(12) }],
  relatedParty: [...request.relatedParty, sellersContact],
  attachment: [
    ...request.attachment,
    {
      id: 'D-2',
      name: 'Protokoll',
      description: 'Begehung',
      attachmentType: 'report',
      mimeType: 'application/pdf',
      url: 'https://seller.example/d2.pdf',
      content: 'JVBE',
    },
  ],
  productOrderRelationship: [
    ...request.productOrderRelationship,
    { relationshipType: 'replaces', productOrder: [{ id: 'S-7', name: 'Vorauftrag' }] },
  ],
  productOrderMilestone: [
    {
      id: 'M-1',
      name: 'orderConfirmation',
      milestoneDate: day(11),
      milestoneMessage: [message('7002')],
      productOrderItem: [{ productOrderItemId: 'line' }],
    },
    { name: 'civilWorksBegun', milestoneDate: day(12), milestoneMessage: [{ code: '1087' }] },
  ],
  productOrderJeopardyAlert: [13, 14].map((n) => ({
    id: `J-${n}`,
    name: `delay${n}`,
    jeopardyType: 'hazard',
    exception: 'Frost',
    alertDate: day(n),
    estimatedAlertEndDate: day(n + 4),
    jeopardyAlertMessage: [message('7003'), message('7004')],
    productOrderItem: [{ id: 'line' }, { id: 'comfort' }],
  })),
  providerChangeInfo: { approval: false, respondTime: day(15), responseMessage: message('7005') },
  additionalOrderInformation: { ...request.additionalOrderInformation, previousTenantFamilyName: 'Albers' },
  productOrderItem: [reportedLine, option],
};

const leaving = {
  ...underWay,
  category: 'termination',
  state: 'acknowledged',
  externalId: underWay.externalId.slice(1),
  providerChangeInfo: { respondTime: day(15) },
  productOrderItem: [{ ...reportedLine, action: 'delete', state: 'acknowledged' }, option],
};

export const fullReplies: FullReplies = {
  placed,
  replies: {
    underWay,
    // With nothing of the seller's in `additionalOrderInformation`, which then only repeats ours.
    completed: {
      ...request,
      id: 'S-1',
      state: 'completed',
      completionDate: day(20),
      productOrderItem: [{ ...line, state: 'completed', product: { ...line.product, status: 'active' } }, option],
    },
  },
  opened: { orders: { leaving }, notification: (order) => event('Create', { externalId: undefined, ...order }) },
  echoes: {
    'Our reference, by which the order is found': ['externalId.0.id'],
    'What `submit` worked out': ['category', 'orderPostedDate'],
    'The labels of what the CRM referred to by id': [
      'billingAccount.name',
      'productOfferingQualification.0.name',
      'agreement.*.name',
      'agreement.*.engagedParty.0.businessId',
      'productOrderItem.0.product.relatedPlace.0.role',
      'productOrderItem.0.product.productCharacteristic.0.*',
    ],
    'The labels of what we sent from `providerOptions`': [
      'agreement.2.agreementType',
      'agreement.3.agreementType',
      'attachment.0.attachmentType',
      'attachment.0.mimeType',
      'productOrderRelationship.0.relationshipType',
    ],
    'Our own note, which is known by its text': ['note.0.author', 'note.0.date'],
    'What our own items ask for, and how they depend on each other': [
      'productOrderItem.*.action',
      'productOrderItem.1.productOrderItemRelationship.0.id',
      'productOrderItem.0.productOfferingQualificationItem.*',
    ],
  },
  leftOut: {
    'It names the schema, not the order': ['$schema'],
    'These date the seller’s records, not the line': ['creationDate', 'productOrderItem.*.product.creationDate'],
    'Each state is shown while it holds, and the timeline has them all': [
      'stateChangeDate',
      'stateChangeHistory.*.stateChangeDate',
      'stateChangeHistory.*.stateChangeMessage.*.*',
    ],
    'Notes and milestones are told apart by what they say': ['note.*.id', 'productOrderMilestone.*.id'],
    'A file is too large to keep on an order': ['attachment.*.content'],
  },
};
