import type { ProductReport, Report, TaskKind } from '#model';
import type { OpenedOrder } from './notification.js';
import type { Listed, Operation } from './operation.js';

// Operations that only some providers offer. The gateway works without each of them.

/** Reading orders and tasks at the provider: to settle an unknown outcome, and to poll a quiet order. */
export interface Lookup {
  /** Whether the provider documents the filter on our reference. Only then does an empty list alone prove absence. */
  filterIsDocumented: boolean;
  orderById: (providerOrderId: string) => Operation<Report>;
  /** An empty list can prove that the provider lacks an order, which is then sent again. */
  ordersByReference: (reference: string) => Operation<Listed<Report>>;
  /**
   * For a provider that opens orders itself. Listing them finds one whose notifications were lost. The list may include
   * those that we placed, which are left unread.
   */
  openedOrders?: (offset: number, limit: number) => Operation<Listed<ListedOrder>>;
  /** A task is read into `report.task` and `report.providerOrderId`. */
  tasks?: {
    byId: (kind: TaskKind, providerTaskId: string) => Operation<Report>;
    byReference: (kind: TaskKind, reference: string) => Operation<Listed<Report>>;
  };
}

export interface ListedOrder {
  report: Report;
  opened: OpenedOrder;
}

/** For a provider that must be told where to send its notifications. */
export interface HubOperations {
  /** The result has the id of the new entry, if the provider gives one. */
  register: (callback: string) => Operation<{ id?: string }>;
  unregister: (id: string) => Operation<true>;
}

export type ProductQuery = { productId: string } | { key: 'linkId' | 'remoteId'; value: string; consent: boolean };
export type InventoryOperation = (query: ProductQuery) => Operation<ProductReport[]>;
