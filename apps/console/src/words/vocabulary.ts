import type { Api } from '../api/client.js';
import type { Tone } from '../components/tag.js';

export type OrderState = Api['OrderSummary']['state'];
export type TaskKind = Api['TaskSummary']['kind'];

export const STATES: Record<OrderState, { label: string; tone: Tone }> = {
  acknowledged: { label: 'Placed', tone: 'neutral' },
  inProgress: { label: 'In progress', tone: 'info' },
  held: { label: 'On hold', tone: 'warning' },
  pending: { label: 'Waiting', tone: 'warning' },
  assessingCancellation: { label: 'Cancellation asked', tone: 'warning' },
  pendingCancellation: { label: 'Being cancelled', tone: 'warning' },
  completed: { label: 'Completed', tone: 'good' },
  partial: { label: 'Partly completed', tone: 'warning' },
  cancelled: { label: 'Cancelled', tone: 'neutral' },
  rejected: { label: 'Rejected', tone: 'bad' },
  failed: { label: 'Failed', tone: 'bad' },
};

export const FINAL_STATES: OrderState[] = ['completed', 'partial', 'cancelled', 'rejected', 'failed'];
export const OPEN_STATES = (Object.keys(STATES) as OrderState[]).filter((state) => !FINAL_STATES.includes(state));

export const ORDER_TYPES: Record<Api['OrderSummary']['orderType'], string> = {
  new: 'New line',
  switch: 'Switch to us',
  change: 'Change',
  terminate: 'Termination',
  assist: 'Assistance',
};

/** A move to another operator that came to nothing is good news. */
export function customerStays({ isProviders, state }: Api['OrderSummary']): boolean {
  return isProviders && (state === 'rejected' || state === 'cancelled' || state === 'failed');
}

export function stateOf(order: Api['OrderSummary']): { label: string; tone: Tone } {
  return customerStays(order) ? { label: 'Customer stays', tone: 'good' } : STATES[order.state];
}

export function kindOfOrder({ isProviders, isFollowUp, orderType }: Api['OrderSummary']): string {
  if (isFollowUp) return 'Follow-up';
  return isProviders && orderType === 'terminate' ? 'Customer leaving' : ORDER_TYPES[orderType];
}

export const ITEM_ACTIONS: Record<Api['OrderPart']['action'], string> = {
  add: 'Add',
  modify: 'Change',
  delete: 'Remove',
  noChange: 'Keep',
};

/** `noun` completes "the ...". */
export const TASKS: Record<TaskKind, { button: string; noun: string }> = {
  cancel: { button: 'Cancel order', noun: 'cancellation' },
  accept: { button: 'Accept', noun: 'acceptance' },
  decline: { button: 'Decline', noun: 'decision to decline' },
  reschedule: { button: 'Reschedule', noun: 'new date' },
  amend: { button: 'Amend', noun: 'amendment' },
  addInformation: { button: 'Send information', noun: 'added information' },
  close: { button: 'Confirm the line works', noun: 'closing' },
};

/** What a sentence calls a task of this kind, or with no kind the order itself. */
export function taskNoun(kind: TaskKind | undefined): string {
  return kind ? TASKS[kind].noun : 'order';
}

export const QUESTIONS: Record<Api['RequiredAction']['kind'], string> = {
  costEstimate: 'Cost estimate',
  appointment: 'New visit needed',
  information: 'Information needed',
  providerChange: 'Customer is leaving',
  followUpOrder: 'Follow-up order needed',
};

export function questionTitle({ kind, answers }: Api['RequiredAction']): string {
  return kind === 'appointment' && answers.includes('accept') ? 'New date proposed' : QUESTIONS[kind];
}

const WAITS: Record<NonNullable<Api['OrderSummary']['waitsFor']>, string> = {
  answer: 'Our answer',
  person: 'One of us to act',
  turn: 'Waits to leave',
  sending: 'Being sent',
  confirmation: 'Provider’s receipt',
  cancellation: 'Decision on cancelling',
  change: 'Decision on our request',
  hold: 'Provider to resume',
  acceptance: 'Provider to start',
  delivery: 'Provider to finish',
};

export function waitText({ waitsFor, requiredAction: [question] }: Api['OrderSummary']): string | undefined {
  if (waitsFor === 'answer' && question) return `Us: ${questionTitle(question).toLowerCase()}`;
  return waitsFor && WAITS[waitsFor];
}

export function customerName({ customer }: { customer?: Api['Customer'] }): string {
  return customer?.name ?? 'Unnamed customer';
}

export function addressText(address: Api['Address'] | undefined): string | undefined {
  return address?.text ?? address?.key;
}
