import type { Reason } from '../order/content.js';
import type { AttentionItem, Failure, Plan, Refusal, Sending, Task, TaskEffect } from '../order/order.js';
import type { Report } from '../order/report.js';
import type { OrderState } from '../order/states.js';

/** The one way in: everything that can happen to an order. With `taskId`, it happened to that task's command. */
export type OrderUpdate = ProviderUpdate | SendingStep | Correction | Decision;

export type ProviderUpdate =
  /** `at` is the provider's event time in milliseconds, if it gave one. `receivedAt` is ours, and now unless given. */
  | { type: 'notified'; at: number | undefined; receivedAt?: number; report: Report }
  /**
   * A reply or a poll. `seen` is `progress.notifications` when the request left. A `decisive` reply counts even if a
   * notification overtook it.
   */
  | { type: 'replied'; report: Report; seen: number; decisive?: boolean; taskId?: string };

/** `attempt` is the one that the step is about: a step that arrives after a later attempt has begun is void. */
export type SendingStep =
  | { type: 'claimed'; taskId?: string; until: number; effect?: TaskEffect }
  | { type: 'notTaken'; taskId?: string; attempt: number; retryAt: number; uncertain?: boolean; failure?: Failure }
  | { type: 'outcomeUnknown'; taskId?: string; attempt: number; lookAt: number; refusal?: Refusal; failure?: Failure }
  | { type: 'refused'; taskId?: string; attempt: number; reasons: Reason[] }
  /** A look settled nothing. With `why`, a person is asked. `absentAt` and `lookFailure` last only if given again. */
  | ({ type: 'stillUnknown'; taskId?: string; attempt: number; lookAt?: number; why?: string } & Pick<
      Sending,
      'absentAt' | 'lookFailure' | 'taken'
    >)
  /** Proven absent at the provider, or an operator says so. It leaves at once unless `retryAt` is given. */
  | { type: 'resend'; taskId?: string; attempt: number; retryAt?: number }
  /** Ends the wait after a failure, and gives it back its place in the queue, unless `retryAt` is still to come. */
  | { type: 'retryNow'; taskId?: string; attempt: number; retryAt?: number }
  | { type: 'abandoned'; taskId?: string; attempt: number };

/** An operator's word. Only these can take an order out of a final state. */
export type Correction =
  /** With no id, the order is linked to nothing, and its outcome is unknown again. */
  | { type: 'linked'; providerOrderId: string | undefined }
  /** `products` are the provider's ids for what was delivered, by the items' ids on the wire. */
  | { type: 'stateSet'; state: OrderState; products?: { id: string; productId: string }[] };

export type Decision =
  /** `restored` if it was first requested after the backup that the database was restored from. */
  | { type: 'taskRequested'; task: Pick<Task, 'id' | 'kind' | 'content' | 'warning'>; restored?: boolean }
  | { type: 'restored' }
  | { type: 'edited'; plan: Plan }
  /** `afterEnd` if the order had ended when the request left. */
  | { type: 'polled'; failure?: Failure; afterEnd?: boolean }
  /** The provider is down or paused, which explains any failure that nothing else has. */
  | { type: 'providerBlamed' }
  | { type: 'flagged'; attention: AttentionItem }
  | { type: 'followedUp'; orderId: string | undefined };
