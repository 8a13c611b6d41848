import {
  CREDENTIALS_SUFFICE,
  knownStates,
  object,
  objects,
  ORDER_REQUEST,
  SAYS_MISSING,
  SAYS_WRONG,
  takesForm,
  type Assumption,
} from '#adapter';
import {
  ESTIMATE_HAS_ITS_AMOUNT,
  ETAG_COMES_WITH_412,
  ORDER_COMES_WITH_412,
  PATCH_IS_SERVED,
  PATH_NAMES_ITEM_BY_ID,
  PROPOSED_DATE_IS_KNOWN,
  SEARCH_IS_UNDERSTOOD,
  WE_ARE_CALLED_DONOR,
} from './assumption-tests.js';

const CANCELLATION = /^POST \/cancelProductOrderTask$/;

export const assumptions: Assumption[] = [
  {
    id: 'one-credential',
    text: 'One of the gateway’s authentication methods is enough.',
    shownBy: 'Any request',
    test: CREDENTIALS_SUFFICE,
    remedy: 'Add the key that OPL wants as a header.',
    adjustment: `# An API key
headers:
  X-Api-Key: \${OPL_API_KEY}`,
  },
  {
    id: 'patch-url',
    text: 'A PATCH goes to the same base URL as an order.',
    shownBy: 'An answer to a question',
    test: PATCH_IS_SERVED,
    remedy: 'Set `PATCH_URL`.',
  },
  {
    id: 'search-filters',
    text: 'A search by `remoteId` names the specification `DATA2`, and its filters end in `.eq`.',
    shownBy: 'A product look-up by `remoteId`',
    test: SEARCH_IS_UNDERSTOOD,
    remedy: 'Rewrite the search’s query string.',
    adjustment: `# Another search
paths:
  '=DATA2&': '=DATA&'
  'id.eq=': 'id='
  'name.eq=': 'name='
  'value.eq=': 'value='`,
  },
  {
    id: 'migration-category',
    text: 'A migration is marked `OWNER_CHANGE`.',
    shownBy: 'A switch',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ value }) => value === 'OWNER_CHANGE',
      complaint: [/additionalCategory|OWNER_CHANGE|CHANGE_OWNER/],
    }),
    remedy: 'Send the document’s other spelling, `CHANGE_OWNER`.',
    adjustment: `# A migration is CHANGE_OWNER
outgoing:
  submit: '$ ~> | productOrderCharacteristic[value = "OWNER_CHANGE"] | { "value": "CHANGE_OWNER" } |'`,
  },
  {
    id: 'phone-attribute',
    text: 'A person’s phone is in `number`.',
    shownBy: 'Any order',
    test: takesForm({ request: ORDER_REQUEST, has: ({ number }) => number, complaint: [/phoneNumber/] }),
    remedy: 'Send the document’s other name, `phoneNumber`.',
    adjustment: `# A phone is phoneNumber
outgoing:
  submit: '$ ~> | relatedParty[role = "customer"] | { "phoneNumber": number }, ["number"] |'`,
  },
  {
    id: 'appointment-optional',
    text: 'A line can be ordered without an appointment.',
    shownBy: 'A new line with no appointment',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ action, product, appointment }) => action === 'add' && object(product).place && !appointment,
      complaint: [/appointment/i, SAYS_MISSING],
    }),
    remedy: 'Have the CRM book an appointment and give its id. No adjustment can book one.',
  },
  {
    id: 'equipment-documents',
    text: 'Only a `CPE` or an `STB` needs a document, and not in assistance or if we deliver it.',
    ask: 'Which devices need a document, and in which processes?',
    remedy: 'If more do, have the CRM give `providerOptions.documents`. If fewer do, waive our check.',
    adjustment: `# Equipment without a document
warnOnly:
  - required /providerOptions/documents`,
  },
  {
    id: 'assistance-delivery',
    text: 'Assistance may have OPL deliver a device.',
    ask: 'May an assistance order add a device with the `deliveryType` `TECHNICAL_PARTNER_DELIVERY`?',
    remedy: 'Have the CRM order the device with `orderType: change`.',
  },
  {
    id: 'name-length',
    text: 'The limit of 50 characters on a party’s name also holds for the customer.',
    ask: 'How long may a customer’s name be?',
    remedy: 'Waive our check.',
    adjustment: `# Longer names
warnOnly:
  - tooLong /relatedParty/name
  - tooLong /relatedParty/familyName`,
  },
  knownStates('Orders and cancellations have only the documented states.', /order/i),
  {
    id: 'etag-in-412',
    text: 'A PATCH with an unknown ETag draws a 412 that carries the current one.',
    shownBy: 'An answer to a question',
    test: ETAG_COMES_WITH_412,
    remedy:
      'Answer OPL’s questions by other means. Do not set `If-Match` under `headers`: that would accept an estimate that nobody has seen.',
  },
  {
    id: 'order-in-412',
    text: 'The body of a 412 is the whole order.',
    shownBy: 'An answer to a question',
    test: ORDER_COMES_WITH_412,
    remedy: 'Unwrap the order.',
    adjustment: `# A wrapped order
incoming: '$type($) = "object" and $exists(whProductOrder) ? whProductOrder : $'`,
  },
  {
    id: 'whole-items-in-patch',
    text: 'A PATCH may repeat the items as OPL showed them.',
    shownBy: 'A new visit after a failed one',
    test: takesForm({
      request: /^PATCH /,
      has: ({ orderItem }) => objects(orderItem).some(({ action }) => action),
      complaint: [/orderItem(?![\w.[\]]*\.appointment)/, SAYS_WRONG],
    }),
    remedy: 'Send only each item’s id and appointment, and answer again.',
    adjustment: `# Short items in a PATCH
outgoing:
  change: '$ ~> | orderItem | {}, $keys($)[$ != "id" and $ != "appointment"] |'`,
  },
  {
    id: 'estimate-amount',
    text: 'A question about an estimate has the amount in the order characteristic `costEstimation`.',
    shownBy: 'A cost estimate',
    test: ESTIMATE_HAS_ITS_AMOUNT,
    remedy:
      'Rename the amount, which shows in `providerDetails.unmapped`. Until then, answer with `requiredActionId`, since a plain `accept` takes whatever OPL holds.',
    adjustment: `# Another name for the estimate
incoming: '$ ~> | **.productOrderCharacteristic[name = "estimateAmount"] | { "name": "costEstimation" } |'`,
  },
  {
    id: 'proposed-date',
    text: 'A proposed date is the order’s `requestedCompletionDate` or `expectedCompletionDate`.',
    shownBy: 'A date that OPL proposes',
    test: PROPOSED_DATE_IS_KNOWN,
    remedy: 'Rename the date.',
    adjustment: `# Another name for a proposed date
incoming: >-
  $ ~> | **[$exists(proposedDate)] | { "requestedCompletionDate": proposedDate }, ["proposedDate"] |
    ~> | $[fieldPath = "accept=proposedDate"] | { "fieldPath": "accept=requestedCompletionDate" } |`,
  },
  {
    id: 'item-in-resource-path',
    text: 'The number after `orderItem` in a `resourcePath` is the item’s id.',
    shownBy: 'A question about one item',
    test: PATH_NAMES_ITEM_BY_ID,
    remedy: 'Turn the position into the id.',
    adjustment: `# Items by position
incoming: >-
  $ ~> | $[$exists(resourcePath)] | {
    "resourcePath": $replace(resourcePath, /orderItem\\/(\\d+)/, function($m) { "orderItem/" & ($number($m.groups[0]) + 1) })
  } |`,
  },
  {
    id: 'rtn-means-failed-visit',
    text: 'A change to `pending` with an RTN code is a new failed visit, unless another question comes with it.',
    ask: 'Does the RTN code of an earlier visit stay on the order? Is every failed visit followed by a question?',
    remedy: 'If old codes stay and OPL always asks, ignore the code in a change of state.',
    adjustment: `# Old RTN codes
incoming: >-
  $ ~> | $[eventType = "ProductOrderStateChangeNotification"].event.whProductOrder[state = "pending"] | {}, ["additionalState"] |`,
  },
  {
    id: 'cancel-refers-to-order',
    text: 'A cancel task refers to a `WHProductOrder`.',
    shownBy: 'A cancellation',
    test: takesForm({
      request: CANCELLATION,
      has: (each) => each['@referredType'] === 'WHProductOrder',
      complaint: [/referredType/],
    }),
    remedy: 'Send the table’s `Product`, and cancel again.',
    adjustment: `# A cancellation that refers to a Product
outgoing:
  cancel: '$ ~> | productOrder | { "@referredType": "Product" } |'`,
  },
  {
    id: 'cancel-exit-code',
    text: 'A cancel task that is `done` with exit code 2 did not cancel the order.',
    ask: 'Can a cancel task be `done` with exit code 2, and is the order then cancelled?',
    remedy: 'Let the task’s state decide.',
    adjustment: `# Done means cancelled
incoming: '$ ~> | event.cancelProductOrderTask[state = "done"] | {}, ["exitCode"] |'`,
  },
  {
    id: 'donor-role',
    text: 'When another operator takes one of our lines, the notification names us with the role `donor`.',
    shownBy: 'A customer who leaves',
    test: WE_ARE_CALLED_DONOR,
    risksOrders: true,
    remedy: 'Rename the role, and replay the unmatched notifications. Without it, the gateway opens no termination.',
    adjustment: `# Another word for the donor
incoming: '$ ~> | **.relatedParty[role = "dawca"] | { "role": "donor" } |'`,
  },
  {
    id: 'donor-may-cancel',
    text: 'A donor may ask to cancel a migration, with the code 3002.',
    shownBy: 'Cancelling a leaving customer’s order',
    test: takesForm({
      request: CANCELLATION,
      has: ({ cancelReasonCode }) => cancelReasonCode === '3002',
      complaint: [/cancelReasonCode|3002|donor|dawc/i],
    }),
    remedy: 'Cancel again with the `providerOptions.cancelReasonCode` that OPL wants.',
  },
];
