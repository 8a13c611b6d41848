import { wordTable } from '#adapter';
import type { OrderState, ProductStatus, TaskState } from '#model';

/** Orders and items share their words. The document gives `pending` and `held` to items only. */
export const orderState = wordTable<{ state: OrderState; step?: number }>({
  acknowledged: { state: 'acknowledged', step: 0 },
  'acknowledged.init': { state: 'acknowledged', step: 0 },
  'acknowledged.accepted': { state: 'acknowledged', step: 1 },
  // So spelt in the document's life cycle.
  'aknowlegded.init': { state: 'acknowledged', step: 0 },
  'aknowlegded.accepted': { state: 'acknowledged', step: 1 },
  inProgress: { state: 'inProgress' },
  'inProgress.accepted': { state: 'inProgress' },
  pending: { state: 'pending' },
  held: { state: 'held' },
  assessingCancellation: { state: 'assessingCancellation' },
  pendingCancellation: { state: 'pendingCancellation' },
  completed: { state: 'completed' },
  cancelled: { state: 'cancelled' },
  rejected: { state: 'rejected' },
  failed: { state: 'failed' },
});

/** The document leaves a cancellation's states to TMF622. */
export const cancellationState = wordTable<TaskState>({
  acknowledged: 'acknowledged',
  inProgress: 'inProgress',
  done: 'done',
  terminatedWithError: 'terminatedWithError',
  rejected: 'terminatedWithError',
});

export const productStatus = wordTable<ProductStatus>({
  pendingActive: 'pendingActive',
  active: 'active',
  terminated: 'terminated',
});
