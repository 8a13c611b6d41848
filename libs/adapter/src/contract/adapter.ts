import type { OrderItem, Ref, Refusal, Report } from '#model';
import type { ProviderReply, ProviderRequest } from './exchange.js';
import type { Findings } from './findings.js';
import type { ParsedNotification } from './notification.js';
import type { HubOperations, InventoryOperations, Lookup } from './optional-operations.js';
import type { OutgoingOrder } from './outgoing.js';
import type { TaskOperations } from './task-operations.js';

/** An account's `BASE_URL` and the dialect's own settings, by name without the provider's prefix. */
export type AdapterSettings = Readonly<Record<string, string | undefined>>;

/**
 * Speaks a dialect for one account. All of its functions are pure: they build requests and read replies, and the
 * transport does the I/O. A function that reads must not throw, whatever it is given.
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
  submit: (order: OutgoingOrder, now: Date) => ProviderRequest;
  /** Reads the provider's order from a 2xx reply to `submit` or to a look-up. Returns nothing if it has no id. */
  readOrder(body: unknown, headers?: ProviderReply['headers']): Report | undefined;
  /** Reads the provider's code and text from a 4xx or 5xx reply. */
  readError(reply: ProviderReply): Refusal;
  /** `listener` is the last path segment of `/listener/{event}`, if the provider posted to such a path. */
  readNotification(body: unknown, listener?: string): ParsedNotification;
  tasks: TaskOperations;
  lookup?: Lookup;
  hub?: HubOperations;
  inventory?: InventoryOperations;
  /**
   * One GET for each base URL other than `BASE_URL`, which the `check` command sends to test that URL. A refusal counts
   * as a pass.
   */
  probes?: ProviderRequest[];
}
