import {
  EVENTS_HOLD_THE_ORDER,
  findsByReference,
  knownStates,
  knowsStates,
  object,
  objects,
  ORDER_REQUEST,
  SAYS_MISSING,
  takesForm,
  text,
  type Assumption,
} from '#adapter';
import {
  COMPLETION_GIVES_PRODUCT_IDS,
  ERROR_NOTES_HAVE_CODES,
  ERROR_REASONS_ARE_KNOWN,
  EXPIRY_HAS_CODE_42,
  ORDERS_ARE_SERVED,
  TERM_IS_ON_THE_ITEM,
} from './assumption-tests.js';

export const assumptions: Assumption[] = [
  {
    id: 'event-envelope',
    text: 'Events have TMF622 v4’s envelope, with `event.productOrder` or `event.cancelProductOrder`.',
    shownBy: 'Any event',
    test: EVENTS_HOLD_THE_ORDER,
    risksOrders: true,
    remedy: 'Move the order there, and replay the notifications that could not be read.',
    adjustment: `# The order is in "payload"
incoming: '$exists(payload) ? $merge([$sift($, function($v, $k) { $k != "payload" }), { "event": { "productOrder": payload } }]) : $'`,
  },
  knownStates('Orders and items have only the documented states, and sub-states of those.', /^ProductOrder/i),
  {
    id: 'error-note-code',
    text: 'An error note begins with its code: a rule’s, or three digits.',
    shownBy: 'A rejection',
    test: ERROR_NOTES_HAVE_CODES,
    remedy: 'Put the code before the text.',
    adjustment: `# An error note has its code apart
incoming: '$ ~> | **.note[code] | { "text": code & " " & text }, ["code"] |'`,
  },
  {
    id: 'error-reasons',
    text: 'An error’s `reason` is `ORT` or `OWF`.',
    shownBy: 'An incident, such as a failed visit',
    test: ERROR_REASONS_ARE_KNOWN,
    remedy: 'If the other reason asks you to act, rename it to `ORT`.',
    adjustment: `# Another reason asks for action
incoming: '$ ~> | **.errorMessage[reason = "CLIENT"] | { "reason": "ORT" } |'`,
  },
  {
    id: 'error-owner',
    text: 'An error with the reason `ORT` is yours to solve, and one with `OWF` is Orange’s.',
    ask: 'What do the reasons `ORT` and `OWF` mean, and who has to act on each?',
    remedy: 'Swap the two words, as in the adjustment for `error-reasons`.',
  },
  {
    id: 'item-term',
    text: '`itemTerm` is on an item.',
    shownBy: 'An item with a commitment, such as a repair time',
    test: TERM_IS_ON_THE_ITEM,
    remedy: 'Move it from the product to the item.',
    adjustment: `# The term is in the product
incoming: '$ ~> | **.productOrderItem[product.itemTerm] | { "itemTerm": product.itemTerm } | ~> | **.product | {}, ["itemTerm"] |'`,
  },
  {
    id: 'product-ids',
    text: 'The items of a completed order have `product.id`.',
    shownBy: 'A completed order',
    test: COMPLETION_GIVES_PRODUCT_IDS,
    remedy: 'Rename the id. If it is nowhere in the order, the CRM must take it from Orange’s inventory API.',
    adjustment: `# The product's id has another name
incoming: '$ ~> | **.product[assetId] | { "id": assetId }, ["assetId"] |'`,
  },
  {
    id: 'list-shows-reference',
    text: 'A list that is filtered by our reference has just that order, and shows its `externalIdentifier`.',
    shownBy: 'A look-up',
    test: findsByReference('externalIdentifier.id'),
    risksOrders: true,
    remedy: 'Rewrite the query string. The gateway relies on this list when the reply to an order is lost.',
    adjustment: `# A list shows only the fields that are asked for
paths:
  '/productOrder?': '/productOrder?fields=state,externalIdentifier,note,productOrderItem&'`,
  },
  {
    id: 'error-note-dates',
    text: 'An error note is dated when its trouble happened.',
    ask: 'Is the date of an error note that of the incident, or of something else?',
    remedy: 'Drop the dates, so that no note is too old to explain why an order ended.',
    adjustment: `# The dates of error notes mislead
incoming: '$ ~> | **.note[\`@type\` = "errorNote"] | {}, ["date"] |'`,
  },
  {
    id: 'expired-token-code',
    text: 'An expired token is answered with 401 and the code 42.',
    shownBy: 'A token that expires early',
    test: EXPIRY_HAS_CODE_42,
    remedy: 'Rename the code. After any other 401, a process fetches at most one token in five minutes.',
    adjustment: `# An expired token has another code
incoming: '$ ~> | $[code in [41, "41"]] | { "code": 42 } |'`,
  },
  {
    id: 'hub-duplicates',
    text: 'A hub answers 409 to a callback that it already has, or else takes it twice.',
    ask: 'What happens if the same callback is registered twice, and how is an entry removed whose id we lack?',
    remedy: 'Have Orange remove stray entries. An attention item says when there may be one.',
  },
  {
    id: 'cancellation-states',
    text: 'A cancellation has TMF622’s task states.',
    shownBy: 'A cancellation that ends',
    test: knowsStates(/^CancelProductOrder/i),
    remedy: 'Rename the state, and replay the notifications that could not be read.',
    adjustment: `# Another word for a refused cancellation
incoming: '$ ~> | event.cancelProductOrder[state = "refused"] | { "state": "terminatedWithError" } |'`,
  },
  {
    id: 'cancellation-outcome',
    text: 'A cancellation that is granted makes the order `cancelled`, and one that is not puts it back to work.',
    ask: 'Does the order’s own state always show how a cancellation ended?',
    remedy: 'Have an operator record the order’s end with `setState`.',
  },
  {
    id: 'cancel-any-state',
    text: 'A cancellation is taken in any open state.',
    ask: 'In which states can an order be cancelled?',
    remedy: 'Cancel again later. A refusal ends the task with Orange’s reason.',
  },
  {
    id: 'cancellation-fields',
    text: 'A cancellation needs no order name, and its `effectiveCancellationDate` is the date asked for.',
    shownBy: 'A cancellation',
    test: takesForm({
      request: /^POST \/cancelProductOrder$/,
      has: ({ effectiveCancellationDate, productOrder }) => effectiveCancellationDate && !object(productOrder).name,
      complaint: [/CancellationDate|productOrder\.name/],
    }),
    remedy: 'Send both as Orange wants them, and cancel again.',
    adjustment: `# A cancellation needs a name and a requested date
outgoing:
  cancel: >-
    $ ~> | $ | { "requestedCancellationDate": effectiveCancellationDate }, ["effectiveCancellationDate"] |
      ~> | productOrder[$not($exists(name))] | { "name": id } |`,
  },
  {
    id: 'party-roles',
    text: 'Orange has only the three party roles that its guide names.',
    ask: 'Which party roles does the catalogue of our offer have?',
    remedy: 'List the further ones in `PARTY_ROLES`.',
  },
  {
    id: 'interlocutor-needed',
    text: 'A change or termination needs an `operatorInterlocutor`, and a new line does not.',
    ask: 'Which operations need an `operatorInterlocutor`?',
    remedy: 'If a new line does, have the CRM give an `orderContact`. If none does, waive our check.',
    adjustment: `# No interlocutor is needed
warnOnly: [PAR_0003_A]`,
  },
  {
    id: 'sub-address-needed',
    text: 'Your offer needs building, staircase and floor.',
    ask: 'Does our offer need building, staircase and floor?',
    remedy: 'Waive our checks.',
    adjustment: `# The offer needs no sub-address
warnOnly: [PLA_0007_A, RES_0003_A, RES_0006_A, RES_0008_A]`,
  },
  {
    id: 'appointment-on-item',
    text: '`appointment` belongs on the item.',
    shownBy: 'An order with an appointment',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ action, appointment }) => action && appointment,
      complaint: [/\.appointment(?![.\w])|APO_0004_A/],
    }),
    remedy: 'Move it into the product.',
    adjustment: `# The appointment goes in the product
outgoing:
  submit: '$ ~> | productOrderItem[appointment] | { "product": $merge([product, { "appointment": appointment }]) }, ["appointment"] |'`,
  },
  {
    id: 'appointment-id-form',
    text: 'An appointment’s id has the form `OPERATION-PRODUCT-xxx-xxx-ERDV`.',
    ask: 'Which forms can an appointment’s id have?',
    remedy: 'Waive our check.',
    adjustment: `# Appointment ids have another form
warnOnly: [APO_0002_A]`,
  },
  {
    id: 'party-name',
    text: 'A party on a product may have a `name`.',
    shownBy: 'An order whose contact has a name',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ product }) => objects(object(product).relatedParty).some(({ name }) => name),
      complaint: [/relatedParty\S*\.name/],
    }),
    remedy: 'Leave the name out.',
    adjustment: `# A party takes no name
outgoing:
  submit: '$ ~> | productOrderItem.product.relatedParty | {}, ["name"] |'`,
  },
  {
    id: 'street-suffix',
    text: '`streetNr` may have a suffix, as in `12 bis`.',
    shownBy: 'An address with a suffix',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ streetNr }) => text(streetNr)?.includes(' '),
      complaint: [/streetNr/, /suffix|number|numer|format/i],
    }),
    remedy: 'Send the suffix apart.',
    adjustment: `# The suffix goes apart from the number
outgoing:
  submit: >-
    $ ~> | **[streetNr and $contains(streetNr, " ")] |
      { "streetNr": $substringBefore(streetNr, " "), "streetNrSuffix": $substringAfter(streetNr, " ") } |`,
  },
  {
    id: 'overseas-addresses',
    text: 'An overseas address is ordered like any other, with `country: FR`.',
    ask: 'Are overseas addresses ordered through this API in the same way?',
    remedy: 'Waive our check of the country, which is never sent, and have such orders name their `provider`.',
    adjustment: `# Overseas addresses have their own country code
warnOnly:
  - invalid /place/country`,
  },
  {
    id: 'order-path',
    text: 'Orders are served under `/productOrder`.',
    shownBy: 'Any order',
    test: ORDERS_ARE_SERVED,
    remedy: 'Check `BASE_URL`. If that is right, use the guide’s other spelling.',
    adjustment: `# The guide's other path
paths:
  /productOrder: /productorder`,
  },
  {
    id: 'attribute-spellings',
    text: 'An order has `productOrderSpecification`, `productCharacteristic` and `tradingName`, spelt so.',
    shownBy: 'A new line',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ productCharacteristic }) => productCharacteristic,
      complaint: [/productorderSpecification|productCharacteristics|TradingName|PRO_0001_A/],
    }),
    remedy: 'Send the guide’s other spellings. Keep only the lines that you need.',
    adjustment: `# The guide's other spellings
outgoing:
  submit: >-
    $ ~> | $ | { "productorderSpecification": productOrderSpecification }, ["productOrderSpecification"] |
      ~> | productOrderItem.product | { "productCharacteristics": [productCharacteristic] }, ["productCharacteristic"] |
      ~> | **.geographicSubAddress[subUnitType] | { "subUnitType": "TradingName" } |`,
  },
  {
    id: 'bundle-flag',
    text: '`isBundle` marks the items that bundle others.',
    shownBy: 'Any order',
    test: takesForm({ request: ORDER_REQUEST, has: ({ isBundle }) => isBundle, complaint: [/isBundle/] }),
    remedy: 'Follow the guide’s table, and mark the items that another bundles.',
    adjustment: `# isBundle marks what is bundled
outgoing:
  submit: >-
    ($bundled := productOrderItem.productOrderItemRelationship.id;
      $ ~> | productOrderItem | { "product": $merge([product, { "isBundle": id in $bundled }]) } |)`,
  },
  {
    id: 'agreement-on-contract',
    text: 'The contract’s product has an `agreement`.',
    shownBy: 'Any order',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ agreement }) => agreement,
      complaint: [/\.agreement(?![.[\w])/],
    }),
    remedy: 'Follow the guide’s sample, and leave it out.',
    adjustment: `# An order has no agreement
outgoing:
  submit: '$ ~> | productOrderItem.product | {}, ["agreement"] |'`,
  },
  {
    id: 'buyer-name',
    text: 'The buyer needs no `name`.',
    shownBy: 'Any order',
    test: takesForm({
      request: ORDER_REQUEST,
      has: ({ role, name }) => role === 'buyer' && !name,
      complaint: [/buyer|relatedParty/i, /\bname\b/, SAYS_MISSING],
    }),
    remedy: 'Add your name.',
    adjustment: `# The buyer has a name
outgoing:
  submit: '$ ~> | relatedParty[role = "buyer"] | { "name": "EXAMPLE-ISP" } |'`,
  },
];
