import type { Agreement, ChangeKind, ChangeRequest, Item, OrderRequest, Party } from './schemas.js';

/** The conditional part of the conformance profile. A breach is a 400, and nothing is stored. */
type Rule<Request> = [problem: string, holds: (request: Request) => boolean];

function contactsOf(order: OrderRequest, ...roles: string[]): Party['partyOrPartyRole'][] {
  return (order.relatedParty ?? []).filter(({ role }) => roles.includes(role)).map((party) => party.partyOrPartyRole);
}

function hasContact(order: OrderRequest, role: string): boolean {
  return contactsOf(order, role).some((party) => (party['@type'] === 'Individual' ? party.familyName : party.name));
}

function hasPhoneOnSite(order: OrderRequest): boolean {
  return contactsOf(order, 'locationAContact', 'installationContact')
    .flatMap((party) => party.contactMedium ?? [])
    .some((medium) => medium['@type'] === 'PhoneContactMedium');
}

export function agreementOf({ agreement }: Pick<OrderRequest, 'agreement'>, type: string): Agreement | undefined {
  return agreement?.filter((each) => each['@type'] === 'Agreement').find((each) => each.agreementType === type);
}

function namesContract(order: OrderRequest): boolean {
  return agreementOf(order, 'singleContract') !== undefined;
}

export function namesProduct({ product }: Item): boolean {
  return (product?.id ?? product?.accessLineId) !== undefined;
}

/** An option of a line is found by its offering. */
function isNamedOption({ productOffering, productOrderItemRelationship = [] }: Item): boolean {
  return productOffering !== undefined && productOrderItemRelationship.length > 0;
}

function isLocated(item: Item): boolean {
  const place = item.product?.relatedPlace?.find(({ role }) => role === 'locationA')?.place;
  const hasAddress = [place?.postcode, place?.city, place?.streetName, place?.streetNr].every(Boolean);
  return hasAddress || (place?.id ?? item.product?.homeId) !== undefined || namesProduct(item);
}

const ITEM_RULES: Rule<Item[]>[] = [
  ['productOrderItem: ids must be unique', (items) => new Set(items.map(({ id }) => id)).size === items.length],
  [
    'productOrderItem: an added item needs productOffering.name',
    (items) => items.every((item) => item.action !== 'add' || item.productOffering !== undefined),
  ],
];

const EVERY_ORDER: Rule<OrderRequest>[] = [
  ['externalId: is mandatory', (order) => Boolean(order.externalId?.length)],
  [
    'agreement: a buyerServiceContract with an engagedParty is mandatory',
    (order) => Boolean(agreementOf(order, 'buyerServiceContract')?.engagedParty?.length),
  ],
  [
    'productOrderItem: an item that is not added needs product.id, product.accessLineId or a singleContract',
    (order) =>
      namesContract(order) ||
      order.productOrderItem.every((item) => item.action === 'add' || namesProduct(item) || isNamedOption(item)),
  ],
  [
    'productOrderItemRelationship: must point to another item of this order',
    ({ productOrderItem: items }) =>
      items.every((item) =>
        (item.productOrderItemRelationship ?? []).every(({ id }) => id !== item.id && items.some((i) => i.id === id)),
      ),
  ],
];

const BUYER_CONTACT: Rule<OrderRequest> = [
  'relatedParty: an orderManagementBuyerContact with a name is mandatory',
  (order) => hasContact(order, 'orderManagementBuyerContact'),
];

const CHANGE: Rule<OrderRequest>[] = [
  BUYER_CONTACT,
  [
    'productOrderItem: a change must name the existing product',
    (order) => namesContract(order) || order.productOrderItem.some(namesProduct),
  ],
];

const BY_CATEGORY: Record<OrderRequest['category'], Rule<OrderRequest>[]> = {
  new: [
    BUYER_CONTACT,
    ['relatedParty: a locationAContact with a name is mandatory', (order) => hasContact(order, 'locationAContact')],
    ['relatedParty: the locationAContact or an installationContact needs a phone number', hasPhoneOnSite],
    [
      'productOrderItem: a new order only adds',
      (order) => order.productOrderItem.every(({ action }) => action === 'add'),
    ],
    [
      'product.relatedPlace: a locationA with postcode, city, streetName and streetNr is mandatory',
      (order) => order.productOrderItem.some(isLocated),
    ],
  ],
  productChange: CHANGE,
  productModification: CHANGE,
  groupChange: CHANGE,
  groupMigration: CHANGE,
  termination: [
    [
      'productOrderItem: a termination only deletes',
      (order) => order.productOrderItem.every(({ action }) => action === 'delete'),
    ],
  ],
};

const STANDS_ALONE: Rule<ChangeRequest> = [
  'category: close and respondProviderChange cannot be combined with another',
  (change) => change.category.length === 1,
];

const BY_KIND: Record<ChangeKind, Rule<ChangeRequest>[]> = {
  reschedule: [
    [
      'reschedule: needs requestedCompletionDate or an item with a requestedTimeSlot or an appointment',
      (change) =>
        Boolean(
          change.requestedCompletionDate ?? change.productOrderItem?.some((i) => i.requestedTimeSlot ?? i.appointment),
        ),
    ],
  ],
  amend: [['amend: needs a productOrderItem', (change) => Boolean(change.productOrderItem?.length)]],
  add: [
    [
      'add: needs a note, relatedParty, agreement or additionalOrderInformation',
      ({ note, relatedParty, agreement, additionalOrderInformation }) =>
        [note, relatedParty, agreement, additionalOrderInformation].some((part) => Object.keys(part ?? {}).length > 0),
    ],
  ],
  respondProviderChange: [
    STANDS_ALONE,
    ['providerChangeInfo.approval: is mandatory', (change) => change.providerChangeInfo?.approval !== undefined],
    [
      'providerChangeInfo.responseMessage: is mandatory in a refusal',
      ({ providerChangeInfo: info }) => info?.approval !== false || info.responseMessage !== undefined,
    ],
  ],
  close: [STANDS_ALONE, ['closeMessage: is mandatory', (change) => change.closeMessage !== undefined]],
};

function breaches<Request>(rules: Rule<Request>[], request: Request): string[] {
  return rules.filter(([, holds]) => !holds(request)).map(([problem]) => problem);
}

export function orderProblems(order: OrderRequest): string[] {
  return [
    ...breaches(ITEM_RULES, order.productOrderItem),
    ...breaches([...EVERY_ORDER, ...BY_CATEGORY[order.category]], order),
  ];
}

export function changeProblems(change: ChangeRequest): string[] {
  const rules = change.category.flatMap((kind) => BY_KIND[kind]);
  return [...breaches(ITEM_RULES, change.productOrderItem ?? []), ...breaches(rules, change)];
}
