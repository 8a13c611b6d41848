import type { Reason } from '../order/content.js';
import { withTask, type Progress } from '../order/progress.js';
import type { TaskReport } from '../order/report.js';
import { isOpenTask, type Task } from '../order/task.js';
import { afterReport } from '../sending/transitions.js';
import { latest, type UpdateTime } from './update-time.js';

/** The reason for a cancellation that the provider dropped without a word. A reason that it gives later replaces this. */
export const NOT_CANCELLED: Reason = {
  code: 'notCancelled',
  text: 'The provider assessed the cancellation and went back to work on the order.',
};

/** Finds the task that a provider's report is about. */
export function findTask(progress: Progress, report: TaskReport): Task | undefined {
  const ofType = progress.tasks.filter((task) => (task.kind === 'cancel') === (report.type === 'cancel'));
  if (report.reference !== undefined) return ofType.find((task) => task.id === report.reference);
  return (
    ofType.find((task) => task.providerTaskId !== undefined && task.providerTaskId === report.providerTaskId) ??
    // A notification can arrive before the reply that gives us the provider's id for the task. Tasks are sent one at a
    // time, so it must be about the one that is out.
    ofType.findLast((task) => task.providerTaskId === undefined && mayHaveArrived(task))
  );
}

function mayHaveArrived({ sending, kind }: Task): boolean {
  const { status } = sending;
  return status === 'sending' || status === 'unknown' || (status === 'confirmed' && kind === 'cancel');
}

export function mergeTask(
  progress: Progress,
  task: Task,
  report: TaskReport | undefined,
  when: UpdateTime,
  now: number,
): Progress {
  let next: Task = {
    ...task,
    sending: afterReport(task.sending),
    providerTaskId: task.providerTaskId ?? report?.providerTaskId,
    takenAt: task.takenAt ?? now,
  };
  let { status } = progress;
  if (isOpenTask(task)) {
    const said = { word: report?.word ?? task.word, reasons: report?.reasons };
    if (report?.state === 'done' && task.kind === 'cancel') {
      next = { ...next, ...said, state: 'inProgress', granted: true };
    } else if (report?.state === 'done' || report?.state === 'terminatedWithError') {
      next = { ...next, ...said, state: report.state, endedAt: now };
      if (task.kind === 'cancel') status = { ...status, cancelRefusedAt: latest(status.cancelRefusedAt, when.at) };
    } else if (!task.granted) {
      next = { ...next, word: said.word, state: 'inProgress' };
    }
  } else if (report?.state === 'terminatedWithError' && task.reasons?.[0]?.code === NOT_CANCELLED.code) {
    next = { ...next, word: report.word, reasons: report.reasons?.length ? report.reasons : task.reasons };
  }
  return { ...withTask(progress, next), status };
}
