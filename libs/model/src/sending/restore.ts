import type { Progress } from '../order/progress.js';
import { isOpenTask, type Task } from '../order/task.js';
import { isRestored } from './sending.js';
import { inDoubtAfterRestore, requeued } from './transitions.js';

// Restoring a backup takes our database back in time, but not the provider's. So whatever the backup shows as unsent
// may have been sent since, and must be looked up before it is sent.

export function afterRestore(progress: Progress, now: number): Progress {
  const { sending, status, tasks, watch, clock } = progress;
  if (status.final && !tasks.some(isOpenTask)) return progress;
  return {
    ...progress,
    sending: sending.status === 'confirmed' ? sending : inDoubtAfterRestore(sending, now),
    // This includes a task that waits for its order to be confirmed, since that may have happened after the backup.
    tasks: tasks.map((task) =>
      isOpenTask(task) && task.sending.status !== 'confirmed' ? taskInDoubt(task, clock, now) : task,
    ),
    // Poll at once. We acknowledged the notifications that came after the backup, so the provider will not repeat them.
    watch: watch && { ...watch, askBy: now },
  };
}

/** `clock` is the order's `Progress.clock`: the earliest provider time at which the task can have left. */
export function taskInDoubt(task: Task, clock: number, now: number): Task {
  return { ...task, sentAt: task.sentAt ?? clock, sending: inDoubtAfterRestore(task.sending, now) };
}

/**
 * For an order that the provider proves not to have. It cannot have got a cancellation or change of that order either,
 * so tasks that a restore put in doubt are queued again. If one is a cancellation, it then withdraws the order.
 */
export function withTasksUnsent(progress: Progress): Progress {
  const tasks = progress.tasks.map((task) =>
    isOpenTask(task) && isRestored(task.sending)
      ? { ...task, sentAt: undefined, sending: requeued(task.sending) }
      : task,
  );
  return { ...progress, tasks };
}
