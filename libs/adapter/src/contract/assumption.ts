import type { AdapterSettings } from './adapter.js';
import type { ProviderReply, ProviderRequest } from './exchange.js';
import type { ParsedNotification } from './notification.js';

/**
 * Something that the adapter relies on, and that the provider's documents leave open. The API, the console, a trial's
 * report and the provider's page in the docs all list a dialect's assumptions from here.
 */
export type Assumption = {
  /** Operators' answers are stored under it, so it never changes. */
  id: string;
  text: string;
  /** What to do if it does not hold. */
  remedy: string;
  /** The YAML for the adjustments file, if that is the remedy. Its first line is a comment that names it. */
  adjustment?: string;
  /** If it does not hold, an order could be lost or placed twice. A contradiction then raises an attention item. */
  risksOrders?: true;
} & (
  | {
      /** The traffic that can show it, as in "A migration". */
      shownBy: string;
      test: AssumptionTest;
    }
  | { ask: string }
);

/**
 * Pure tests over one message. They give true if it confirms the assumption, false if it contradicts it, and nothing if
 * it could have done neither. They see what the adapter sees, so an assumption holds again once an adjustment mends it.
 */
export interface AssumptionTest {
  exchange?(exchange: SeenExchange, settings: AdapterSettings): boolean | undefined;
  notification?(notification: SeenNotification, settings: AdapterSettings): boolean | undefined;
}

export interface SeenExchange {
  /** As the adapter built it, before any adjustment. */
  request: ProviderRequest;
  /** The request's body as it really left. */
  sentBody: unknown;
  /** After the `incoming` adjustment. */
  reply: ProviderReply;
  /** The provider answered as asked, or took the write. */
  isTaken: boolean;
  /** The provider's codes and words, if it refused the request. */
  complaint?: string;
  /** The request is a look-up of an order or task that the provider is known to have. */
  isControl: boolean;
}

export interface SeenNotification {
  /** After the `incoming` adjustment. */
  body: unknown;
  parsed: ParsedNotification;
  receivedAt: number;
}
