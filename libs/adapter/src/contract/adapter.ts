import type { OrderItem, Ref, Refusal, Report } from '#model';
import type { ProviderReply } from './exchange.js';
import type { Findings } from './findings.js';
import type { ParsedNotification } from './notification.js';
import type { Operation, SendResult } from './operation.js';
import type { HubOperations, InventoryOperation, Lookup } from './optional-operations.js';
import type { OutgoingOrder } from './outgoing.js';
import type { TaskOperations } from './task-operations.js';

/** An account's `BASE_URL` and the dialect's own settings, by name without the provider's prefix. */
export type AdapterSettings = Readonly<Record<string, string | undefined>>;

/**
 * Speaks a dialect for one account. All of its functions are pure: they describe operations, and the executor
 * does the I/O. A function that reads must not throw, whatever it is given.
 */
export interface Adapter {
  /**
   * Checks the provider's own rules. Paths point into `order.content`. It also runs on an order that has failed the
   * general checks, so that the CRM hears of all faults at once: expect required values to be missing.
   */
  validate(order: OutgoingOrder): Findings;
  /** The agreement that an order is placed under if it names none. */
  configuredAgreement?: Ref;
  /** The id to send for an item. Implement this if the provider cannot take the CRM's item ids. */
  wireItemId?(item: OrderItem, index: number): string;
  /**
   * The provider's ids of the earlier orders that this order refers to. This order answers their `followUpOrder`
   * questions.
   */
  earlierOrders?(order: OutgoingOrder): string[];
  /** Build it with `placing`. */
  submit: (order: OutgoingOrder, now: Date) => Operation<SendResult>;
  /** Reads the provider's order. Returns nothing if it has no id. */
  readOrder(body: unknown, headers?: ProviderReply['headers']): Report | undefined;
  /** Reads the provider's code and text from a 4xx or 5xx reply. */
  readError(reply: ProviderReply): Refusal;
  /** `listener` is the last path segment of `/listener/{event}`, if the provider posted to such a path. */
  readNotification(body: unknown, listener?: string): ParsedNotification;
  tasks: TaskOperations;
  lookup?: Lookup;
  hub?: HubOperations;
  inventory?: InventoryOperation;
  /** A `probe` for each base URL other than `BASE_URL`, with which the `check` command tests that URL. */
  probes?: Operation<unknown>[];
}
