import type { Params } from '../common/statement.js';

export const ORDER_ATTENTION_KINDS = [
  'unknownOutcome',
  'duplicateOrder',
  'stateConflict',
  'orderMissing',
  'orderSilent',
  'orderOverdue',
  'taskSilent',
  'providerRemark',
  'requestFailing',
  'orderHeld',
  'taskHeld',
  'questionUnanswered',
  'wrongLink',
  'adjustmentFailed',
] as const;

/** Something about this order that needs a person. */
export interface AttentionItem {
  kind: (typeof ORDER_ATTENTION_KINDS)[number];
  /** Tells items of one kind apart: a task's id, a second provider id, a missed date. */
  subject?: string;
  taskId?: string;
  /** Absent, as `params` is, on an item that release 0.3.0 or an earlier one stored. */
  code?: string;
  params?: Params;
  message: string;
  /** What is wrong. Set if some params change while the trouble stays the same, so that a dismissal outlasts that. */
  fault?: string;
  /** When a person was last told, for an item that comes back if it is dismissed and nothing happens. */
  toldAt?: number;
}

/** The attention item that is raised at `dueAt` if the wait has not ended by then. */
export interface Wait {
  dueAt: number;
  attention: AttentionItem;
}
