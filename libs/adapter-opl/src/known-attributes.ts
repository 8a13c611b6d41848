import { flag, instant, text, under, word, type KnownAttributes, type ValueTest } from '#adapter';
import { ORDERED_CHARACTERISTICS, REPORTED_CHARACTERISTICS } from './order-facts.js';
import { itemAction, relationshipType } from './read-item.js';
import { cancellationState, orderState, productStatus } from './states.js';
import { WIRE_ZONE } from './wire.js';

// Every attribute that the readers know. Any other goes into a report's `unmapped`.

const isText: ValueTest = (value) => text(value) !== undefined;
const isTime: ValueTest = (value) => instant(value, WIRE_ZONE) !== undefined;
const isOneOf =
  (...words: string[]): ValueTest =>
  (value) =>
    words.includes(word(value) ?? '');

const NAMED = [...ORDERED_CHARACTERISTICS, ...REPORTED_CHARACTERISTICS].map((name) => `[${word(name)}]`);
const isNamedCharacteristic: ValueTest = (value, path) =>
  isText(value, path) && NAMED.some((label) => path.toLowerCase().includes(label));

/** Left out on purpose. */
const IGNORED = {
  /** The place's id is made of these. */
  place: ['cityCode', 'streetCode'],
  /** Only a question's paths mean something, and they are read there. */
  envelope: ['resourcePath', 'fieldPath'],
};

const REF = ['id', 'name'];
const NOTE = under('note', ['text', 'author']);
const PARTY = under('relatedParty', [...REF, 'role', 'number', 'phoneNumber', 'emailAddress']);
const ADDRESS = [...REF, 'cityName', 'postCode', 'postcode', 'streetName', 'streetNr', 'apartmentNumber'];

const PRODUCT: Required<KnownAttributes> = {
  paths: [
    ...REF,
    'description',
    'characteristic.name',
    'productCharacteristic.name',
    ...under('productSpecification', [...REF, 'version', 'productSpecificationType']),
    ...under('productRelationship.product', REF),
    ...under('place', [...ADDRESS, ...IGNORED.place]),
  ],
  tested: {
    'characteristic.value': isText,
    'productCharacteristic.value': isText,
    'productRelationship.type': isOneOf('relies_on'),
    'place.role': isOneOf('installationaddress'),
  },
};

export const ORDER: KnownAttributes = {
  paths: [
    'id',
    'externalId',
    'description',
    'priority',
    'productOrderCharacteristic.name',
    ...NOTE,
    ...PARTY,
    ...under('additionalState', ['code', 'description']),
    ...under('channel', [...REF, 'role']),
    ...under('documents', REF),
    ...under('productOrderSpecification', REF),
    ...under('orderItem', [
      'id',
      'orderItemRelationship.id',
      ...under('appointment', [...REF, 'description']),
      ...under('productOffering', REF),
      ...under('product', PRODUCT.paths),
    ]),
  ],
  tested: {
    state: orderState.lists,
    category: isOneOf('wholesale'),
    orderDate: isTime,
    requestedStartDate: isTime,
    requestedCompletionDate: isTime,
    expectedCompletionDate: isTime,
    completionDate: isTime,
    'note.date': isTime,
    'productOrderCharacteristic.value': isNamedCharacteristic,
    'orderItem.state': orderState.lists,
    'orderItem.action': (value) => itemAction(value) !== undefined,
    'orderItem.quantity': isOneOf('1'),
    'orderItem.orderItemRelationship.type': (value) => relationshipType(value) !== undefined,
    ...Object.fromEntries(Object.entries(PRODUCT.tested).map(([path, test]) => [`orderItem.product.${path}`, test])),
  },
};

export const INSTALLED_PRODUCT: KnownAttributes = {
  paths: [
    ...PRODUCT.paths,
    ...PARTY,
    ...under('productOffering', REF),
    ...under('productOrderItem', ['orderId', 'orderHref', 'orderItemId', 'orderItemAction']),
  ],
  tested: {
    ...PRODUCT.tested,
    status: productStatus.lists,
    startDate: isTime,
    'productRelationship.type': isOneOf('relies_on', 'targets'),
    // OPL fills these two with the same values on every product.
    isBundle: (value) => flag(value) === false,
    isCustomerVisible: (value) => flag(value) === true,
  },
};

export const CANCELLATION: KnownAttributes = {
  paths: ['id', 'exitCodeDescription', 'cancelReasonCode', 'description', 'productOrder.id', ...NOTE],
  tested: { state: cancellationState.lists, exitCode: isOneOf('1', '2'), note: isText, 'note.date': isTime },
};

/** Without `event`, whose resource has its own table. */
export const ENVELOPE: KnownAttributes = {
  paths: ['eventId', 'eventType', ...IGNORED.envelope],
  tested: { eventTime: isTime },
};
