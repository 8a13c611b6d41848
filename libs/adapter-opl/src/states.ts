import { stateTable } from '#adapter';
import type { OrderState, ProductStatus, TaskState } from '#model';

interface StateReader<State> {
  (value: unknown): State | undefined;
  /** False for a sub-state that is read by its first part, and for a word that cannot be read at all. */
  lists: (value: unknown) => boolean;
}

function reader<State>(table: Readonly<Record<string, State>>): StateReader<State> {
  const find = stateTable(table);
  return Object.assign((value: unknown) => find(value)?.state, {
    lists: (value: unknown) => find(value)?.isUnlisted === false,
  });
}

/** Of an order or an item. */
export const orderState = reader<OrderState>({
  acknowledged: 'acknowledged',
  inprogress: 'inProgress',
  pending: 'pending',
  held: 'held',
  completed: 'completed',
  cancelled: 'cancelled',
  rejected: 'rejected',
  failed: 'failed',
});

export const cancellationState = reader<TaskState>({
  acknowledged: 'inProgress',
  done: 'done',
  failed: 'terminatedWithError',
});

export const productStatus = reader<ProductStatus>({ active: 'active', terminated: 'terminated' });
