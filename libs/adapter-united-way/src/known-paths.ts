import { under } from '#adapter';

// The attributes that the readers know. Any other is kept on the order as `unmapped`, and so is a value at one of
// the paths in `unmapped.ts` that could not be read.

export const REF = ['id', 'name'];
export const PARTY = ['id', 'role', 'name'];
export const NOTE = ['text', 'author'];
export const MILESTONE = ['name', 'status', 'message', 'description', 'messageCode'];
export const ERROR = ['id', 'message'];
export const JEOPARDY = ['id'];
export const CHARACTERISTIC = ['id', 'name', 'valueType'];
export const SUB_ADDRESS = ['buildingName', 'levelType', 'levelNumber', 'subUnitType', 'subUnitNumber'];
export const RELATED_ITEM = ['id', 'relationshipType'];
export const RELATED_PRODUCT = ['relationshipType', ...under('product', REF)];
export const QUANTITY = ['amount', 'units'];

const TERM = ['name', '@name', 'description'];
const PRICE = [
  ...['name', 'description', 'priceType', 'recurringChargePeriod', 'unitOfMeasure'],
  ...under('price', ['dutyFreeAmount.unit', 'taxIncludedAmount.unit']),
];

/** Known, and shown nowhere but in the timeline. */
const IGNORED = {
  // They locate the building that the building code names, and the canonical place has no field for them.
  address: ['cityCode', 'streetCode', 'geographicLocation.geoCodeX', 'geographicLocation.geoCodeY'],
  // It follows from the tree of items.
  bundle: ['isBundle'],
  // Contract, play, set or atomic offer: the level in that tree.
  offering: ['productOfferingType'],
  // Orange's number for an entry that the gateway knows by its date and text.
  entry: ['id'],
};

export const ADDRESS = ['city', 'postcode', 'streetType', 'streetName', 'streetNr', ...IGNORED.address];
export const PLACE = ['role', 'name', ...ADDRESS];
export const ENTRY = IGNORED.entry;

const OFFERING = [...REF, ...IGNORED.offering];

const PRODUCT = [
  ...['id', 'name', 'description', 'productSerialNumber'],
  ...under('productOffering', OFFERING),
  ...under('productSpecification', [...REF, 'version']),
  ...under('billingAccount', REF),
  ...under('productPrice', PRICE),
  ...under('productTerm', TERM),
  ...under('realizingResource', REF),
  ...under('realizingService', REF),
  ...under('agreement', REF),
  ...IGNORED.bundle,
];

export const ITEM = [
  'id',
  ...under('productOffering', OFFERING),
  ...under('appointment', [...REF, 'description']),
  ...under('billingAccount', REF),
  ...under('itemPrice', PRICE),
  ...under('itemTotalPrice', PRICE),
  ...under('itemTerm', TERM),
  ...under('product', PRODUCT),
  ...IGNORED.bundle,
];

export const ORDER = [
  ...['id', 'description', 'priority', 'category', 'cancellationReason'],
  ...under('externalIdentifier', ['id', 'externalIdentifierType', 'owner']),
  ...under('agreement', REF),
  ...under('billingAccount', REF),
  ...under('channel', [...REF, 'role']),
  ...under('orderTotalPrice', PRICE),
  ...under('productOfferingQualification', REF),
  // Echoes.
  ...['productOrderSpecification', 'productorderSpecification', 'instantSyncProductOrder'],
];

export const CANCELLATION = [
  'id',
  'cancellationReason',
  'productOrder.id',
  // Echoes.
  ...['productOrder.name', 'requestedCancellationDate'],
];

/** The resource in `event` is left to its own reader. */
export const ENVELOPE = [
  ...['id', 'eventId', 'eventType', 'eventTime', 'timeOcurred', 'fieldPath'],
  ...under('event', ['productOrder', 'cancelProductOrder', 'fieldPath']),
];
