import { isCancelling, isFinal, isOpenTask, type AttentionItem, type Order, type OrderView } from '#model';
import type { OrderSummary } from './order-summary.dto.js';

/** The gateway cannot get past these by itself. */
const NEED_A_PERSON: readonly AttentionItem['kind'][] = [
  'unknownOutcome',
  'orderMissing',
  'adjustmentFailed',
  'orderHeld',
];

/** The one thing that must happen next. Nothing for an order that is over. */
export function waitsFor({ progress }: Order, { state, requiredAction }: OrderView): OrderSummary['waitsFor'] {
  const tasks = progress.tasks.filter(isOpenTask);
  if (progress.concerns.some(({ kind }) => NEED_A_PERSON.includes(kind))) return 'person';
  if (isCancelling(state) || tasks.some(({ kind }) => kind === 'cancel')) return 'cancellation';
  if (requiredAction.length > 0) return 'answer';
  if (isFinal(state)) return tasks.length > 0 ? 'change' : undefined;
  if (progress.sending.status === 'unknown') return 'confirmation';
  if (progress.sending.status !== 'confirmed') return progress.hold ? 'turn' : 'sending';
  if (tasks.length > 0) return 'change';
  if (state === 'held' || state === 'pending') return 'hold';
  return state === 'acknowledged' ? 'acceptance' : 'delivery';
}
