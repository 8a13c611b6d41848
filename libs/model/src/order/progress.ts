import type { Stamped, StampedMap } from '../merging/stamped-values.js';
import type { Failure } from '../sending/failure.js';
import type { Sending } from '../sending/sending.js';
import type { AttentionItem } from './attention-item.js';
import type { Characteristic, Note, OrderItem, Party, ProductStatus, Reason, Term } from './content.js';
import type { Hold } from './hold.js';
import type {
  Alert,
  Milestone,
  ProviderDocument,
  Question,
  RelatedProviderOrder,
  ReportedReason,
  ReportedState,
} from './report.js';
import type { OrderState } from './states.js';
import { isOpenTask, type Task } from './task.js';

/**
 * All that has happened to an order since it was accepted. Times are in milliseconds. `clock`, each `at` and the times
 * in `Status` are the provider's; the others are ours. A `Stamped` value keeps the provider's time of the report that
 * gave it, so that a late report cannot overwrite a newer one.
 */
export interface Progress {
  sending: Sending;
  /** Set while the order waits for a time or for other orders. It claims no product meanwhile. */
  hold?: Hold;
  /** When its hold ended. */
  releasedAt?: number;
  /** The ids of the orders that have waited for this one. They are told when it ends. */
  awaitedBy?: string[];
  tasks: Task[];
  /** The order's open attention items. Stored orders have them under this name, so it stays. */
  concerns: AttentionItem[];
  providerOrderId?: string;
  /** The provider's ids of duplicate copies of this order that it has rejected or cancelled. Reports on them are ignored. */
  discardedIds?: string[];
  /** The latest provider time seen. */
  clock: number;
  /** How many notifications have been applied. If this rises while a request is out, its reply may be outdated. */
  notifications: number;
  /** The notification with the latest event time. One whose own time is impossible is dated relative to this one. */
  lastEvent?: EventTime;
  watch?: Watch;
  /** When we first saw each open question. Its deadline counts from then. */
  askedSince?: { key: string; since: number }[];
  status: Status;
  /** Keyed by the state that they explain. */
  reasons?: StampedMap<ReportedReason[]>;
  dates?: StampedMap<string>;
  attributes?: StampedMap<unknown>;
  documents?: StampedMap<ProviderDocument>;
  relatedOrders?: StampedMap<RelatedProviderOrder>;
  details?: StampedMap<unknown>;
  /** The values of `providerOptions` that the provider holds, by the name of their group. */
  options?: Record<string, StampedMap<unknown>>;
  unmapped?: StampedMap<unknown>;
  memo?: StampedMap<unknown>;
  milestones?: StampedMap<Milestone>;
  alerts?: StampedMap<Alert>;
  questions?: StampedMap<Question>;
  proposed?: StampedMap<unknown>;
  /** Keyed by the tokens of the questions and reasons that the provider has declared to be over. */
  settled?: StampedMap<true>;
  /** How many more times the order may be read at the provider, to learn what its final notification left out. */
  finalReadsLeft?: number;
  notes?: StampedMap<Note>;
  parties?: StampedMap<Party>;
  items?: ItemProgress[];
  /** What answers this order's `followUpOrder` question: the id of another order, or `lineEnded`. */
  followUpId?: string;
  /** The `VIEW_VERSION` with which the order's stored document was written. */
  viewVersion?: number;
}

/** What decides when a confirmed order is next polled, and when its silence is reported. */
export interface Watch {
  /** When the provider last told us something new. */
  heardAt: number;
  /** When we last polled. */
  askedAt?: number;
  /** Brings the next poll forward to this time. */
  askBy?: number;
  /** When a notification came whose place among the others cannot be told. A poll follows, after the settle time. */
  unsureAt?: number;
  /** The states that the order has had since a read last showed its present one. A read that lags shows one of them. */
  statesSinceRead?: OrderState[];
  /** The latest notifications that had an id and no time, so that one which comes again does not count as the newest. */
  undatedEvents?: string[];
  /** Since when polls have shown a state that the order has left. */
  laggingSince?: number;
  /** How many polls have found nothing new since `heardAt`. */
  quietPolls: number;
  /** How the latest polls failed, if they did. */
  failure?: Failure;
}

export interface EventTime {
  /** The time that the event counts as. It differs from `stated` if that is impossible. */
  at: number;
  /** The time that the provider wrote. */
  stated: number;
  /** When it arrived, by our clock. */
  receivedAt: number;
}

/** What the provider has said of the order's state. `viewing/derived-state.ts` works out the state from this. */
export interface Status {
  /**
   * The latest state that is neither final nor part of a cancellation. `asked` is set if it came with no time, as in a
   * reply or poll, and `guessed` if it came in a notification whose time we had to choose.
   */
  open?: Stamped<ReportedState> & { asked?: boolean; guessed?: boolean };
  /** The latest state of a cancellation. It is kept apart from `open`, to which a refused cancellation returns. */
  cancellation?: Stamped<ReportedState>;
  cancelRefusedAt?: number;
  /** The latest time at which the provider was working on the order. A question asked before then is over. */
  movedOnAt?: number;
  /** Like `movedOnAt`, but set by notifications only, and not by replies or polls. */
  workingAt?: number;
  /** The latest time at which the provider reported `acknowledged`, for the first time or again. */
  acknowledgedAt?: number;
  /** The latest event time of a state that is not final. */
  lastOpenAt?: number;
  final?: Ending;
}

export interface Ending {
  state: OrderState;
  by: 'provider' | 'refusal' | 'withdrawal' | 'operator';
  /** The provider's own word for the state, and its `step`, as in `ReportedState`. */
  word?: string;
  step?: number;
  /** The earliest event time of this state, if a notification gave it. */
  at?: number;
  /** When we learnt of it, by our clock. */
  noticedAt: number;
  /** Set if an operator recorded this state, having learnt it from the provider by phone or mail. */
  ruling?: {
    /** By our clock. */
    at: number;
    /** The other final states that had been reported by then. Hearing one of them again is no new conflict. */
    overruled: OrderState[];
    /** The final state that the provider's API had given the order, and so its items, before the ruling. */
    replaced?: OrderState;
  };
}

/** What the provider has reported of one item. */
export interface ItemProgress {
  wireId: string;
  /** `null` while the item is in the same state as its order. */
  state?: Stamped<OrderState | null>;
  final?: OrderState;
  /** The provider's time of `final`. Releases up to 0.3.0 stored none. */
  finalAt?: number;
  /** As in `ItemReport`. */
  isUnneeded?: boolean;
  /** The latest time at which the item was in a state other than `pending`. */
  movedOnAt?: number;
  productId?: Stamped<string> & { isFallback?: boolean };
  productStatus?: Stamped<ProductStatus>;
  characteristics?: StampedMap<Characteristic>;
  appointment?: Stamped<NonNullable<OrderItem['appointment']>>;
  attributes?: StampedMap<unknown>;
  product?: StampedMap<unknown>;
  terms?: Stamped<Term[]>;
  /** For an item that we sent: its relationships to items that the provider added. */
  relationships?: Stamped<NonNullable<OrderItem['productOrderItemRelationship']>>;
  /** For an item that the provider added: what it is. */
  added?: Stamped<Omit<OrderItem, 'id'>>;
}

/** How an item has ended, if it has. A provider may try a failed item again, and then reports it as open. */
export function endingOf({ final, finalAt = Infinity, state }: Partial<ItemProgress> = {}): OrderState | undefined {
  return final === 'failed' && state && state.at > finalAt ? undefined : final;
}

export function openCancellation(progress: Progress): Task | undefined {
  return progress.tasks.find((task) => task.kind === 'cancel' && isOpenTask(task));
}

/** The sending of the task with this id, or of the order itself if no id is given. */
export function sendingOf(progress: Progress, taskId: string | undefined): Sending | undefined {
  return taskId === undefined ? progress.sending : progress.tasks.find((task) => task.id === taskId)?.sending;
}

/** Replaces the task that has the same id. */
export function withTask(progress: Progress, next: Task): Progress {
  return { ...progress, tasks: progress.tasks.map((task) => (task.id === next.id ? next : task)) };
}

/** Gives an order a final state that did not come in a provider's report, with the reasons to show for it. */
export function endOrder(progress: Progress, final: Ending, reasons: Reason[]): Progress {
  return {
    ...progress,
    status: { ...progress.status, final },
    reasons: [
      ...(progress.reasons ?? []).filter(({ key }) => key !== final.state),
      { key: final.state, value: reasons, at: progress.clock },
    ],
  };
}
