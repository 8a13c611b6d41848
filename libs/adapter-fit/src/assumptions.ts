import {
  CREDENTIALS_SUFFICE,
  EVENTS_HOLD_THE_ORDER,
  findsByReference,
  holds,
  knownStates,
  list,
  ORDER_REQUEST,
  SAYS_MISSING,
  SAYS_WRONG,
  takesForm,
  type Assumption,
} from '#adapter';
import {
  ANSWER_HAS_A_DEADLINE,
  ERRORS_HAVE_TMF_FORM,
  LEAVING_IS_RECOGNISED,
  LINE_ID_IS_NAMED,
  LIST_HAS_SELLERS_ORDERS,
  REFERENCE_IS_ECHOED,
  SAYS_ACCEPTED,
  ZONELESS_TIMES_ARE_GERMAN,
} from './assumption-tests.js';

/** A complaint begins with the attribute, or quotes it. That tells it from the everyday word. */
const REFUSES_CATEGORY = [/(^|["':/.] ?|invalid |unknown )category\b/i, SAYS_WRONG];
const TASK_REQUEST = /^POST \/(cancel|inflightChange)ProductOrder$/;

export const assumptions: Assumption[] = [
  {
    id: 'token-is-enough',
    text: 'A token with the scopes `read write` is all that a request needs.',
    shownBy: 'Any request',
    test: CREDENTIALS_SUFFICE,
    remedy: 'Set other scopes in `SCOPE`, or add the key that the seller wants as a header.',
    adjustment: `# An API key
headers:
  X-Api-Key: \${FIT_API_KEY}`,
  },
  {
    id: 'reference-filter',
    text: 'Lists can be filtered by `externalId.id`.',
    shownBy: 'A look-up',
    test: findsByReference('externalId.id'),
    risksOrders: true,
    remedy: 'Rename the filter. The gateway relies on it when the reply to an order is lost.',
    adjustment: `# Another filter on our reference
paths:
  'externalId.id=': 'externalId='`,
  },
  {
    id: 'order-list',
    text: 'The list of all orders is paged by `offset` and `limit`, and includes those that the seller opened.',
    shownBy: 'The list that is read once in each `POLL_MS`, after a customer has left',
    test: LIST_HAS_SELLERS_ORDERS,
    risksOrders: true,
    remedy: 'Add the filter that the seller wants. This list finds a leaving customer whose events were lost.',
    adjustment: `# List only terminations
paths:
  '/productOrder?offset=': '/productOrder?category=termination&offset='`,
  },
  {
    id: 'seller-sets-state',
    text: 'The seller sets `state` and its dates, although the guide marks them mandatory.',
    shownBy: 'Any order',
    test: takesForm({
      request: /^POST /,
      has: ({ externalId, state }) => externalId && !state,
      complaint: [/\b(state|creationDate|stateChangeDate|requestDate)\b/, SAYS_MISSING],
    }),
    remedy: 'Send them.',
    adjustment: `# The seller wants every mandatory attribute
outgoing:
  submit: '$merge([$, { "state": "acknowledged", "creationDate": orderPostedDate, "stateChangeDate": orderPostedDate }])'
  cancel: '$merge([$, { "state": "acknowledged", "requestDate": requestPostedDate }])'
  change: '$merge([$, { "state": "acknowledged", "requestDate": requestPostedDate }])'`,
  },
  {
    id: 'switch-category',
    text: 'A switch has the category `new`.',
    shownBy: 'A switch',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ category, agreement }) =>
        category === 'new' && holds(agreement, ({ agreementType }) => agreementType === 'providerChangeAgreement'),
      complaint: REFUSES_CATEGORY,
    }),
    remedy: 'Send the wiki’s `providerChange`.',
    adjustment: `# A switch has a category of its own
outgoing:
  submit: '$ ~> | $[agreement[agreementType = "providerChangeAgreement"]] | { "category": "providerChange" } |'`,
  },
  {
    id: 'change-category',
    text: 'Moving a line to another offering is a `productChange`.',
    shownBy: 'A change of offering',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ category }) => category === 'productChange',
      complaint: REFUSES_CATEGORY,
    }),
    remedy: 'Send `productModification`: for one order with `providerOptions.category`, or for all.',
    adjustment: `# Every change is a modification
outgoing:
  submit: '$ ~> | $[category = "productChange"] | { "category": "productModification" } |'`,
  },
  {
    id: 'task-reference-type',
    text: 'A task’s reference has the type `externalOrderId`, as an order’s has.',
    shownBy: 'A cancellation or change',
    test: takesForm({
      request: TASK_REQUEST,
      has: ({ externalIdentifierType }) => externalIdentifierType === 'externalOrderId',
      complaint: [/externalIdentifierType/],
    }),
    remedy: 'Send the type that the seller wants, and post the task again.',
    adjustment: `# Tasks have another type of reference
outgoing:
  cancel: '$ ~> | externalId | { "externalIdentifierType": "externalTaskId" } |'
  change: '$ ~> | externalId | { "externalIdentifierType": "externalTaskId" } |'`,
  },
  {
    id: 'qualification-item',
    text: 'References have TMF622 v5’s shape, so a qualification’s item is named by `itemId`.',
    shownBy: 'An order that refers to a qualification',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ productOfferingQualificationId, itemId }) => productOfferingQualificationId && itemId,
      complaint: [/productOfferingQualificationItem\S*\.(itemId|id)\b/],
    }),
    remedy: 'Rename it. Any other name or type can be changed in the same way.',
    adjustment: `# A qualification's item is named by id
outgoing:
  submit: '$ ~> | productOrderItem.productOfferingQualificationItem | { "id": itemId }, ["itemId"] |'`,
  },
  {
    id: 'option-by-offering',
    text: 'An option whose product id we do not know can be named by its offering and its `dependsOn`.',
    ask: 'Can an option be changed or removed without its product id?',
    remedy: 'Import each option’s id, in its `part.` column.',
  },
  {
    id: 'date-and-contacts',
    text: 'An order needs `requestedCompletionDate` and its contacts, although the guide leaves them optional.',
    ask: 'Which orders need a date, and which contacts?',
    remedy: 'Waive our checks.',
    adjustment: `# No date or contacts are needed
warnOnly:
  - required /requestedCompletionDate
  - required /relatedParty
  - required /relatedParty/phone`,
  },
  {
    id: 'short-address',
    text: 'A place `id` or a `homeId` is enough for an address.',
    shownBy: 'A new line with no street',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ category, productOrderItem }) =>
        category === 'new' && productOrderItem && !holds(productOrderItem, ({ streetName }) => streetName),
      complaint: [/street|postcode|address|adresse|locationA/i, SAYS_MISSING],
    }),
    remedy: 'Have the CRM give the whole address.',
  },
  {
    id: 'text-lengths',
    text: 'Text has no length limits.',
    ask: 'How long may descriptions, notes and names be?',
    remedy: 'Cut the text to the seller’s limit.',
    adjustment: `# A description has at most 100 characters
outgoing:
  submit: '$ ~> | $[description] | { "description": $substring(description, 0, 100) } |'`,
  },
  {
    id: 'combined-task',
    text: 'One task may add information and also reschedule or amend.',
    shownBy: 'A new date with a note',
    test: takesForm({
      request: TASK_REQUEST,
      has: ({ category }) => list(category).includes('add') && list(category).length > 1,
      complaint: REFUSES_CATEGORY,
    }),
    remedy: 'Have the CRM post one task for each. No adjustment can split one.',
  },
  {
    id: 'event-envelope',
    text: 'An event has its order or task under that resource’s name in `event`, or in `event` itself.',
    shownBy: 'Any event',
    test: EVENTS_HOLD_THE_ORDER,
    risksOrders: true,
    remedy: 'Move the order there, and replay the notifications that could not be read.',
    adjustment: `# The order is under another key
incoming: '$ ~> | event[order] | { "productOrder": order }, ["order"] |'`,
  },
  knownStates('Orders and tasks have only the documented states, and sub-states of those.', /order/i),
  {
    id: 'zoneless-times',
    text: 'A time with no zone is German.',
    shownBy: 'An event whose time has no zone',
    test: ZONELESS_TIMES_ARE_GERMAN,
    remedy: 'Add the zone.',
    adjustment: `# Event times with no zone are UTC
incoming: '$ ~> | $[eventTime ~> /T[0-9:.]+$/] | { "eventTime": eventTime & "Z" } |'`,
  },
  {
    id: 'line-id-name',
    text: 'A line’s id is its product’s `accessLineId`.',
    shownBy: 'A new line',
    test: LINE_ID_IS_NAMED,
    remedy: 'Rename it. Other technical data that shows in `providerDetails.unmapped` can be moved in the same way.',
    adjustment: `# The line id has another name
incoming: '$ ~> | **.product[lineId] | { "accessLineId": lineId }, ["lineId"] |'`,
  },
  {
    id: 'error-shape',
    text: 'An error has TMF’s `code` and `reason`.',
    shownBy: 'A request that the seller refuses at once',
    test: ERRORS_HAVE_TMF_FORM,
    remedy: 'Rename its attributes.',
    adjustment: `# Errors have another shape
incoming: '$ ~> | $[errorCode] | { "code": errorCode, "reason": errorText } |'`,
  },
  {
    id: 'reference-echoed',
    text: 'The seller echoes our `externalId`, with `BUYER_NAME` as its owner.',
    shownBy: 'Any order',
    test: REFERENCE_IS_ECHOED,
    risksOrders: true,
    remedy:
      'Rename the owner. If the seller echoes nothing, a lost reply needs a person, and our own termination may show a second time, as the seller’s.',
    adjustment: `# The seller names us by our number
incoming: '$ ~> | **.externalId[owner = "700021"] | { "owner": "DEU.EXISP" } |'`,
  },
  {
    id: 'respond-time',
    text: 'A leaving customer’s order says in `providerChangeInfo.respondTime` how long the seller waits for our answer.',
    shownBy: 'A customer who leaves',
    test: ANSWER_HAS_A_DEADLINE,
    remedy: 'Rename the deadline.',
    adjustment: `# The deadline has another name
incoming: '$ ~> | **.providerChangeInfo[deadline] | { "respondTime": deadline }, ["deadline"] |'`,
  },
  {
    id: 'leaving-agreement',
    text: 'A leaving customer’s order has a `providerChangeAgreement` or `providerChangeInfo`, or lists no agreement.',
    shownBy: 'A customer who leaves',
    test: LEAVING_IS_RECOGNISED,
    risksOrders: true,
    remedy:
      'Rename the agreement’s type. Otherwise the order counts as the seller’s own decision, and nobody is asked.',
    adjustment: `# A leaving customer's agreement has another type
incoming: '$ ~> | **.agreement[agreementType = "preAgreement"] | { "agreementType": "providerChangeAgreement" } |'`,
  },
  {
    id: 'failed-visit-code',
    text: 'Code 6000 means that a visit has failed, and the seller waits for a new date.',
    ask: 'Which codes mean that a visit has failed?',
    remedy: 'Rename the code.',
    adjustment: `# A failed visit has another code
incoming: '$ ~> | **.stateChangeMessage[code = "6012"] | { "code": "6000" } |'`,
  },
  {
    id: 'point-of-no-return',
    text: 'The point of no return ends the time for cancelling, but not for changes.',
    ask: 'What can still be cancelled or changed after the point of no return?',
    remedy: 'If the seller still cancels, rename the milestone.',
    adjustment: `# The point of no return does not end cancelling
incoming: >-
  $ ~> | **.productOrderMilestone[name = "pointOfNoReturn"] | { "name": "technicianAssigned" }, ["milestoneMessage"] |`,
  },
  {
    id: 'says-accepted',
    text: 'The seller says `accepted` before it starts work. The gateway sends no task before that.',
    shownBy: 'An order on which work starts',
    test: SAYS_ACCEPTED,
    remedy: 'Read `acknowledged` as `accepted`.',
    adjustment: `# The seller never says accepted
incoming: '$ ~> | **[\`@type\` in ["ProductOrder", "StateChange"] and state = "acknowledged"] | { "state": "accepted" } |'`,
  },
  {
    id: 'cancel-during-change',
    text: 'The seller takes a cancellation while it is still working on a change.',
    ask: 'Can an order be cancelled while a change to it is open?',
    remedy: 'Cancel again when the change has ended.',
  },
  {
    id: 'follow-up-order',
    text: 'A line that is `readyForActivation` is activated by an order that names it, or that relates to the first order.',
    ask: 'Which order activates a line that is `readyForActivation`?',
    remedy: 'Have the CRM order as the seller says. The `followUpOrder` action stays until an order names the product.',
  },
];
