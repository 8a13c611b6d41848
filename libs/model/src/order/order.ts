import type {
  Characteristic,
  Note,
  OrderContent,
  OrderItem,
  OrderType,
  Party,
  Product,
  ProductStatus,
  Reason,
  Ref,
  TaskContent,
  TaskKind,
  Term,
} from './content.js';
import type { Warning } from '../common/errors.js';
import type {
  Alert,
  Milestone,
  ProviderDocument,
  Question,
  RelatedProviderOrder,
  ReportedReason,
  ReportedState,
} from './report.js';
import type { Stamped, StampedMap } from '../merging/stamped-values.js';
import type { OrderState, Submission, TaskState } from './states.js';

/** Everything the gateway knows of one order. What the CRM reads is derived from it: see `viewOrder`. */
export interface Order {
  id: string;
  provider: string;
  origin: 'crm' | 'provider';
  orderDate: string;
  plan: Plan;
  progress: Progress;
}

/** What was ordered. It is fixed once the order has left, except for what `withProvidersIds` learns. */
export interface Plan {
  orderType: OrderType;
  /** As the CRM wrote it. */
  content: OrderContent;
  /** In the provider's terms, where that differs: catalogue offers expanded, installed products filled in. */
  expanded?: OrderContent;
  /** For each item that is sent, in order: its id on the wire, and the CRM's item that it came from. */
  links: { wireId: string; itemId: string }[];
  /** For each of the CRM's items that the gateway built: the line that it acts on, and the offer that it leaves it on. */
  lines?: { itemId: string; rootId?: string; offer?: { id: string; values: OfferValues } }[];
  /** The provider's ids of the earlier orders that it names. */
  follows?: string[];
  /** The sent items that modify an installed product and leave it on its offering. */
  keptOfferings?: string[];
  /** What it goes under unless it names an agreement. Its line stays under that, whatever is configured later. */
  configuredAgreement?: Ref;
  /** On a change in the provider's terms: the offer that a line is on once it has this offering. */
  movesTo?: { offering: string; offerId: string };
  /** Set on an order that the provider had before the gateway did. `reference` is ours as the provider holds it. */
  adopted?: { reference?: string };
  /** The other names of the installed products that it acts on. */
  otherProducts?: string[];
  /** The customer and address of the lines that it acts on, so that it is found with that customer's other orders. */
  onLine?: Pick<Product, 'relatedParty' | 'place'>;
  warning: Warning[];
}

/** An offer's parameters and options, by name. */
export type OfferValues = Record<string, string | boolean>;

/** What has happened since. `at` and `clock` are the provider's time; every other time is ours. */
export interface Progress {
  sending: Sending;
  tasks: Task[];
  /** Its open attention items. The name is that of the stored JSON. */
  concerns: AttentionItem[];
  providerOrderId?: string;
  /** Second copies of this order that the provider has thrown out. */
  discardedIds?: string[];
  /** The latest provider time seen. */
  clock: number;
  /** How many notifications have been applied; tells whether one overtook a request. */
  notifications: number;
  /** The notification with the latest event time, beside which one with an impossible time is placed. */
  lastEvent?: EventTime;
  /** When the provider last told us something, when we last asked, and how often since without a change. `askBy` brings the next poll forward. */
  watch?: { heardAt: number; askedAt?: number; askBy?: number; quietPolls: number; failure?: Failure };
  /** When each open question was first seen. */
  askedSince?: { key: string; since: number }[];
  status: Status;
  /** Keyed by the state they explain. */
  reasons?: StampedMap<ReportedReason[]>;
  dates?: StampedMap<string>;
  attributes?: StampedMap<unknown>;
  documents?: StampedMap<ProviderDocument>;
  relatedOrders?: StampedMap<RelatedProviderOrder>;
  details?: StampedMap<unknown>;
  unmapped?: StampedMap<unknown>;
  memo?: StampedMap<unknown>;
  milestones?: StampedMap<Milestone>;
  alerts?: StampedMap<Alert>;
  questions?: StampedMap<Question>;
  proposed?: StampedMap<unknown>;
  /** Keyed by the tokens of questions and reasons. */
  settled?: StampedMap<true>;
  /** How many more times the order may be read for what its final event left out. */
  finalReadsLeft?: number;
  notes?: StampedMap<Note>;
  parties?: StampedMap<Party>;
  items?: ItemProgress[];
  /** The order that answers a `followUpOrder` action. */
  followUpId?: string;
  /** The `VIEW_VERSION` of the document that was stored with it. */
  viewVersion?: number;
}

export interface EventTime {
  /** What it counts as. */
  at: number;
  /** What the provider wrote. */
  stated: number;
  receivedAt: number;
}

export interface Status {
  /** The latest state that is neither final nor part of a cancellation. `asked` if a reply or poll gave it, `guessed` if its time is ours. */
  open?: Stamped<ReportedState> & { asked?: boolean; guessed?: boolean };
  /** Kept apart, so that a refused cancellation returns the order to where it was. */
  cancellation?: Stamped<ReportedState>;
  cancelRefusedAt?: number;
  /** The latest time at which the provider was working and so waiting for nothing. */
  movedOnAt?: number;
  /** The same, counting notifications only. */
  workingAt?: number;
  /** The latest time at which the provider said, or went back to, `acknowledged`. */
  acknowledgedAt?: number;
  /** The latest event time of a state that is not final. */
  lastOpenAt?: number;
  final?: Ending;
}

export interface Ending {
  state: OrderState;
  by: 'provider' | 'refusal' | 'withdrawal' | 'operator';
  word?: string;
  step?: number;
  /** The earliest event time of this state, if a notification gave it. */
  at?: number;
  noticedAt: number;
  /** Set when an operator recorded this as the provider's word. */
  ruling?: {
    at: number;
    /** The other states that had been said by then. */
    overruled: OrderState[];
    /** The ending that the provider had given through its API, and with it to the items. */
    replaced?: OrderState;
  };
}

export interface ItemProgress {
  wireId: string;
  /** `null` while the item is in the same state as its order. */
  state?: Stamped<OrderState | null>;
  final?: OrderState;
  /** The latest time at which the item was anything but `pending`. */
  movedOnAt?: number;
  productId?: Stamped<string> & { isFallback?: boolean };
  productStatus?: Stamped<ProductStatus>;
  characteristics?: StampedMap<Characteristic>;
  appointment?: Stamped<NonNullable<OrderItem['appointment']>>;
  attributes?: StampedMap<unknown>;
  product?: StampedMap<unknown>;
  terms?: Stamped<Term[]>;
  /** On an item that we sent: its ties to items that the provider added. */
  relationships?: Stamped<NonNullable<OrderItem['productOrderItemRelationship']>>;
  /** Set on an item that the provider added. */
  added?: Stamped<Omit<OrderItem, 'id'>>;
}

/** How far the command that carries an order or a task has got. */
export interface Sending {
  status: Submission;
  attempts: number;
  /** `queued`: not before. `sending`: when the claim lapses. `unknown`: the next look, if there is any point. */
  dueAt?: number;
  /** Some attempt may have reached the provider. */
  uncertain?: boolean;
  /** It was sent again after such an attempt, so the provider may hold two copies. */
  repeated?: boolean;
  /** It is unknown only because the database was restored from a backup. */
  restored?: boolean;
  /** Looks that settled nothing. */
  looks?: number;
  /** When a look first found that the provider does not have it. */
  absentAt?: number;
  failure?: Failure;
  /** The same for looks. */
  lookFailure?: Failure;
  /** The provider said that it took it, in a reply that could not be saved. No empty list outweighs that. */
  taken?: boolean;
  /** A refusal that followed an unknown attempt, and is believed only if the provider proves to have nothing. */
  refusal?: Refusal;
}

/** Requests in a row that failed, for one order, task or poll. */
export interface Failure {
  count: number;
  /** When they began, leaving out any time for which the provider was to blame. */
  since: number;
  lastAt: number;
  /** How often the provider served others between two of them. */
  passedOver: number;
  /** `unclear` while no other request has shown how the provider treats the rest. */
  blame: 'order' | 'provider' | 'unclear';
  /** What went wrong last, in our words. */
  problem: string;
  /** The same in the provider's. It may hold personal data, so it stays with the order. */
  quote?: string;
  /** From a `Retry-After`. */
  notBefore?: number;
}

export interface Refusal {
  reasons: Reason[];
  maybeDuplicate?: boolean;
}

export interface Task {
  id: string;
  kind: TaskKind;
  content: TaskContent;
  warning: Warning[];
  requestDate: string;
  state: TaskState;
  sending: Sending;
  /** The question that it answers, as it stood when the task was made. */
  question?: StampedMap<Question>[number];
  /** What its request asked for, as the adapter stated when it left. */
  effect?: TaskEffect;
  /** The provider's clock, as far as we knew it, when it first left. */
  sentAt?: number;
  providerTaskId?: string;
  word?: string;
  reasons?: Reason[];
  /** The provider has agreed to cancel; the task is done when the order is `cancelled`. */
  granted?: boolean;
  takenAt?: number;
  endedAt?: number;
}

/** What a task changes on its order once it is granted. Items have their ids on the wire. */
export type TaskEffect = Pick<TaskContent, 'requestedCompletionDate' | 'productOrderItem' | 'note' | 'relatedParty'> &
  Pick<OrderContent, 'description'> & {
    /** The items whose time slot is on another day than the new one, and so no longer holds. */
    voidedSlots?: string[];
  };

export const ORDER_ATTENTION_KINDS = [
  'unknownOutcome',
  'duplicateOrder',
  'stateConflict',
  'orderMissing',
  'orderSilent',
  'orderOverdue',
  'taskSilent',
  'providerRemark',
  'requestFailing',
  'taskHeld',
  'questionUnanswered',
  'wrongLink',
  'adjustmentFailed',
] as const;

/** Something about this order that needs a person. */
export interface AttentionItem {
  kind: (typeof ORDER_ATTENTION_KINDS)[number];
  /** Tells items of one kind apart: a task's id, a second provider id, a missed date. */
  subject?: string;
  taskId?: string;
  message: string;
  /** What is wrong, where the message also holds things that change while that stays the same. */
  fault?: string;
  /** When a person was last told, for an item that comes back if it is dismissed and nothing happens. */
  toldAt?: number;
}

export function newOrder(order: Omit<Order, 'progress'>): Order {
  const sending: Sending = { status: order.origin === 'crm' ? 'queued' : 'confirmed', attempts: 0 };
  return { ...order, progress: { sending, tasks: [], concerns: [], clock: 0, notifications: 0, status: {} } };
}

/** The order in the provider's terms. */
export function sentContent(plan: Plan): OrderContent {
  return plan.expanded ?? plan.content;
}

export function mayHaveBeenSent({ progress: { sending } }: Order): boolean {
  return sending.status !== 'queued' || sending.uncertain === true;
}

export function isOpenTask(task: Task): boolean {
  return task.state === 'acknowledged' || task.state === 'inProgress';
}

export function openCancellation(progress: Progress): Task | undefined {
  return progress.tasks.find((task) => task.kind === 'cancel' && isOpenTask(task));
}

/** The sending of a task, or of the order itself. */
export function sendingOf(progress: Progress, taskId: string | undefined): Sending | undefined {
  return taskId === undefined ? progress.sending : progress.tasks.find((task) => task.id === taskId)?.sending;
}

/** The installed products that an order acts on. */
export function productsOf({ plan }: Order): string[] {
  const named = sentContent(plan).productOrderItem.flatMap(({ product }) => product?.id ?? []);
  const roots = (plan.lines ?? []).flatMap(({ rootId }) => rootId ?? []);
  return [...new Set([...named, ...roots, ...(plan.otherProducts ?? [])])].sort();
}
