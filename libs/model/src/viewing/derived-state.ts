import { unlessEmpty } from '../common/json.js';
import { objectOf } from '../merging/stamped-values.js';
import { grantedEffects } from '../merging/task-effect.js';
import type { Reason } from '../order/content.js';
import type { Order } from '../order/order.js';
import { openCancellation, type Progress } from '../order/progress.js';
import type { ReportedReason, ReportedState } from '../order/report.js';
import type { OrderState } from '../order/states.js';
import { followsAnswer, openQuestions, type Asked } from '../waiting/questions.js';

// Where an order stands, derived from what has been merged. Nothing here is stored.

export function stateOf(progress: Progress): OrderState {
  if (progress.status.final) return progress.status.final.state;
  const cancellation = openCancellation(progress);
  if (cancellation?.granted) return 'pendingCancellation';
  return reportedCancellation(progress)?.state ?? (cancellation ? 'assessingCancellation' : workingState(progress));
}

/** The state with any cancellation left aside: where a refused one returns to. */
export function workingState(progress: Progress): OrderState {
  const { final, open, workingAt = 0 } = progress.status;
  if (final) return final.state;
  if (openQuestions(progress).some(({ value }) => value.itemId === undefined)) return 'pending';
  if (open?.value.state !== 'pending' || open.asked) return open?.value.state ?? 'acknowledged';
  // This `pending` belongs to a question that we have answered since.
  const resumed = progress.tasks.some(
    (task) =>
      task.state === 'done' &&
      task.kind !== 'decline' &&
      task.question &&
      task.question.at >= workingAt &&
      !followsAnswer(task, open.at),
  );
  return resumed ? 'inProgress' : 'pending';
}

/** The provider's word that it is cancelling, unless that is over. */
export function reportedCancellation({ status }: Progress): ReportedState | undefined {
  const { cancellation, open, cancelRefusedAt = -1 } = status;
  const holds = cancellation && cancellation.at >= (open?.at ?? 0) && cancellation.at > cancelRefusedAt;
  return holds ? cancellation.value : undefined;
}

export function wordOf(progress: Progress): string | undefined {
  const { final, open } = progress.status;
  return final ? final.word : (reportedCancellation(progress) ?? open?.value)?.word;
}

export function reasonsOf(progress: Progress, state: OrderState): Reason[] | undefined {
  const current = reportedReasons(progress, state)?.filter(
    ({ token }) => !progress.settled?.some(({ key }) => key === token),
  );
  // The code of an earlier failure may linger on an order that now waits for something else.
  const asked = state === 'pending' ? openQuestions(progress) : [];
  const lingers = ({ code }: Reason): boolean => {
    const hasCode = ({ value }: Asked): boolean => code !== undefined && value.reason?.code === code;
    return asked.length > 0 && !asked.some(hasCode) && progress.questions?.some(hasCode) === true;
  };
  return unlessEmpty(current?.filter((reason) => !lingers(reason)).map(({ token, ...reason }) => reason) ?? []);
}

function reportedReasons(progress: Progress, state: OrderState): ReportedReason[] | undefined {
  const { final, movedOnAt = 0 } = progress.status;
  const held = (key: string): NonNullable<Progress['reasons']>[number] | undefined =>
    progress.reasons?.find((entry) => entry.key === key);
  const [own, general] = [held(state), held('any')];
  if (final) return (own ?? (general && general.at >= (final.at ?? movedOnAt) ? general : undefined))?.value;
  return [own, general].find((entry) => entry && entry.at >= movedOnAt)?.value;
}

/** The date that was last asked for, as the provider holds it. */
export function requestedDate(order: Order): string | undefined {
  const moves = grantedEffects(order).flatMap(({ requestedCompletionDate }) => requestedCompletionDate ?? []);
  const ours = moves.at(-1) ?? order.plan.content.requestedCompletionDate;
  const theirs = objectOf(order.progress.dates)?.requestedCompletionDate;
  // An echo may have lost its milliseconds.
  return theirs === undefined || theirs.slice(0, 19) === ours?.slice(0, 19) ? ours : theirs;
}

/** The date by which the order should be complete. */
export function promisedDate(order: Order): string | undefined {
  return objectOf(order.progress.dates)?.expectedCompletionDate ?? requestedDate(order);
}
