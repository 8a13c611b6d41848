import { stateTable } from '#adapter';
import type { OrderState, ProductStatus, TaskState } from '#model';

/** Maps OPL's state of an order or an item to the canonical state. */
export const orderState = stateTable<OrderState>({
  acknowledged: 'acknowledged',
  inprogress: 'inProgress',
  pending: 'pending',
  held: 'held',
  completed: 'completed',
  cancelled: 'cancelled',
  rejected: 'rejected',
  failed: 'failed',
});

export const cancellationState = stateTable<TaskState>({
  acknowledged: 'inProgress',
  done: 'done',
  failed: 'terminatedWithError',
});

export const productStatus = stateTable<ProductStatus>({ active: 'active', terminated: 'terminated' });
