import type { ProductReport, Report, TaskKind } from '#model';
import type { ProviderReply, ProviderRequest } from './exchange.js';
import type { OpenedOrder } from './notification.js';
import type { OutgoingTask } from './outgoing.js';

// Operations that only some providers offer. The gateway works without each of them.

/** Reading orders and tasks at the provider: to settle an unknown outcome, and to poll a quiet order. */
export interface Lookup {
  /** Whether the provider documents the filter on our reference. Only then does an empty list alone prove absence. */
  filterIsDocumented: boolean;
  orderById: (providerOrderId: string) => ProviderRequest;
  /** The reply must be a list of orders that `readOrder` can read. If the list is wrapped, set the request's `rows`. */
  ordersByReference: (reference: string) => ProviderRequest;
  /** For a provider that opens orders itself. Listing them finds one whose notifications were lost. */
  openedOrders?: {
    /** The reply must be a list of orders. It may include those that we placed. */
    page: (offset: number, limit: number) => ProviderRequest;
    /** Returns nothing for an order that the provider did not open. */
    read(row: unknown): { report: Report; opened: OpenedOrder } | undefined;
  };
  tasks?: {
    byId: (task: OutgoingTask, providerTaskId: string) => ProviderRequest;
    /** The reply must be a list of cancellations if `kind` is `cancel`, and otherwise of changes. */
    byReference: (kind: TaskKind, reference: string) => ProviderRequest;
    /** Reads one task into `report.task` and `report.providerOrderId`. */
    read(kind: TaskKind, body: unknown): Report | undefined;
  };
}

/** For a provider that must be told where to send its notifications. */
export interface HubOperations {
  register: (callback: string) => ProviderRequest;
  /** Reads the registration's id from the reply to `register`. */
  readId(reply: ProviderReply): string | undefined;
  unregister: (id: string) => ProviderRequest;
}

export type ProductQuery = { productId: string } | { key: 'linkId' | 'remoteId'; value: string; consent: boolean };

/** Reading installed products at the provider. */
export interface InventoryOperations {
  request: (query: ProductQuery) => ProviderRequest;
  /** Returns nothing if the body is neither a product nor a list of products. */
  read(body: unknown): ProductReport[] | undefined;
}
