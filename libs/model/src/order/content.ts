import type { JsonObject } from '../common/json.js';
import type { Params } from '../common/statement.js';

// What a CRM writes. By the time it has these types it is tidy: text is trimmed and not blank, times are UTC,
// phone numbers are E.164, and known roles and relationship types are spelt as here. TMF622 attributes that no
// provider takes are not typed; they travel along and are returned.

export const ORDER_TYPES = ['new', 'switch', 'change', 'terminate', 'assist'] as const;
export type OrderType = (typeof ORDER_TYPES)[number];

export const ITEM_ACTIONS = ['add', 'modify', 'delete', 'noChange'] as const;
export type ItemAction = (typeof ITEM_ACTIONS)[number];

export const RELATIONSHIP_TYPES = ['reliesOn', 'bundles', 'replaces'] as const;
export type RelationshipType = (typeof RELATIONSHIP_TYPES)[number];

export const PARTY_ROLES = ['customer', 'installationContact', 'orderContact', 'donor'] as const;
export const PLACE_ROLES = ['installationAddress', 'shippingAddress'] as const;

export const CHANGE_KINDS = ['accept', 'decline', 'reschedule', 'amend', 'addInformation', 'close'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];
export type TaskKind = ChangeKind | 'cancel';

export interface Ref {
  id: string;
  href?: string;
  name?: string;
  '@referredType'?: string;
}

export interface Reason {
  code?: string;
  text?: string;
  /** On some reasons that the gateway or an adapter words: the values that the text mentions. */
  params?: Params;
}

export interface Note {
  text: string;
  author?: string;
  date?: string;
  '@type'?: string;
}

export interface Party {
  /** One of `PARTY_ROLES`, or a provider's own role. */
  role?: string;
  id?: string;
  '@referredType'?: string;
  name?: string;
  givenName?: string;
  familyName?: string;
  salutation?: string;
  title?: string;
  phone?: string;
  mobile?: string;
  email?: string;
}

export interface Place {
  /** One of `PLACE_ROLES`, or a provider's own role. */
  role: string;
  id?: string;
  name?: string;
  country?: string;
  city?: string;
  locality?: string;
  postcode?: string;
  streetType?: string;
  streetName?: string;
  streetNr?: string;
  streetNrSuffix?: string;
  building?: string;
  staircase?: string;
  floor?: string;
  apartmentNumber?: string;
  tradingName?: string;
}

export interface Characteristic {
  id?: string;
  name: string;
  /** Text, a number, true or false, a choice `{ id, name }`, or any other JSON. */
  value: unknown;
}

export interface TimeSlot {
  startDateTime: string;
  endDateTime: string;
}

export interface Term {
  name?: string;
  description?: string;
  duration?: { amount?: number; units?: string };
}

export type ProductStatus = 'pendingActive' | 'active' | 'terminated';

/** As TMF622's OrderPrice and ProductPrice. */
export interface Price {
  name?: string;
  description?: string;
  priceType?: string;
  recurringChargePeriod?: string;
  unitOfMeasure?: string;
  price?: { taxRate?: number; dutyFreeAmount?: Money; taxIncludedAmount?: Money };
}

interface Money {
  unit?: string;
  value?: number;
}

export interface Product {
  /** The provider's id of an installed product. */
  id?: string;
  name?: string;
  description?: string;
  status?: string;
  productSerialNumber?: string;
  startDate?: string;
  terminationDate?: string;
  billingAccount?: Ref;
  productPrice?: Price[];
  productTerm?: Term[];
  realizingResource?: Ref[];
  realizingService?: Ref[];
  /** The products that it bundles. */
  product?: Product[];
  productOffering?: Ref;
  productSpecification?: Ref & { version?: string; productSpecificationType?: string };
  productCharacteristic?: Characteristic[];
  productRelationship?: { relationshipType: RelationshipType; product: { id?: string; name?: string } }[];
  place?: Place[];
  relatedParty?: Party[];
  agreement?: Ref[];
}

export interface OrderItem {
  id: string;
  action: ItemAction;
  quantity?: number;
  productOffering?: Ref;
  product?: Product;
  appointment?: Ref & { description?: string };
  requestedTimeSlot?: TimeSlot;
  itemTerm?: Term[];
  itemPrice?: Price[];
  itemTotalPrice?: Price[];
  billingAccount?: Ref;
  productOfferingQualificationItem?: Ref & { productOfferingQualificationId?: string };
  productOrderItemRelationship?: { id: string; relationshipType: RelationshipType }[];
  /** Nested items. They are flattened into `bundles` before an adapter sees the order. */
  productOrderItem?: OrderItem[];
}

export interface OrderContent {
  provider?: string;
  orderType?: OrderType;
  externalId?: string;
  description?: string;
  priority?: string;
  category?: string;
  requestedStartDate?: string;
  channel?: (Ref & { role?: string })[];
  orderTotalPrice?: Price[];
  requestedCompletionDate?: string;
  note?: Note[];
  relatedParty?: Party[];
  agreement?: Ref[];
  billingAccount?: Ref;
  productOfferingQualification?: Ref[];
  productOrderItem: OrderItem[];
  productOrderRelationship?: { id: string; relationshipType?: string }[];
  providerOptions?: JsonObject;
}

/** The body of a `cancelProductOrder` or a `changeProductOrder`. */
export interface TaskContent {
  productOrder: Ref;
  kind?: ChangeKind;
  /** The question that it is meant to answer. */
  requiredActionId?: string;
  cancellationReason?: string;
  requestedCancellationDate?: string;
  reason?: Reason;
  appointment?: Ref;
  requestedCompletionDate?: string;
  requestedTimeSlot?: TimeSlot;
  productOrderItem?: OrderItem[];
  note?: Note[];
  relatedParty?: Party[];
  providerOptions?: JsonObject;
}

export function fullName(party: Party): string | undefined {
  return party.name ?? ([party.givenName, party.familyName].filter(Boolean).join(' ') || undefined);
}

/** Every item, nested ones too, each before those it holds. */
export function allItems<T extends { productOrderItem?: T[] }>(items: readonly T[]): T[] {
  const all: T[] = [];
  for (const item of items) {
    all.push(item);
    if (item.productOrderItem) all.push(...allItems(item.productOrderItem));
  }
  return all;
}
