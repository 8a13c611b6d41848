import { stateTable } from '#adapter';
import type { OrderState, ReportedState, TaskState } from '#model';

const ORDER_STATES: readonly ReportedState[] = [
  { word: 'acknowledged', state: 'acknowledged', step: 0 },
  { word: 'accepted', state: 'acknowledged', step: 1 },
  { word: 'inProgress', state: 'inProgress', refusesCancellation: true },
  // A seller may also be `pending` while it still assesses a cancellation.
  { word: 'pending', state: 'pending' },
  { word: 'held', state: 'held', refusesCancellation: true },
  { word: 'assessingCancellation', state: 'assessingCancellation' },
  { word: 'readyForActivation', state: 'completed', step: 0 },
  { word: 'completed', state: 'completed', step: 1 },
  { word: 'closed', state: 'completed', step: 2 },
  { word: 'cancelled', state: 'cancelled' },
  { word: 'rejected', state: 'rejected' },
  { word: 'failed', state: 'failed' },
];

export const orderState = stateTable(Object.fromEntries(ORDER_STATES.map((entry) => [entry.word, entry])));

/** Items have TMF622 v5's states, of which the guide's list lacks one that can occur. */
export const itemState = stateTable<OrderState>({
  ...Object.fromEntries(ORDER_STATES.map((entry) => [entry.word, entry.state])),
  pendingCancellation: 'pendingCancellation',
});

/** Our `acknowledged` is a task that has not left, so one that the seller holds is `inProgress`. */
export const taskState = stateTable<{ word: string; state: TaskState }>({
  acknowledged: { word: 'acknowledged', state: 'inProgress' },
  inProgress: { word: 'inProgress', state: 'inProgress' },
  done: { word: 'done', state: 'done' },
  rejected: { word: 'rejected', state: 'terminatedWithError' },
});

export function unknownState(subject: 'order' | 'task', state: unknown): string {
  const said = typeof state === 'string' ? ` "${state.slice(0, 80)}"` : '';
  return `The seller gave the ${subject} a state${said} that FIT does not define.`;
}
