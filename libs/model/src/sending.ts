import { raise } from './concerns.js';
import type { Reason } from './content.js';
import { withTask } from './merge-task.js';
import { isOpenTask, sendingOf, type Ending, type Progress, type Sending } from './order.js';
import type { OrderState, Submission } from './states.js';
import type { SendingStep } from './update.js';

/** The statuses from which each step may be taken. A worker whose claim has lapsed may still say how it went. */
const TAKEN_FROM: Record<SendingStep['type'], readonly Submission[]> = {
  claimed: ['queued'],
  notTaken: ['sending', 'unknown'],
  outcomeUnknown: ['sending'],
  refused: ['queued', 'sending', 'unknown'],
  stillUnknown: ['unknown'],
  resend: ['unknown'],
  abandoned: ['queued', 'unknown', 'confirmed'],
};

const ABANDONED: Reason = { code: 'abandoned', text: 'An operator gave it up. It may still exist at the provider.' };

export function takeStep(progress: Progress, step: SendingStep, now: number): Progress {
  const task = progress.tasks.find(({ id }) => id === step.taskId);
  const held = sendingOf(progress, step.taskId);
  if (!held || !TAKEN_FROM[step.type].includes(held.status)) return progress;
  if (step.type !== 'claimed' && step.attempt !== held.attempts) return progress;
  if (task ? !isOpenTask(task) : progress.status.final) return progress;

  const move = (sending: Partial<Sending>): Progress => {
    const next = { ...held, dueAt: undefined, ...sending };
    return task ? withTask(progress, { ...task, sending: next }) : { ...progress, sending: next };
  };
  const finish = (status: Submission, state: OrderState, by: Ending['by'], reasons: Reason[]): Progress => {
    if (!task) return end(move({ status }), { state, by, noticedAt: now }, reasons);
    const sending = { ...held, status, dueAt: undefined };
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
      return move({ status: 'queued', dueAt: step.retryAt, uncertain: step.uncertain ?? held.uncertain });
    case 'outcomeUnknown':
      return move({ status: 'unknown', dueAt: step.lookAt, uncertain: true, refusal: step.refusal });
    case 'resend':
      return move({ status: 'queued', dueAt: now, refusal: undefined });
    case 'refused':
      return finish(held.status === 'queued' ? 'withdrawn' : 'refused', 'rejected', 'refusal', step.reasons);
    case 'abandoned':
      return finish(held.status === 'queued' ? 'withdrawn' : held.status, 'failed', 'operator', [ABANDONED]);
    case 'stillUnknown': {
      const next = move({ dueAt: step.lookAt, looks: (held.looks ?? 0) + 1 });
      const { taskId, why } = step;
      return why ? raise(next, { kind: 'unknownOutcome', subject: taskId, taskId, message: why }) : next;
    }
  }
}

/** Ends an order on the gateway's own word. */
export function end(progress: Progress, final: Ending, reasons: Reason[]): Progress {
  return {
    ...progress,
    status: { ...progress.status, final },
    reasons: [{ key: final.state, value: reasons, at: progress.clock }],
  };
}
