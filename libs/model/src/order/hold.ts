import type { Statement } from '../common/statement.js';
import type { OrderState } from './states.js';

/**
 * Keeps a queued order from leaving, until a `release` command ends it. It is stored beside `Sending` and not as one of
 * its states, because it must outlast a restore, which makes the outcome of every queued order unknown for a while.
 */
export interface Hold extends Conditions {
  /** When the hold last changed. A release is not due from before then. */
  changedAt: number;
  obstacle?: Obstacle;
}

/** What the CRM has asked the order to wait for. */
export interface Conditions {
  /** The order leaves at this time, which follows from this attribute. */
  time?: { at: number; attribute: 'requestedStartDate' | 'requestedCompletionDate' };
  /** Our orders that must complete first. `endedAs` is unset while one is open. */
  orders: { id: string; endedAs?: OrderState }[];
}

/** Why an order whose conditions are met could not be released. */
interface Obstacle {
  problem: Statement;
  since: number;
  /** Unset if it is not tried again until a person acts, because the order may no longer be what the customer wants. */
  retryAt?: number;
}
