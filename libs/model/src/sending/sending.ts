import { drop, raise } from '../waiting/attention-items.js';
import type { Reason } from '../order/content.js';
import { withTask } from '../merging/merge-task.js';
import { isOpenTask, sendingOf, type Ending, type Progress, type Sending } from '../order/order.js';
import { withTasksUnsent } from './restore.js';
import type { OrderState, Submission } from '../order/states.js';
import type { SendingStep } from '../applying/update.js';

/** The statuses from which each step may be taken. A worker whose claim has lapsed may still say how it went. */
const TAKEN_FROM: Record<SendingStep['type'], readonly Submission[]> = {
  claimed: ['queued'],
  notTaken: ['sending', 'unknown'],
  outcomeUnknown: ['sending'],
  refused: ['queued', 'sending', 'unknown'],
  stillUnknown: ['unknown'],
  resend: ['unknown'],
  retryNow: ['queued'],
  abandoned: ['queued', 'sending', 'unknown', 'confirmed'],
};

const ABANDONED: Reason = { code: 'abandoned', text: 'An operator gave it up. It may still exist at the provider.' };

export function takeStep(progress: Progress, step: SendingStep, now: number): Progress {
  const task = progress.tasks.find(({ id }) => id === step.taskId);
  const held = sendingOf(progress, step.taskId);
  if (!held || !TAKEN_FROM[step.type].includes(held.status)) return progress;
  if (step.type !== 'claimed' && step.attempt !== held.attempts) return progress;
  if (task ? !isOpenTask(task) : progress.status.final) return progress;

  const move = (sending: Partial<Sending>): Progress => {
    const next = { ...held, dueAt: undefined, absentAt: undefined, lookFailure: undefined, ...sending };
    // The last reply's 404 says nothing of this one.
    const rest = sending.failure
      ? drop(progress, ({ kind, taskId }) => kind === 'orderMissing' && taskId === step.taskId)
      : progress;
    const left = step.type === 'claimed' && { effect: step.effect, sentAt: task?.sentAt ?? progress.clock };
    return task ? withTask(rest, { ...task, ...left, sending: next }) : { ...rest, sending: next };
  };
  const finish = (status: Submission, state: OrderState, by: Ending['by'], reasons: Reason[]): Progress => {
    const sending = { ...held, status, dueAt: undefined, failure: undefined };
    if (!task) return end({ ...progress, sending }, { state, by, noticedAt: now }, reasons);
    return withTask(progress, { ...task, sending, state: 'terminatedWithError', reasons, endedAt: now });
  };

  switch (step.type) {
    case 'claimed':
      return move({
        status: 'sending',
        attempts: held.attempts + 1,
        dueAt: step.until,
        looks: undefined,
        repeated: held.uncertain,
      });
    case 'notTaken':
      return move({
        status: 'queued',
        dueAt: step.retryAt,
        uncertain: step.uncertain ?? held.uncertain,
        failure: step.failure ?? held.failure,
      });
    case 'outcomeUnknown':
      return move({
        status: 'unknown',
        dueAt: step.lookAt,
        uncertain: true,
        refusal: step.refusal,
        failure: step.failure ?? held.failure,
      });
    case 'resend': {
      const next = move({
        status: 'queued',
        dueAt: step.retryAt,
        refusal: undefined,
        taken: undefined,
        restored: undefined,
      });
      return task ? next : withTasksUnsent(next);
    }
    case 'retryNow':
      return move({ dueAt: (step.retryAt ?? 0) > now ? step.retryAt : undefined });
    case 'refused':
      return finish(held.status === 'queued' ? 'withdrawn' : 'refused', 'rejected', 'refusal', step.reasons);
    case 'abandoned':
      return finish(givenUp(held).status, 'failed', 'operator', [ABANDONED]);
    case 'stillUnknown': {
      const { taskId, why, lookAt, absentAt, lookFailure, taken = held.taken } = step;
      const next = move({ dueAt: lookAt, looks: (held.looks ?? 0) + 1, absentAt, lookFailure, taken });
      return why ? raise(next, { kind: 'unknownOutcome', subject: taskId, taskId, message: why }) : next;
    }
  }
}

export function blameProvider(progress: Progress): Progress {
  const blamed = <T extends { sending: Sending }>(holder: T): T => {
    const { failure } = holder.sending;
    if (failure?.blame !== 'unclear') return holder;
    return { ...holder, sending: { ...holder.sending, failure: { ...failure, blame: 'provider' } } };
  };
  return { ...blamed(progress), tasks: progress.tasks.map(blamed) };
}

/** Where sending stands when nothing more will be sent or awaited. */
export function givenUp({ status, attempts }: Sending): Sending {
  return { attempts, status: status === 'queued' ? 'withdrawn' : status === 'sending' ? 'unknown' : status };
}

/** Ends an order on the gateway's own word. */
export function end(progress: Progress, final: Ending, reasons: Reason[]): Progress {
  return {
    ...progress,
    status: { ...progress.status, final },
    reasons: [
      ...(progress.reasons ?? []).filter(({ key }) => key !== final.state),
      { key: final.state, value: reasons, at: progress.clock },
    ],
  };
}
