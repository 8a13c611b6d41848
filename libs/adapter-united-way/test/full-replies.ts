import type { FullReplies } from '../../adapter/test/nothing-lost.js';
import { fullLine } from './fixtures.js';
import { error, errorNote, onDay, sent } from './support.js';

const request = sent(fullLine);
const [contract, ont] = request.productOrderItem;
const ADDRESS = 'productOrderItem.0.product.place.0.geographicAddress.0';
const ref = (id: string) => ({ id, name: `Nom de ${id}` });
const price = {
  name: 'Abonnement',
  description: 'Par ligne',
  priceType: 'recurring',
  recurringChargePeriod: 'month',
  unitOfMeasure: 'ligne',
  price: { taxRate: 20, dutyFreeAmount: { unit: 'EUR', value: 15 }, taxIncludedAmount: { unit: 'EUR', value: 18 } },
};

const progress = (n: number) => ({
  milestone: [
    {
      id: `M-${n}`,
      name: 'FTTH',
      status: 'completed',
      message: `Étape ${n}`,
      messageCode: `E${n}`,
      description: 'Étude terminée',
      milestoneDate: onDay(n),
    },
  ],
  errorMessage: [error('OWF', `Fourreau bouché ${n}`, 'opened', n), error('ORT', `Accès refusé ${n}`, 'closed', n)],
  jeopardyAlert: [
    { id: `J-${n}`, name: 'Retard', jeopardyType: 'delay', message: 'Gel', exception: 'Météo', alertDate: onDay(n) },
  ],
});

const addedItem = {
  id: 'gtr',
  action: 'add',
  quantity: 2,
  state: 'inProgress',
  productOrderItemRelationship: [{ id: 'ont', relationshipType: 'reliesOn' }],
  itemTerm: [{ '@name': 'GTR', '@duration': '12', description: 'Engagement' }],
  product: {
    productOffering: { ...ref('O-GTR'), productOfferingType: 'atomicOffer' },
    agreement: [ref('AGR-GTR')],
    relatedParty: [{ ...ref('team-9'), role: 'operatorDeliveryDriver' }],
    productCharacteristic: [{ ...ref('FONC-9'), valueType: 'object', value: ref('VF-9') }],
  },
};

const underWay = {
  ...request,
  ...progress(11),
  id: 'uw-1',
  state: 'inProgress',
  priority: '2',
  category: 'pro',
  orderDate: onDay(10),
  requestedStartDate: onDay(11),
  expectedFulfillmentStartDate: onDay(12),
  requestedCompletionDate: onDay(20),
  expectedCompletionDate: onDay(21),
  cancellationReason: 'Doublon',
  billingAccount: ref('B-1'),
  channel: [{ ...ref('API'), role: 'capture' }],
  orderTotalPrice: [price],
  productOfferingQualification: [ref('Q-1')],
  externalIdentifier: [
    ...request.externalIdentifier,
    { id: 'OWF-3', externalIdentifierType: 'sellerIdentifier', owner: 'Orange' },
  ],
  relatedParty: [...request.relatedParty, ...['S-1', 'S-2'].map((id) => ({ ...ref(id), role: 'seller' }))],
  note: [...request.note, { id: 'N-2', text: 'Syndic prévenu', author: 'Orange', date: onDay(12) }],
  productOrderItem: [
    { ...contract, state: 'inProgress' },
    {
      ...ont,
      ...progress(13),
      state: 'held',
      itemPrice: [price],
      itemTotalPrice: [price],
      billingAccount: ref('B-2'),
      itemTerm: [{ name: 'Location', duration: { amount: 24, units: 'month' } }],
      product: {
        ...ont.product,
        id: 'P-2',
        name: 'ONT',
        description: 'Un port',
        status: 'active',
        productSerialNumber: 'SN-1',
        startDate: onDay(21),
        terminationDate: onDay(29),
        realizingResource: [ref('R-1')],
        realizingService: [ref('V-1')],
      },
    },
    addedItem,
  ],
};

const ended = (state: string, more: object) => ({ id: 'uw-1', state, ...more });

export const fullReplies: FullReplies = {
  placed: fullLine,
  replies: {
    underWay,
    completed: ended('completed', { completionDate: onDay(21), cancellationDate: onDay(22) }),
    cancelled: ended('cancelled', { cancellationDate: onDay(15), cancellationReason: 'Doublon' }),
    rejected: ended('rejected', { note: [...underWay.note, errorNote('PLA_0011_A Immeuble inconnu', onDay(10))] }),
  },
  echoes: {
    'Our reference, by which the order is found, and our name beside it': [
      'externalIdentifier.0.id',
      'externalIdentifier.0.owner',
    ],
    'What we sent from `providerOptions`, or worked out': [
      'productOrderSpecification',
      'instantSyncProductOrder',
      `${ADDRESS}.cityCode`,
      `${ADDRESS}.streetCode`,
      `${ADDRESS}.geographicLocation.*`,
    ],
    'The labels of what the CRM referred to by id': [
      'productOrderItem.0.product.place.0.role',
      ...['role', 'name'].flatMap((name) => [0, 1].map((n) => `productOrderItem.${n}.product.relatedParty.*.${name}`)),
      ...['id', 'name'].map((name) => `productOrderItem.1.product.productCharacteristic.*.${name}`),
    ],
    'Our own note, which is known by its text': ['note.0.author', 'note.0.date'],
    'What our own items ask for, and how they bundle each other': [
      'productOrderItem.0.action',
      'productOrderItem.1.action',
      'productOrderItem.0.productOrderItemRelationship.0.id',
    ],
    'The reason in our request to cancel, until the order is cancelled': ['cancellationReason'],
  },
  leftOut: {
    'The buyer is us': ['relatedParty.0.id'],
    'These follow from the tree of items, or from the value': [
      'productOrderItem.*.product.isBundle',
      'productOrderItem.*.product.productOffering.productOfferingType',
      'productOrderItem.*.product.productCharacteristic.*.valueType',
    ],
    'Notes and milestones are told apart by what they say': [
      'note.*.id',
      'milestone.*.id',
      'productOrderItem.*.milestone.*.id',
    ],
    'An error note that explains the state is shown as its code and text': ['note.2.author', 'note.2.date'],
  },
};
