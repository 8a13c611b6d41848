import type { Reason } from './content.js';
import { openCancellation, type Order, type Progress, type Task } from './order.js';
import { objectOf } from './stamped-values.js';
import type { Question, ReportedState } from './report.js';
import type { OrderState } from './states.js';

// Where an order stands, derived from what has been merged. Nothing here is stored.

export type Asked = NonNullable<Task['question']>;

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
    ({ state, kind, question }) => state === 'done' && kind !== 'decline' && question && question.at >= workingAt,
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

/** What the provider still waits for. */
export function openQuestions(progress: Progress): Asked[] {
  if (!progress.questions) return [];
  const { final, movedOnAt } = progress.status;
  const items = new Map(progress.items?.map((item) => [item.wireId, item]));
  return progress.questions.filter((asked) => {
    const { kind, itemId } = asked.value;
    if (kind === 'followUpOrder') return final?.state === 'completed' && progress.followUpId === undefined;
    const item = itemId === undefined ? undefined : items.get(itemId);
    if (final ?? item?.final) return false;
    if (asked.at < ((itemId === undefined ? movedOnAt : item?.movedOnAt) ?? 0)) return false;
    return !progress.tasks.some((task) => task.state === 'done' && answers(task, asked));
  });
}

/** The open questions to which no answer is on its way. */
export function unansweredQuestions(progress: Progress): Asked[] {
  return openQuestions(progress).filter(
    (asked) => !progress.tasks.some((task) => task.state !== 'terminatedWithError' && answers(task, asked)),
  );
}

/** A customer leaves once, however often we are told; any other question can be asked anew. */
export function answers({ question }: Task, asked: Asked): boolean {
  return question?.key === asked.key && (question.at >= asked.at || asked.value.kind === 'providerChange');
}

export function questionFor(progress: Progress, kind: Task['kind']): Asked | undefined {
  const isAnswer = (question: Question): boolean => question.answers.some((answer) => answer === kind);
  return unansweredQuestions(progress).find(({ value }) => isAnswer(value));
}

export function reasonsOf(progress: Progress, state: OrderState): Reason[] | undefined {
  const { final, movedOnAt = 0 } = progress.status;
  const held = (key: string): NonNullable<Progress['reasons']>[number] | undefined =>
    progress.reasons?.find((entry) => entry.key === key);
  const [own, general] = [held(state), held('any')];
  if (final) return (own ?? (general && general.at >= (final.at ?? movedOnAt) ? general : undefined))?.value;
  return [own, general].find((entry) => entry && entry.at >= movedOnAt)?.value;
}

/** The date the CRM last asked for. */
export function requestedDate({ plan, progress }: Order): string | undefined {
  const moves = progress.tasks
    .filter(({ state }) => state === 'done')
    .flatMap(({ content }) => content.requestedCompletionDate ?? content.requestedTimeSlot?.endDateTime ?? []);
  return moves.at(-1) ?? plan.content.requestedCompletionDate;
}

/** The date by which the order should be complete. */
export function promisedDate(order: Order): string | undefined {
  return objectOf(order.progress.dates)?.expectedCompletionDate ?? requestedDate(order);
}
