import { under, type Dialect } from '#adapter';

const REF = ['id', 'href', 'name'];
const PARTY = ['role', 'id', 'name', 'givenName', 'familyName'];
const STREET = ['city', 'postcode', 'streetType', 'streetName', 'streetNr', 'streetNrSuffix'];
const SUB_ADDRESS = ['building', 'staircase', 'floor', 'tradingName'];

const PRODUCT = [
  'id',
  'isBundle',
  'agreement.id',
  ...under('productSpecification', REF),
  ...under('productCharacteristic', ['id', 'name', 'valueType', 'value']),
  ...under('productRelationship', ['relationshipType', 'product.id']),
  ...under('relatedParty', PARTY),
  ...under('place', ['role', 'id', ...STREET, ...SUB_ADDRESS]),
];

const ITEM = [
  'id',
  'action',
  'quantity',
  ...under('productOffering', REF),
  ...under('appointment', ['id', 'href']),
  ...under('productOrderItemRelationship', ['id', 'relationshipType']),
  ...under('product', PRODUCT),
];

export const CARRIES: Dialect['carries'] = {
  order: [
    'description',
    'agreement.id',
    ...under('note', ['text', 'author', 'date']),
    ...under('relatedParty', PARTY),
    ...under('productOrderItem', ITEM),
  ],
  cancel: ['cancellationReason', 'requestedCancellationDate'],
};
