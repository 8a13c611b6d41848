import type { AttentionItem } from '../order/attention-item.js';
import type { Party } from '../order/content.js';
import type { Conditions } from '../order/hold.js';
import type { Plan } from '../order/order.js';
import type { Report } from '../order/report.js';
import type { OrderState } from '../order/states.js';
import type { Task } from '../order/task.js';
import type { Failure } from '../sending/failure.js';
import type { HoldUpdate } from '../sending/hold.js';
import type { SendingStep } from '../sending/steps.js';

/** Everything that can happen to an order. `apply` works out the result of each. */
export type OrderUpdate = ProviderUpdate | SendingStep | HoldUpdate | Correction | Decision;

/** The provider has said something about the order. */
export type ProviderUpdate =
  | {
      type: 'notified';
      report: Report;
      /** The provider's event time in milliseconds, if it gave one. */
      at: number | undefined;
      eventId?: string;
      /** When the notification arrived, by our clock. The default is now. */
      receivedAt?: number;
      /** It has been applied to this order before. */
      isReplay?: boolean;
    }
  | {
      /** The reply to a submission, a task, a look-up or a poll. */
      type: 'replied';
      report: Report;
      /** `progress.notifications` when the request left. If that has risen since, the reply may be outdated. */
      seen: number;
      /** The reply counts even if a notification arrived while the request was out. */
      decisive?: boolean;
      /** A poll so soon after a notification that the provider's reads may not show that yet. */
      mayLag?: boolean;
      /** Set if the request was for this task. */
      taskId?: string;
    };

/** An operator corrects the order. Only these updates can take an order out of a final state. */
export type Correction =
  /** Follow this order at the provider. With no id, the link is removed, and the outcome is unknown again. */
  | { type: 'linked'; providerOrderId: string | undefined }
  /** `products` gives the provider's product id for each delivered item, which is named by its id on the wire. */
  | { type: 'stateSet'; state: OrderState; products?: { id: string; productId: string }[] };

/** The CRM asks for something, or the gateway itself takes note of something. */
export type Decision =
  /** `restored` is set if the CRM repeats a task that a restore had lost, and which may therefore have been sent. */
  | { type: 'taskRequested'; task: Pick<Task, 'id' | 'kind' | 'content' | 'expanded' | 'warning'>; restored?: boolean }
  /** The database was restored or failed over, in the move with this number. With none, the order itself had been lost. */
  | { type: 'restored'; move?: number }
  /** An operator says that this move of the database lost no commit. */
  | { type: 'provedLossless'; move: number }
  /** With `conditions`, the order is held until they are met. */
  | { type: 'edited'; plan: Plan; conditions?: Conditions }
  /** A poll has ended. What it read is a `replied` update. `afterEnd` is set if the order was final when the poll left, and `seen` is as in `replied`. */
  | { type: 'polled'; failure?: Failure; afterEnd?: boolean; seen?: number }
  /** The provider is down or paused, which explains any failure whose cause was unclear. */
  | { type: 'providerBlamed' }
  /** The customer whom `known` describe is being erased, and the order is now another's. */
  | { type: 'customerErased'; known: Party[] }
  | { type: 'flagged'; attention: AttentionItem }
  /** That order waits for this one to complete. */
  | { type: 'awaitedBy'; orderId: string }
  /** This order answers the `followUpOrder` question. With no id, the order that did no longer does. */
  | { type: 'followedUp'; orderId: string | undefined };
