/** TMF622 v4's order states, from the least to the furthest along. */
export const ORDER_STATES = [
  'acknowledged',
  'inProgress',
  'held',
  'pending',
  'assessingCancellation',
  'pendingCancellation',
  'completed',
  'partial',
  'cancelled',
  'rejected',
  'failed',
] as const;
export type OrderState = (typeof ORDER_STATES)[number];
export type ItemState = Exclude<OrderState, 'partial'>;

export const TASK_STATES = ['acknowledged', 'inProgress', 'done', 'terminatedWithError'] as const;
export type TaskState = (typeof TASK_STATES)[number];

/** The statuses of `Sending`, which the CRM sees as `submission`. */
export const SUBMISSIONS = ['queued', 'sending', 'confirmed', 'unknown', 'refused', 'withdrawn'] as const;
export type Submission = (typeof SUBMISSIONS)[number];

export function rank(state: OrderState): number {
  return ORDER_STATES.indexOf(state);
}

export function isFinal(state: OrderState): boolean {
  return rank(state) >= rank('completed');
}

export function isCancelling(state: OrderState): boolean {
  return state === 'assessingCancellation' || state === 'pendingCancellation';
}

const WORST_FIRST: readonly ItemState[] = [
  'failed',
  'rejected',
  'pending',
  'held',
  'pendingCancellation',
  'assessingCancellation',
  'acknowledged',
  'inProgress',
  'completed',
];

/** The state to show for a CRM item that was sent as several items. Cancelled ones count only if all are cancelled. */
export function worstOf(states: readonly ItemState[]): ItemState {
  return WORST_FIRST.find((state) => states.includes(state)) ?? 'cancelled';
}
