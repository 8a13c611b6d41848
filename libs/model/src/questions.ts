import { hash } from 'node:crypto';
import { canonicalJson, same } from './json.js';
import type { Progress, Task } from './order.js';

export type Asked = NonNullable<Task['question']>;

/** A state change and its question come within moments of each other; two visits do not. */
const SAME_ASKING_MS = 3_600_000;

/** What the provider still waits for. */
export function openQuestions(progress: Progress): Asked[] {
  if (!progress.questions) return [];
  const { final, movedOnAt, acknowledgedAt = 0 } = progress.status;
  const items = new Map(progress.items?.map((item) => [item.wireId, item]));
  return progress.questions.filter((asked) => {
    const { kind, itemId, token } = asked.value;
    if (kind === 'followUpOrder') return final?.state === 'completed' && progress.followUpId === undefined;
    const item = itemId === undefined ? undefined : items.get(itemId);
    if (final ?? item?.final) return false;
    if (asked.at < ((itemId === undefined ? movedOnAt : item?.movedOnAt) ?? 0)) return false;
    // A leaving customer's order is acknowledged for as long as it waits for our answer.
    if (itemId === undefined && kind !== 'providerChange' && asked.at < acknowledgedAt) return false;
    if (progress.settled?.some(({ key, at }) => key === token && at > asked.at)) return false;
    return !progress.tasks.some((task) => task.state === 'done' && answers(progress, task, asked));
  });
}

/** The open questions to which no answer is on its way. */
export function unansweredQuestions(progress: Progress): Asked[] {
  return openQuestions(progress).filter(
    (asked) => !progress.tasks.some((task) => task.state !== 'terminatedWithError' && answers(progress, task, asked)),
  );
}

/** A customer leaves once, however often we are told; any other question can be asked anew. */
export function answers({ status }: Progress, { question }: Task, asked: Asked): boolean {
  if (question?.key !== asked.key) return false;
  if (question.at >= asked.at || asked.value.kind === 'providerChange') return true;
  const { workingAt = 0 } = status;
  return (
    (question.value.implied ?? false) !== (asked.value.implied ?? false) &&
    same(contentOf(question), contentOf(asked)) &&
    asked.at - question.at < SAME_ASKING_MS &&
    !(workingAt > question.at && workingAt <= asked.at)
  );
}

/** The open question that a new task answers. */
export function questionFor(progress: Progress, { kind, content }: Pick<Task, 'kind' | 'content'>): Asked | undefined {
  return unansweredQuestions(progress).find(
    (asked) =>
      asked.value.answers.some((answer) => answer === kind) &&
      (content.requiredActionId === undefined || content.requiredActionId === questionId(progress, asked)),
  );
}

/** The same however often the provider repeats itself. It changes with what is asked, and once that has been answered. */
export function questionId({ tasks }: Progress, asked: Asked): string {
  const answered = tasks.filter(({ state, question }) => state === 'done' && question?.key === asked.key).length;
  return hash('sha256', canonicalJson([asked.key, answered, contentOf(asked)])).slice(0, 16);
}

function contentOf({ value: { kind, reason, value, fields } }: Asked): unknown {
  return { kind, code: reason?.code, value, fields };
}
