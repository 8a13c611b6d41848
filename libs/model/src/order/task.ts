import type { StoredWarning } from '../common/errors.js';
import type { StampedMap } from '../merging/stamped-values.js';
import type { Sending } from '../sending/sending.js';
import type { OrderContent, OrderItem, Reason, TaskContent, TaskKind } from './content.js';
import type { Question } from './report.js';
import type { TaskState } from './states.js';

/** A request to cancel or change an order, or an answer to a provider's question. It is stored within its order. */
export interface Task {
  id: string;
  kind: TaskKind;
  content: TaskContent;
  /** The items of an amendment in the provider's terms. */
  expanded?: OrderItem[];
  warning: StoredWarning[];
  requestDate: string;
  state: TaskState;
  sending: Sending;
  /** The question that it answers, as that stood when the task was made. */
  question?: StampedMap<Question>[number];
  /** What its request asked for, as the adapter stated when the request left. */
  effect?: TaskEffect;
  /** The order's `Progress.clock` when the task first left. A report from before that cannot be an answer to it. */
  sentAt?: number;
  providerTaskId?: string;
  /** The provider's own word for the task's state. */
  word?: string;
  reasons?: Reason[];
  /** The provider has agreed to a cancellation. The task is done only once the order is `cancelled`. */
  granted?: boolean;
  /** When we learnt that the provider has the task, by our clock. */
  takenAt?: number;
  endedAt?: number;
}

/** What a task changes on its order once the provider grants it. Items have their ids on the wire. */
export type TaskEffect = Pick<TaskContent, 'requestedCompletionDate' | 'productOrderItem' | 'note' | 'relatedParty'> &
  Pick<OrderContent, 'description'> & {
    /** The items whose time slot no longer holds, because the order was moved to another day. */
    voidedSlots?: string[];
  };

export function isOpenTask(task: Task): boolean {
  return task.state === 'acknowledged' || task.state === 'inProgress';
}
