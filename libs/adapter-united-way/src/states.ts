import { stateTable, wordTable } from '#adapter';
import type { ProductStatus, ReportedState, TaskState } from '#model';

/** The document has no word for a cancellation that is turned down: the order just goes back to such a state. */
const WORKING = { refusesCancellation: true };

/** Orders and items share their words. The document gives `pending` and `held` to items only. */
export const findOrderState = stateTable<Omit<ReportedState, 'word'>>({
  acknowledged: { state: 'acknowledged', step: 0, ...WORKING },
  'acknowledged.init': { state: 'acknowledged', step: 0, ...WORKING },
  'acknowledged.accepted': { state: 'acknowledged', step: 1, ...WORKING },
  // So spelt in the document's life cycle.
  aknowlegded: { state: 'acknowledged', step: 0, ...WORKING },
  'aknowlegded.init': { state: 'acknowledged', step: 0, ...WORKING },
  'aknowlegded.accepted': { state: 'acknowledged', step: 1, ...WORKING },
  inProgress: { state: 'inProgress', ...WORKING },
  'inProgress.accepted': { state: 'inProgress', ...WORKING },
  pending: { state: 'pending', ...WORKING },
  held: { state: 'held', ...WORKING },
  assessingCancellation: { state: 'assessingCancellation' },
  pendingCancellation: { state: 'pendingCancellation' },
  completed: { state: 'completed' },
  cancelled: { state: 'cancelled' },
  rejected: { state: 'rejected' },
  failed: { state: 'failed' },
});

export function orderState(said: unknown): Omit<ReportedState, 'word'> | undefined {
  return findOrderState(said)?.state;
}

/** The document leaves a cancellation's states to TMF622. */
export const findCancellationState = stateTable<TaskState>({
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
