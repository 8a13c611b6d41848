import type { Reason } from '../order/content.js';

/** An unbroken run of failed requests for one order, task or poll. */
export interface Failure {
  count: number;
  /** When the run began. Time during which the provider as a whole was down does not count. */
  since: number;
  lastAt: number;
  /** How many times the provider served another order between two of these failures. */
  passedOver: number;
  /** `unclear` until requests for other orders show whether the provider fails them too. */
  blame: 'order' | 'provider' | 'unclear';
  /** What went wrong the last time, in our words. */
  problem: string;
  /** The provider's own error text. It may hold personal data, so it is stored only with the order. */
  quote?: string;
  /** The time before which the provider's `Retry-After` header asked us not to try again. */
  notBefore?: number;
}

/** What a refusal or rejection says of an earlier copy of the same request. */
export interface DuplicateSigns {
  /** An earlier copy would cause this reason, but so might something else: "the appointment is taken". */
  maybeDuplicate?: boolean;
  /** The provider says that it has our reference already. That proves an earlier copy, so `maybeDuplicate` is set too. */
  referenceExists?: boolean;
}

/** A provider's reply that turns an order or task down. */
export interface Refusal extends DuplicateSigns {
  reasons: Reason[];
}
