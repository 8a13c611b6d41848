import { NOT_CANCELLED } from '../merging/merge-task.js';
import type { AttentionItem } from '../order/attention-item.js';
import type { Reason } from '../order/content.js';
import type { Order } from '../order/order.js';
import { endOrder, openCancellation, withTask, type Ending, type Progress } from '../order/progress.js';
import type { OrderState } from '../order/states.js';
import { isOpenTask, type Task } from '../order/task.js';
import { afterReport, givenUp, withdrawn } from '../sending/transitions.js';
import { shortfallOf } from '../viewing/shortfall.js';
import { drop, raise } from '../waiting/attention-items.js';
import { orderAttention } from '../waiting/attention-messages.js';

/**
 * Runs after every update. It withdraws a queued order that is being cancelled, ends the hold and the tasks of an
 * order that has ended, and closes the attention items whose cause is gone.
 */
export function applyConsequences(order: Order, now: number): Progress {
  let { progress } = order;
  if (progress.sending.status === 'queued' && !progress.status.final && openCancellation(progress)) {
    progress = endOrder(
      { ...progress, sending: withdrawn(progress.sending) },
      { state: 'cancelled', by: 'withdrawal', noticedAt: now },
      [{ code: 'withdrawn', text: 'Cancelled before it reached the provider.' }],
    );
  }
  const { final } = progress.status;
  // After a restore, the provider may prove to have an order that the backup shows as held.
  if (progress.hold && (final || progress.sending.status === 'confirmed')) progress = { ...progress, hold: undefined };
  if (final) progress = { ...progress, tasks: progress.tasks.map((task) => endWithOrder(task, final, now)) };
  else progress = endDroppedCancellation(progress, now);
  progress = noteShortfall({ ...order, progress });
  return drop(progress, (attention) => isOver(attention, progress));
}

function noteShortfall(order: Order): Progress {
  const shortfall = shortfallOf(order);
  if (!shortfall) return drop(order.progress, ({ kind, subject }) => kind === 'stateConflict' && subject === 'items');
  const { code, offerings } = shortfall;
  return raise(order.progress, { ...orderAttention(code, { offerings }), subject: 'items' });
}

/** Some providers refuse a cancellation only by going from assessing it back to work. That ends our task as refused. */
function endDroppedCancellation(progress: Progress, now: number): Progress {
  const task = openCancellation(progress);
  const { cancellation, open } = progress.status;
  if (task?.sending.status !== 'confirmed' || task.granted || !cancellation || !open?.value.refusesCancellation)
    return progress;
  // An event with no usable time may be one from before the cancellation, so only a read of the order can tell.
  if (cancellation.at <= (task.sentAt ?? Infinity) || open.at <= cancellation.at || open.guessed) return progress;
  return withTask(
    { ...progress, status: { ...progress.status, cancelRefusedAt: open.at } },
    endTask(task, NOT_CANCELLED, now),
  );
}

/**
 * A cancellation is done if its order ended as `cancelled`, and has failed otherwise. If the provider ended the order,
 * a change task stays open, because the provider may still answer it.
 */
function endWithOrder(task: Task, final: Ending, now: number): Task {
  if (!isOpenTask(task) || (task.kind !== 'cancel' && final.by === 'provider')) return task;
  if (task.kind !== 'cancel' || final.state !== 'cancelled') return endTask(task, endedFirst(final.state), now);
  const sending = task.sending.status === 'queued' ? withdrawn(task.sending) : afterReport(task.sending);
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
