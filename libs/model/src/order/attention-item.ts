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
  message: string;
  /** What is wrong, where the message also holds things that change while that stays the same. */
  fault?: string;
  /** When a person was last told, for an item that comes back if it is dismissed and nothing happens. */
  toldAt?: number;
}
