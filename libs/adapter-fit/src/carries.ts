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
  ...under('productOfferingQualificationItem', ['id', 'productOfferingQualificationId']),
  ...under('productOrderItemRelationship', ['id', 'relationshipType']),
  ...under('product', ['id', ...PLACES, ...under('productCharacteristic', ['id', 'name', 'value'])]),
]);

const EDIT = ['requestedCompletionDate', ...VISIT, ...ITEMS, ...NOTES, ...PARTIES];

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
  reschedule: EDIT,
  amend: EDIT,
  addInformation: EDIT,
  accept: REASON,
  decline: REASON,
  close: REASON,
};
