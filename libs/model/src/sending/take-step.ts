import type { Reason } from '../order/content.js';
import { endOrder, withTask, type Progress } from '../order/progress.js';
import { isOpenTask, type Task } from '../order/task.js';
import { drop, raise } from '../waiting/attention-items.js';
import { withTasksUnsent } from './restore.js';
import { failureOf, type Sending } from './sending.js';
import type { SendingStep } from './steps.js';
import { afterStep } from './transitions.js';

const ABANDONED: Reason = { code: 'abandoned', text: 'An operator gave it up. It may still exist at the provider.' };
const NEVER_SENT: Reason = { code: 'abandoned', text: 'An operator gave it up before it was sent.' };

/** Moves the sending of an order, or of one of its tasks, and makes the other changes that go with the step. */
export function takeStep(progress: Progress, step: SendingStep, now: number): Progress {
  if (step.taskId === undefined) return takeOrderStep(progress, step, now);
  const task = progress.tasks.find(({ id }) => id === step.taskId);
  return task ? takeTaskStep(progress, task, step, now) : progress;
}

function takeOrderStep(progress: Progress, step: SendingStep, now: number): Progress {
  const sending = afterStep(progress.sending, step, now);
  if (!sending || progress.status.final) return progress;
  const moved = { ...updateAttention(progress, step, sending), sending };
  switch (step.type) {
    case 'refused':
      return endOrder(moved, { state: 'rejected', by: 'refusal', noticedAt: now }, step.reasons);
    case 'abandoned': {
      const isUnsent = progress.hold && progress.sending.status === 'queued' && !progress.sending.uncertain;
      return endOrder(moved, { state: 'failed', by: 'operator', noticedAt: now }, [isUnsent ? NEVER_SENT : ABANDONED]);
    }
    case 'resend':
      return withTasksUnsent(moved);
    default:
      return moved;
  }
}

function takeTaskStep(progress: Progress, task: Task, step: SendingStep, now: number): Progress {
  const sending = afterStep(task.sending, step, now);
  if (!sending || !isOpenTask(task)) return progress;
  const change = (changes: Partial<Task>): Progress =>
    withTask(updateAttention(progress, step, sending), { ...task, sending, ...changes });
  switch (step.type) {
    case 'claimed':
      return change({ expanded: step.expanded, effect: step.effect, sentAt: task.sentAt ?? progress.clock });
    case 'refused':
      return change({ state: 'terminatedWithError', reasons: step.reasons, endedAt: now });
    case 'abandoned':
      return change({ state: 'terminatedWithError', reasons: [ABANDONED], endedAt: now });
    default:
      return change({});
  }
}

function updateAttention(progress: Progress, step: SendingStep, sending: Sending): Progress {
  const { taskId } = step;
  if (step.type === 'stillUnknown' && step.attention)
    return raise(progress, { ...step.attention, subject: taskId, taskId });
  // An `orderMissing` item reports a 404 to the previous attempt. If this one got a 404 too, the item is raised again.
  const hasFailed = (step.type === 'notTaken' || step.type === 'outcomeUnknown') && failureOf(sending) !== undefined;
  return hasFailed ? drop(progress, (item) => item.kind === 'orderMissing' && item.taskId === taskId) : progress;
}

/** The provider is down or paused, so it takes the blame for each failure whose cause was unclear. */
export function blameProvider(progress: Progress): Progress {
  const blamed = <T extends { sending: Sending }>(holder: T): T => {
    const failure = failureOf(holder.sending);
    if (failure?.blame !== 'unclear') return holder;
    return { ...holder, sending: { ...holder.sending, failure: { ...failure, blame: 'provider' } } };
  };
  return { ...blamed(progress), tasks: progress.tasks.map(blamed) };
}
