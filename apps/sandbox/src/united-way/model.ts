import type { Kit, Order, Step } from '../kit/index.js';
import type { OrderRequest, RequestItem } from './schema.js';

export type OrderState =
  | 'acknowledged.init'
  | 'acknowledged.accepted'
  | 'inProgress'
  | 'assessingCancellation'
  | 'pendingCancellation'
  | 'completed'
  | 'cancelled'
  | 'rejected'
  | 'failed';

export type ItemState = OrderState | 'pending' | 'held';

export interface ErrorMessage {
  message: string;
  reason: string;
  status: 'opened' | 'closed';
  timestamp: string;
  '@type': 'ErrorMessage';
}

export type Item = RequestItem & {
  state: ItemState;
  milestone: object[];
  errorMessage: ErrorMessage[];
  jeopardyAlert: object[];
  itemTerm?: object[];
  note?: object[];
};

export interface ProductOrder {
  [field: string]: unknown;
  id: string;
  href: string;
  state: OrderState;
  productOrderSpecification?: string;
  relatedParty: OrderRequest['relatedParty'];
  note: unknown[];
  productOrderItem: Item[];
}

/** What the business rules read: a request, or the order made from it. */
export interface CheckedOrder {
  productOrderSpecification?: string;
  relatedParty: OrderRequest['relatedParty'];
  productOrderItem: RequestItem[];
}

export interface OrderData {
  resource: ProductOrder;
  /** Events leave out the ids of the products that the order adds. */
  withholdsIds?: boolean;
  /** Where the order stood when a cancellation stopped it. */
  interrupted?: { state: OrderState; itemStates: ItemState[]; steps: Step[] };
}

export type UnitedWay = Kit<OrderData>;
export type HeldOrder = Order<OrderData>;

/** In the ledger only: the API no longer shows a deleted order. */
export const DELETED = 'deleted';

export function offeringOf(item: RequestItem): string {
  return item.product.productOffering.id;
}

export function bundledIds(item: RequestItem): string[] {
  return (item.productOrderItemRelationship ?? [])
    .filter(({ relationshipType }) => relationshipType === 'bundles')
    .map(({ id }) => id);
}
