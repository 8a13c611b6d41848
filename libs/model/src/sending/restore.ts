import { isOpenTask, type Progress, type Sending } from '../order/order.js';

// A restore turns our clock back, and not the provider's. What the backup shows as unsent may have left since.

export function afterRestore(progress: Progress, now: number): Progress {
  const { sending, status, tasks, watch, clock } = progress;
  const isConfirmed = sending.status === 'confirmed';
  if (status.final && !tasks.some(isOpenTask)) return progress;
  return {
    ...progress,
    sending: isConfirmed ? sending : mayHaveLeft(sending, now),
    // Even a task that waits behind its order: the order may have been confirmed since.
    tasks: tasks.map((task) =>
      isOpenTask(task) && task.sending.status !== 'confirmed'
        ? { ...task, sentAt: task.sentAt ?? clock, sending: mayHaveLeft(task.sending, now) }
        : task,
    ),
    // The notifications since the backup were acknowledged, so they will not come again.
    watch: watch && { ...watch, askBy: now },
  };
}

/** Earlier looks are forgotten, since it may have been sent again after them. */
export function mayHaveLeft(sending: Sending, now: number): Sending {
  const { status, attempts, uncertain, restored, taken, refusal } = sending;
  // One attempt may have arrived before the backup, and a second after it.
  const repeated =
    sending.repeated === true || (!restored && (uncertain === true || status === 'sending')) || undefined;
  return { status: 'unknown', attempts, repeated, taken, refusal, uncertain: true, restored: true, dueAt: now };
}

/** The provider has not got the order, so it can have none of its tasks. A cancellation then withdraws it. */
export function withTasksUnsent(progress: Progress): Progress {
  const tasks = progress.tasks.map((task) =>
    isOpenTask(task) && task.sending.restored
      ? { ...task, sentAt: undefined, sending: { status: 'queued' as const, attempts: task.sending.attempts } }
      : task,
  );
  return { ...progress, tasks };
}
