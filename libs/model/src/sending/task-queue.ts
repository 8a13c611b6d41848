import { openCancellation, type Progress } from '../order/progress.js';
import { isOpenTask, type Task } from '../order/task.js';
import type { Policy } from './policy.js';

/** The open tasks that the provider is not known to have. */
export function unsentTasks(progress: Progress): Task[] {
  return progress.tasks.filter((task) => isOpenTask(task) && task.sending.status !== 'confirmed');
}

/** What a queued task waits for: the order's confirmation, another task, or the provider's readiness for tasks. */
export type TaskHold = { by: 'order' | 'provider' } | { by: 'task'; ahead: Task };

/**
 * What keeps a queued task from leaving, if anything does. Tasks leave one at a time and in order, except that a
 * cancellation passes the changes before it: each day that it waits can cost a technician's visit.
 */
export function heldBy(progress: Progress, task: Task, policy: Policy): TaskHold | undefined {
  if (task.sending.status !== 'queued') return undefined;
  if (progress.sending.status !== 'confirmed') return { by: 'order' };
  const ahead = task.kind === 'cancel' ? task : (openCancellation(progress) ?? unsentTasks(progress)[0]);
  if (ahead && ahead !== task) return { by: 'task', ahead };
  return !progress.status.final && policy.mustWait(task) ? { by: 'provider' } : undefined;
}
