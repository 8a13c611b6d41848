import { under, word, type KnownAttributes, type ValueTest } from '#adapter';
import { ADDITIONAL_INFORMATION } from './options.js';
import { itemAction, statedStatus } from './read-items.js';
import { itemState, orderState, taskState } from './states.js';
import { readTime } from './time.js';
import { LINE_ATTRIBUTES, TECHNICAL_ATTRIBUTES } from './wire.js';

// What the readers give a place, or know for an echo of ours. Any other attribute is kept in `unmapped`.

const REF = ['id', 'name'];
const PERIOD = ['startDateTime', 'endDateTime'];
const SLOT = [...PERIOD, ...under('validFor', PERIOD)];
const MESSAGE = ['code', 'text', 'description', 'additionalInformation'];
const MEDIUM = ['contactType', 'mediumType', 'phoneNumber', 'emailAddress'];
const ITEM_REF = under('productOrderItem', ['id', 'productOrderItemId']);

/** Each of several names for one attribute: the guide's, then older ones. */
function underEach(names: readonly string[], paths: readonly string[]): string[] {
  return names.flatMap((name) => under(name, paths));
}

const PERSON = [
  ...['id', 'businessId', 'name', 'salutation', 'title', 'givenName', 'familyName'],
  ...under('contactMedium', [...MEDIUM, ...under('characteristic', MEDIUM)]),
];
const PARTIES = under('relatedParty', ['role', ...PERSON, ...underEach(['partyOrPartyRole', 'party'], PERSON)]);

const ADDRESS = [
  ...['id', 'country', 'postcode', 'city', 'locality', 'streetName', 'streetNr', 'streetNrSuffix'],
  'geographicSubAddress.buildingName',
];

const PRODUCT = [
  ...['id', 'name', 'description', 'status', 'productSerialNumber', 'startDate', 'terminationDate', 'homeID'],
  ...LINE_ATTRIBUTES,
  ...TECHNICAL_ATTRIBUTES,
  ...underEach(['productOffering', 'productSpecification'], REF),
  ...under('productCharacteristic', ['id', 'name', 'value']),
  ...underEach(['relatedPlace', 'place'], ['role', ...ADDRESS, ...under('place', ADDRESS)]),
  ...PARTIES,
];

const ITEM = [
  ...['id', 'action', 'state', 'endUserAppointmentIsNecessary'],
  ...underEach(['productOffering', 'alternateProductOffering'], REF),
  ...under('product', PRODUCT),
  ...under('requestedTimeSlot', SLOT),
  ...under('appointment', [...REF, 'description', ...SLOT]),
  ...under('productOrderItemRelationship', ['id', 'relationshipType']),
  ...under('productOfferingQualificationItem', ['id', 'itemId', 'productOfferingQualificationId']),
];

/** What an order and a task both have. */
const RESOURCE = [
  ...['id', 'state', 'stateChangeDate', 'category', 'requestedCompletionDate'],
  ...underEach(['stateChangeMessage', 'stateChangeReason'], MESSAGE),
  ...under('stateChangeHistory', ['state', 'stateChangeDate']),
  ...underEach(['externalId', 'externalIdentifier'], ['id', 'owner', 'externalIdentifierType']),
  ...under('agreement', [...REF, 'agreementType', 'businessId']),
  ...under('note', ['text', 'author', 'date']),
  ...PARTIES,
  ...under('productOrderItem', ITEM),
  ...under('additionalOrderInformation', Object.keys(ADDITIONAL_INFORMATION)),
  ...under('providerChangeInfo', [
    ...['approval', 'respondTime'],
    ...underEach(['responseMessage', 'responseReason'], MESSAGE),
  ]),
];

const ORDER = [
  ...RESOURCE,
  ...['description', 'priority', 'creationDate', 'orderPostedDate', 'expectedCompletionDate', 'completionDate'],
  ...['earliestOrderRetry', 'orderIsChargingRelevant'],
  ...underEach(['billingAccount', 'productOfferingQualification', 'alternateProductOffering'], REF),
  ...under('attachment', [...REF, 'description', 'url', 'attachmentType', 'mimeType']),
  ...under('productOrderRelationship', ['id', 'relationshipType', ...under('productOrder', REF)]),
  ...under('productOrderMilestone', [
    ...['name', 'milestoneDate', ...ITEM_REF],
    ...underEach(['milestoneMessage', 'message'], MESSAGE),
  ]),
  ...under('productOrderJeopardyAlert', [
    ...['id', 'name', 'jeopardyType', 'exception', 'alertDate', 'estimatedAlertEndDate', ...ITEM_REF],
    ...underEach(['jeopardyAlertMessage', 'message'], MESSAGE),
  ]),
];

const TASK = [
  ...RESOURCE,
  'requestPostedDate',
  ...underEach(['entity', 'productOrder'], REF),
  ...under('closeMessage', MESSAGE),
];

const ENVELOPE = [
  ...['eventId', 'eventType', 'eventTime', 'timeOccurred', 'description'],
  ...underEach(['fieldPath', 'event.fieldPath'], ['path', 'fieldPath', 'name', 'value']),
];

/** Left out on purpose, each with the reason. The timeline has every message whole. */
const IGNORED = {
  resource: {
    $schema: 'It names the schema, not the order.',
    'stateChangeHistory.stateChangeMessage': 'It explains a state that is over.',
    'agreement.engagedParty.businessId': 'It is our own buyer number, or one that we sent.',
    'note.id': 'Notes are told apart by their date and text.',
    'productOrderItem.product.creationDate': 'It dates the seller’s record, not the line.',
  },
  order: {
    'attachment.content': 'A file is too large for an order.',
    'productOrderMilestone.id': 'Milestones are told apart by what they say.',
  },
  task: { requestDate: 'The gateway dates its own tasks.' },
  envelope: {
    source: 'The webhook’s address says which seller it is.',
    reportingSystem: 'The same.',
    'fieldPath.typeOfChange': 'The order in the event shows the result.',
    $schema: 'It names the schema, not the event.',
  },
};

const TIMES = [
  ...['stateChangeDate', 'stateChangeHistory.stateChangeDate', 'requestedCompletionDate', 'note.date'],
  ...['creationDate', 'orderPostedDate', 'expectedCompletionDate', 'completionDate', 'earliestOrderRetry'],
  ...['providerChangeInfo.respondTime', 'productOrderMilestone.milestoneDate'],
  ...under('productOrderJeopardyAlert', ['alertDate', 'estimatedAlertEndDate']),
  ...under('productOrderItem.product', ['startDate', 'terminationDate']),
  ...underEach(['productOrderItem.requestedTimeSlot', 'productOrderItem.appointment'], SLOT),
];

const TESTS: Record<string, ValueTest> = {
  ...Object.fromEntries(TIMES.map((path) => [path, (value: unknown) => readTime(value) !== undefined])),
  'productOrderItem.state': (value) => itemState(value)?.isUnlisted === false,
  'productOrderItem.action': (value) => itemAction(value) !== undefined,
  'productOrderItem.product.status': (value) => statedStatus(value) !== undefined,
  'productOrderItem.productOrderItemRelationship.relationshipType': (value) => word(value) === 'dependson',
};

export const KNOWN: Record<'order' | 'task' | 'envelope', KnownAttributes> = {
  order: {
    paths: [...ORDER, ...Object.keys({ ...IGNORED.resource, ...IGNORED.order })],
    // A state that cannot be read at all is an attention item instead.
    tested: { ...TESTS, state: (value) => !orderState(value)?.isUnlisted },
  },
  task: {
    paths: [...TASK, ...Object.keys({ ...IGNORED.resource, ...IGNORED.task })],
    tested: { ...TESTS, state: (value) => !taskState(value)?.isUnlisted },
  },
  envelope: { paths: [...ENVELOPE, ...Object.keys(IGNORED.envelope)] },
};
