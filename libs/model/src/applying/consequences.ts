import { drop } from '../waiting/attention-items.js';
import type { Reason } from '../order/content.js';
import { NOT_CANCELLED, withTask } from '../merging/merge-task.js';
import {
  isOpenTask,
  openCancellation,
  type AttentionItem,
  type Ending,
  type Order,
  type Progress,
  type Task,
} from '../order/order.js';
import { end, givenUp } from '../sending/sending.js';
import type { OrderState } from '../order/states.js';

/** What follows from any change: withdrawal, the end of tasks, and the end of attention items whose cause is gone. */
export function applyConsequences(order: Order, now: number): Progress {
  let { progress } = order;
  if (progress.sending.status === 'queued' && !progress.status.final && openCancellation(progress)) {
    progress = end(
      { ...progress, sending: { ...progress.sending, status: 'withdrawn', dueAt: undefined } },
      { state: 'cancelled', by: 'withdrawal', noticedAt: now },
      [{ code: 'withdrawn', text: 'Cancelled before it reached the provider.' }],
    );
  }
  const { final } = progress.status;
  if (final) progress = { ...progress, tasks: progress.tasks.map((task) => endWithOrder(task, final, now)) };
  else progress = endDroppedCancellation(progress, now);
  return drop(progress, (attention) => isOver(attention, progress));
}

/** A provider that has assessed our cancellation, and is working again, may never say more than that. */
function endDroppedCancellation(progress: Progress, now: number): Progress {
  const task = openCancellation(progress);
  const { cancellation, open } = progress.status;
  if (task?.sending.status !== 'confirmed' || task.granted || !cancellation || !open?.value.refusesCancellation)
    return progress;
  if (cancellation.at <= (task.sentAt ?? Infinity) || open.at <= cancellation.at) return progress;
  return withTask(
    { ...progress, status: { ...progress.status, cancelRefusedAt: open.at } },
    endTask(task, NOT_CANCELLED, now),
  );
}

/**
 * The order's final state answers a cancellation, so the two cannot disagree. A change that the provider may hold
 * keeps waiting for its own answer.
 */
function endWithOrder(task: Task, final: Ending, now: number): Task {
  if (!isOpenTask(task) || (task.kind !== 'cancel' && final.by === 'provider')) return task;
  if (task.kind !== 'cancel' || final.state !== 'cancelled') return endTask(task, endedFirst(final.state), now);
  const { status, attempts } = task.sending;
  const sending = { attempts, status: status === 'queued' ? 'withdrawn' : 'confirmed' } as const;
  return { ...task, sending, state: 'done', endedAt: now };
}

export function endedFirst(state: OrderState): Reason {
  return { code: 'orderFinished', text: `The order ended as ${state} first.` };
}

/** Ends a task without the provider's answer. */
export function endTask(task: Task, reason: Reason, now: number): Task {
  const sending = givenUp(task.sending);
  return { ...task, sending, state: 'terminatedWithError', reasons: [reason], endedAt: now };
}

function isOver(attention: AttentionItem, progress: Progress): boolean {
  const task = progress.tasks.find(({ id }) => id === attention.taskId);
  const ended = task ? !isOpenTask(task) : progress.status.final !== undefined;
  switch (attention.kind) {
    case 'unknownOutcome':
      return ended || (task ?? progress).sending.status !== 'unknown';
    case 'duplicateOrder':
      return attention.subject === progress.providerOrderId;
    case 'adjustmentFailed':
      return ended || (task ?? progress).sending.status !== 'queued';
    case 'orderMissing':
      return ended;
    default:
      // A deadline's item is withdrawn by `keepDeadlines`. The rest are for a person to settle.
      return false;
  }
}
