import type { Reason } from '../order/content.js';
import type { Task, TaskEffect } from '../order/task.js';
import type { OrderAttention } from '../waiting/attention-messages.js';
import type { Failure, Refusal } from './failure.js';

/** Something that a worker or an operator reports about sending. `transitions.ts` says what each step leads to. */
export type SendingStep =
  Claimed | NotTaken | OutcomeUnknown | RefusedByProvider | StillUnknown | Resend | RetryNow | Abandoned;

/** Each step by its `type`. */
export type StepOf = { [Type in SendingStep['type']]: Extract<SendingStep, { type: Type }> };

interface Step {
  /** Set if the step is about one of the order's tasks, and not about the order itself. */
  taskId?: string;
}

interface AboutAttempt extends Step {
  /** The attempt's number. The step is ignored if a later attempt has begun. */
  attempt: number;
}

/** A worker begins an attempt. This is committed before the request leaves. */
interface Claimed extends Step {
  type: 'claimed';
  /** When the claim lapses. */
  until: number;
  /** For a task: its items as they are sent, and what it asks for. */
  expanded?: Task['expanded'];
  effect?: TaskEffect;
}

/** The attempt failed in a way that makes it safe to try again. */
interface NotTaken extends AboutAttempt {
  type: 'notTaken';
  retryAt: number;
  /** The request may have arrived after all, but it is of a kind that does no harm twice. */
  uncertain?: boolean;
  failure?: Failure;
}

/** The request may have arrived: it timed out, for example, or its worker died. */
interface OutcomeUnknown extends AboutAttempt {
  type: 'outcomeUnknown';
  lookAt: number;
  refusal?: Refusal;
  /** The provider answered with a success, but did not say under which id it has the request. */
  taken?: boolean;
  failure?: Failure;
}

/** The provider turned it down. For a queued task: the provider's rules no longer allow it, so it is not sent. */
interface RefusedByProvider extends AboutAttempt {
  type: 'refused';
  reasons: Reason[];
}

/** A look-up settled nothing, or the provider has no look-up. */
interface StillUnknown extends AboutAttempt {
  type: 'stillUnknown';
  /** When to look again. Without it, only a notification or a person can settle the outcome. */
  lookAt?: number;
  /** If given, a person is told this. */
  attention?: OrderAttention;
  /** These two replace the values in `Unknown`, so leaving one out clears it. */
  absentAt?: number;
  lookFailure?: Failure;
  taken?: boolean;
}

/** Look-ups have proved that the provider does not have it, or an operator says so. */
interface Resend extends AboutAttempt {
  type: 'resend';
  /** Without it, the request leaves at once. */
  retryAt?: number;
}

/** Moves the end of a back-off: an outage is over or an operator asks, or a breaker has opened. */
interface RetryNow extends AboutAttempt {
  type: 'retryNow';
  /** A time that must still be waited for, such as the provider's `Retry-After`. */
  retryAt?: number;
}

/** An operator gives it up. */
interface Abandoned extends AboutAttempt {
  type: 'abandoned';
}
