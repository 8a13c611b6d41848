import type { Progress } from '../order/progress.js';
import { isOpenTask, type Task } from '../order/task.js';
import { isRestored, wasOnlyQueuedAt } from './sending.js';
import { inDoubtAfterRestore, requeued } from './transitions.js';

// A restore or a failover takes our database back in time, but not the provider's. So whatever it shows as unsent may
// have been sent since, and must be looked up before it is sent.

/** `move` is the number of the database's move. An order that was lost in it, and is posted again, has none. */
export function afterRestore(progress: Progress, now: number, move?: number): Progress {
  const { sending, status, tasks, watch, clock } = progress;
  if (status.final && !tasks.some(isOpenTask)) return progress;
  return {
    ...progress,
    sending: sending.status === 'confirmed' ? sending : inDoubtAfterRestore(sending, now, move),
    // This includes a task that waits for its order to be confirmed, since that may have happened after the backup.
    tasks: tasks.map((task) =>
      isOpenTask(task) && task.sending.status !== 'confirmed' ? taskInDoubt(task, clock, now, move) : task,
    ),
    // Poll at once. We acknowledged the notifications that came after the backup, so the provider will not repeat them.
    watch: watch && { ...watch, askBy: now },
  };
}

/** `clock` is the order's `Progress.clock`: the earliest provider time at which the task can have left. */
export function taskInDoubt(task: Task, clock: number, now: number, move?: number): Task {
  return { ...task, sentAt: task.sentAt ?? clock, sending: inDoubtAfterRestore(task.sending, now, move) };
}

/**
 * For an order that the provider proves not to have. It cannot have got a cancellation or change of that order either,
 * so tasks that a restore put in doubt are queued again. If one is a cancellation, it then withdraws the order.
 */
export function withTasksUnsent(progress: Progress): Progress {
  const tasks = progress.tasks.map((task) => (isOpenTask(task) && isRestored(task.sending) ? unsent(task) : task));
  return { ...progress, tasks };
}

/** The move lost no commit, so what was queued then has not left. */
export function afterLosslessMove(progress: Progress, move: number): Progress {
  const { sending, status, tasks } = progress;
  return {
    ...progress,
    sending: !status.final && wasOnlyQueuedAt(sending, move) ? requeued(sending) : sending,
    tasks: tasks.map((task) => (isOpenTask(task) && wasOnlyQueuedAt(task.sending, move) ? unsent(task) : task)),
  };
}

function unsent(task: Task): Task {
  return { ...task, sentAt: undefined, sending: requeued(task.sending) };
}
