import type { Reason } from './content.js';
import type { Concern, Plan, Refusal, Task } from './order.js';
import type { Report } from './report.js';

/** The one way in: everything that can happen to an order. With `taskId`, it happened to that task's command. */
export type OrderUpdate = ProviderNews | SendingStep | Decision;

export type ProviderNews =
  /** `at` is the provider's event time in milliseconds, if it gave one. */
  | { type: 'notified'; at: number | undefined; report: Report }
  /**
   * A reply or a poll. `seen` is `progress.notifications` when the request left. A `decisive` reply counts even if a
   * notification overtook it.
   */
  | { type: 'replied'; report: Report; seen: number; decisive?: boolean; taskId?: string };

/** `attempt` is the one that the step is about: a step that arrives after a later attempt has begun is void. */
export type SendingStep =
  | { type: 'claimed'; taskId?: string; until: number }
  | { type: 'notTaken'; taskId?: string; attempt: number; retryAt: number; uncertain?: boolean }
  | { type: 'outcomeUnknown'; taskId?: string; attempt: number; lookAt: number; refusal?: Refusal }
  | { type: 'refused'; taskId?: string; attempt: number; reasons: Reason[] }
  /** A look settled nothing. With `why`, a person is asked. */
  | { type: 'stillUnknown'; taskId?: string; attempt: number; lookAt: number | undefined; why?: string }
  /** Proven absent at the provider, or an operator says so. */
  | { type: 'resend'; taskId?: string; attempt: number }
  | { type: 'abandoned'; taskId?: string; attempt: number };

export type Decision =
  | { type: 'taskRequested'; task: Pick<Task, 'id' | 'kind' | 'content' | 'warning'> }
  | { type: 'edited'; plan: Plan }
  | { type: 'polled' }
  | { type: 'flagged'; concern: Concern }
  | { type: 'followedUp'; orderId: string | undefined };
