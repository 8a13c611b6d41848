import { flag, instant, text, under, unmappedIn, word } from '#adapter';
import { generalPath, type JsonObject } from '#model';
import { ORDERED_CHARACTERISTICS, REPORTED_CHARACTERISTICS } from './order-facts.js';
import { itemAction, relationshipType } from './read-item.js';
import { cancellationState, orderState, productStatus } from './states.js';
import { WIRE_ZONE } from './wire.js';

// Every attribute that the readers know. Any other goes into a report's `unmapped`.

type Test = (value: unknown, path: string) => boolean;

interface Known {
  paths: readonly string[];
  /** Known only with a value that passes, so that one which its reader skips is kept too. */
  tested: Readonly<Record<string, Test>>;
}

const isText: Test = (value) => text(value) !== undefined;
const isTime: Test = (value) => instant(value, WIRE_ZONE) !== undefined;
const isOneOf =
  (...words: string[]): Test =>
  (value) =>
    words.includes(word(value) ?? '');

const NAMED = [...ORDERED_CHARACTERISTICS, ...REPORTED_CHARACTERISTICS].map((name) => `[${word(name)}]`);
const isNamedCharacteristic: Test = (value, path) =>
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

const PRODUCT: Known = {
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

export const ORDER: Known = {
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

export const INSTALLED_PRODUCT: Known = {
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

export const CANCELLATION: Known = {
  paths: ['id', 'exitCodeDescription', 'cancelReasonCode', 'description', 'productOrder.id', ...NOTE],
  tested: { state: cancellationState.lists, exitCode: isOneOf('1', '2'), note: isText, 'note.date': isTime },
};

/** Without `event`, whose resource has its own table. */
export const ENVELOPE: Known = {
  paths: ['eventId', 'eventType', ...IGNORED.envelope],
  tested: { eventTime: isTime },
};

/** What `resource` has beyond its table. `prefix` goes before each path. */
export function unknownIn(resource: JsonObject, { paths, tested }: Known, prefix?: string): JsonObject | undefined {
  const unknown = Object.entries(unmappedIn(resource, paths) ?? {})
    .filter(([path, value]) => {
      const general = generalPath(path);
      return value !== '' && !(Object.hasOwn(tested, general) && tested[general]?.(value, path));
    })
    .map(([path, value]): [string, unknown] => [prefix ? `${prefix}.${path}` : path, value]);
  return unknown.length > 0 ? Object.fromEntries(unknown) : undefined;
}
