import type { JsonObject } from '../common/json.js';
import type { DuplicateSigns } from '../sending/failure.js';
import type {
  ChangeKind,
  Characteristic,
  Note,
  OrderContent,
  OrderItem,
  Party,
  Product,
  ProductStatus,
  Reason,
  Term,
  TimeSlot,
} from './content.js';
import type { OrderState, TaskState } from './states.js';

/**
 * What a provider says of an order, in canonical terms. It is partial: absent means unchanged.
 * Item ids are the ones on the wire. Times are ISO 8601 in UTC.
 */
export interface Report extends DuplicateSigns {
  providerOrderId?: string;
  /** Our order id, as the provider echoes it. Absent on an order that is not ours. */
  reference?: string;
  state?: ReportedState;
  /** Why the order is in the state given here, or in its present state if none is given. */
  reasons?: ReportedReason[];
  /** Since when the order has been in this state, in milliseconds, if the provider says. */
  stateSince?: number;
  dates?: ProviderDates;
  attributes?: OrderAttributes;
  documents?: ProviderDocument[];
  relatedOrders?: RelatedProviderOrder[];
  /** What the adapter did not read, by its path in the provider's resource. `WireObject.unread` gives it. */
  unmapped?: JsonObject;
  /** What only repeats our request, by the same paths. It joins `unmapped` on an order that the gateway did not place. */
  echoes?: JsonObject;
  /** Groups of `providerOptions` as the provider holds them. A group is shown if it has a value that we never sent. */
  options?: Record<string, JsonObject>;
  /** Facts that only this dialect has, shown to the CRM as `providerDetails`. */
  details?: JsonObject;
  /** What the adapter needs for later requests, such as an ETag. Never shown. */
  memo?: JsonObject;
  items?: ItemReport[];
  milestones?: Milestone[];
  alerts?: Alert[];
  questions?: Question[];
  /** What a yes would accept now, by the names of the questions' fields, where the order itself must not show it yet. */
  proposed?: JsonObject;
  /** The tokens of questions and reasons that are over, although the provider's state may not show that. */
  settled?: string[];
  /** Notes that the provider wrote. Echoes of ours are recognised by their text. */
  notes?: Note[];
  /** The provider's own contacts, one for each role. */
  parties?: Party[];
  /** The people whom we sent, as the provider holds them. They are shown only where they differ. */
  echoedParties?: Party[];
  task?: TaskReport;
  /** Something that a person must look at, such as the provider deleting the order. */
  remark?: string;
}

/** One with a `token` is no longer shown once that has been `settled`, although the provider may go on repeating it. */
export type ReportedReason = Reason & { token?: string };

export interface ReportedState {
  state: OrderState;
  /** The provider's own word. */
  word: string;
  /** Orders the provider's words for one canonical state: `closed` is a step beyond `completed`. */
  step?: number;
  /** Going back to this state is the only answer that the provider may give when it turns a cancellation down. */
  refusesCancellation?: boolean;
  /** The notification is about something else and only repeats the state, so that ends no question unless it differs. */
  isRepeated?: boolean;
}

/** On an order of the CRM's these fill gaps and add to lists. On one that the provider opened, the latest counts. */
export type OrderAttributes = Pick<
  OrderContent,
  | 'description'
  | 'priority'
  | 'category'
  | 'requestedStartDate'
  | 'agreement'
  | 'billingAccount'
  | 'channel'
  | 'orderTotalPrice'
  | 'productOfferingQualification'
> & { cancellationReason?: string };

export interface ProviderDocument {
  /** The same each time that the provider mentions it. */
  id: string;
  name?: string;
  type?: string;
  description?: string;
  href?: string;
  mimeType?: string;
  itemId?: string;
}

export interface RelatedProviderOrder {
  /** The provider's id for the other order. */
  id: string;
  relationshipType?: string;
  name?: string;
}

export interface ProviderDates {
  /** The requested date as the provider holds it. */
  requestedCompletionDate?: string;
  expectedCompletionDate?: string;
  completionDate?: string;
  cancellationDate?: string;
  /** From a cancellation task, which may only repeat what we asked for. The order's own `cancellationDate` comes first. */
  effectiveCancellationDate?: string;
  /** When it stops waiting for our answer to a change of provider. */
  respondTime?: string;
}

export interface ItemReport {
  id: string;
  state?: OrderState;
  /** The provider has cancelled it because the line works without it. */
  isUnneeded?: boolean;
  productId?: string;
  /** `productId` is another name for the product, such as a line's id. It counts only while no other is known. */
  productIdIsFallback?: boolean;
  productStatus?: ProductStatus;
  characteristics?: Characteristic[];
  appointment?: OrderItem['appointment'];
  terms?: Term[];
  /** Its ties to other items. On an item that we sent, only those to an item that the provider added are kept. */
  relationships?: OrderItem['productOrderItemRelationship'];
  /** Each is laid over what was ordered: places and parties by role, references by id, anything else whole. */
  attributes?: Pick<OrderItem, 'quantity' | 'itemPrice' | 'itemTotalPrice' | 'billingAccount' | 'productOffering'> & {
    requestedTimeSlot?: TimeSlot | null;
  };
  /** The same for its product. */
  product?: Omit<Product, 'id' | 'status' | 'productCharacteristic' | 'productOffering' | 'product'>;
  /** What the item is. Kept only if it is not one that we sent. */
  item?: Omit<OrderItem, 'id'>;
}

export interface Milestone {
  name: string;
  date?: string;
  code?: string;
  message?: string;
  description?: string;
  itemId?: string;
}

export interface Alert {
  /** The same each time the provider mentions this alert, also when it closes it. */
  id: string;
  kind: 'jeopardy' | 'error';
  status: 'open' | 'closed';
  date?: string;
  code?: string;
  message?: string;
  itemId?: string;
}

export const ACTION_KINDS = ['costEstimate', 'appointment', 'information', 'providerChange', 'followUpOrder'] as const;

/** Something the provider waits for. An order has one question of each kind and subject at a time, and an item has one. */
export interface Question {
  kind: (typeof ACTION_KINDS)[number];
  /** Tells requests of one kind apart, so that a second stands beside the first. Never shown. */
  subject?: string;
  reason?: Reason;
  value?: unknown;
  /** Each thing that is asked about, named by its place in the canonical order, with the value that a yes would accept. */
  fields?: { name: string; value?: unknown; itemId?: string }[];
  /** The change kinds that answer it. */
  answers: ChangeKind[];
  /** With no `answers`: what to do instead, in English. */
  instruction?: string;
  /** Which instruction that is, so that the console can put it in its own words. */
  instructionCode?: string;
  /** It was read from a state change, and gives way to a question proper. Never shown. */
  implied?: boolean;
  /** For one that a poll implies: since when the provider has waited, by its clock. Never shown. */
  askedAt?: number;
  /** No open state ends it, only its token being `settled`. Never shown. */
  untilSettled?: boolean;
  /** The provider goes on repeating it after it is over, so it counts from the first mention of its token. Never shown. */
  lingers?: boolean;
  /** A task that does not name it answers it only by carrying one of its `fields`, or a note. Never shown. */
  needsContent?: boolean;
  itemId?: string;
  /** When the provider stops waiting. */
  dueBy?: string;
  /** Lets the adapter recognise this very question later. Never shown. */
  token?: string;
}

export interface TaskReport {
  type: 'cancel' | 'change';
  providerTaskId?: string;
  /** Our task id, where the provider echoes it. */
  reference?: string;
  state?: TaskState;
  word?: string;
  reasons?: Reason[];
}

/** An installed product as a provider's inventory describes it. Absent means unchanged; a list is whole. */
export interface ProductReport extends Omit<Product, 'status'> {
  id: string;
  status?: ProductStatus;
  unmapped?: JsonObject;
  /** False for another operator's line. */
  ours: boolean;
  /** The provider says that it has just made this product, perhaps under the id of one that had ended. */
  isCreated?: boolean;
  /** Ids of the products that rely on this one. */
  dependants?: string[];
  orders?: { providerOrderId: string; itemId: string; action?: string }[];
}
