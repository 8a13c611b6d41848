import { drop } from './concerns.js';
import {
  isOpenTask,
  openCancellation,
  type Concern,
  type Ending,
  type Order,
  type Progress,
  type Task,
} from './order.js';
import { end } from './sending.js';
import { promisedDate } from './standing.js';

/** What follows from any change: withdrawal, the end of tasks, and the end of concerns whose cause is gone. */
export function settle(order: Order, now: number): Progress {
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
  const settled = { ...order, progress };
  return drop(progress, (concern) => isOver(concern, settled));
}

/**
 * The order's final state answers a cancellation, so the two cannot disagree. A change that the provider may hold
 * keeps waiting for its own answer.
 */
function endWithOrder(task: Task, final: Ending, now: number): Task {
  if (!isOpenTask(task) || (task.kind !== 'cancel' && final.by === 'provider')) return task;
  const status = task.sending.status === 'queued' ? 'withdrawn' : task.sending.status;
  if (task.kind === 'cancel' && final.state === 'cancelled') {
    const sending = { attempts: task.sending.attempts, status: status === 'withdrawn' ? status : 'confirmed' } as const;
    return { ...task, sending, state: 'done', endedAt: now };
  }
  return {
    ...task,
    sending: { attempts: task.sending.attempts, status: status === 'sending' ? 'unknown' : status },
    state: 'terminatedWithError',
    reasons: [{ code: 'orderFinished', text: `The order ended as ${final.state} first.` }],
    endedAt: now,
  };
}

function isOver(concern: Concern, order: Order): boolean {
  const { progress } = order;
  const task = progress.tasks.find(({ id }) => id === concern.taskId);
  const ended = task ? !isOpenTask(task) : progress.status.final !== undefined;
  switch (concern.kind) {
    case 'unknownOutcome':
      return ended || (task ?? progress).sending.status !== 'unknown';
    case 'orderOverdue':
      return ended || concern.subject !== promisedDate(order);
    case 'duplicateOrder':
      return concern.subject === progress.providerOrderId;
    case 'taskSilent':
    case 'orderSilent':
    case 'orderMissing':
      return ended;
    case 'stateConflict':
    case 'providerRemark':
      return false;
  }
}
