import { under, type Dialect } from '#adapter';

const REF = ['id', 'href', 'name'];
const VISIT = [...under('requestedTimeSlot', ['startDateTime', 'endDateTime']), ...under('appointment', REF)];
const REASON = under('reason', ['code', 'text']);
const NOTES = under('note', ['text', 'author', 'date']);

const PARTIES = under('relatedParty', [
  ...['role', 'salutation', 'title', 'givenName', 'familyName', 'name'],
  ...['phone', 'mobile', 'email'],
]);

const PLACES = under('place', [
  ...['role', 'id', 'postcode', 'city', 'locality'],
  ...['streetName', 'streetNr', 'streetNrSuffix', 'building'],
]);

const ITEMS = under('productOrderItem', [
  ...['id', 'action', 'quantity', 'productOffering.id'],
  ...VISIT,
  ...under('productOrderItemRelationship', ['id', 'relationshipType']),
  ...under('product', ['id', ...PLACES, ...under('productCharacteristic', ['id', 'name', 'value'])]),
]);

const RESCHEDULE_OR_AMEND = ['requestedCompletionDate', ...VISIT, ...ITEMS];

export const carries: Dialect['carries'] = {
  order: [
    ...['description', 'priority', 'requestedCompletionDate'],
    ...under('agreement', REF),
    ...under('billingAccount', REF),
    ...under('productOfferingQualification', REF),
    ...NOTES,
    ...PARTIES,
    ...ITEMS,
  ],
  cancel: [],
  reschedule: RESCHEDULE_OR_AMEND,
  amend: RESCHEDULE_OR_AMEND,
  addInformation: [...NOTES, ...PARTIES],
  accept: REASON,
  decline: REASON,
  close: REASON,
};
