import { hash } from 'node:crypto';
import { canonicalJson, isObject, same } from '../common/json.js';
import type { Stamped } from '../merging/stamped-values.js';
import type { TaskContent } from '../order/content.js';
import { endingOf, type ItemProgress, type Progress } from '../order/progress.js';
import type { Question } from '../order/report.js';
import type { Task } from '../order/task.js';

/** A provider's question, with the provider's time at which it was asked. */
export type Asked = NonNullable<Task['question']>;

/** Two mentions of a question within this time are one question. A visit, for example, cannot fail twice in an hour. */
const SAME_ASKING_MS = 3_600_000;
/** A change to `pending` and the question that explains it are no further apart than this. */
const TOGETHER_MS = 5 * 60_000;
/** Events that are no further apart than this come from one action at the provider. */
const SAME_TRANSACTION_MS = 1000;

/**
 * What a question is about. A question that we inferred from a state (`implied`) has the same topic as the one that the
 * provider then asks outright, although the two are stored apart.
 */
export function topicOf({ value: { kind, subject, itemId } }: Asked): string {
  if (itemId !== undefined) return canonicalJson({ itemId });
  return canonicalJson(subject === undefined ? kind : { kind, subject });
}

/** The questions that the provider still waits on. An implied one is left out if the provider has asked outright. */
export function openQuestions(progress: Progress): Asked[] {
  const questions = progress.questions?.map((asked) => withLatestValues(progress, asked));
  if (!questions) return [];
  const items = new Map(progress.items?.map((item) => [item.wireId, item]));
  const open = questions.filter((asked) => isOpen(progress, asked, items.get(asked.value.itemId ?? '')));
  return open.filter((asked) => {
    if (!asked.value.implied) return true;
    const proper = questions.filter(({ value }) => !value.implied && value.itemId === asked.value.itemId);
    // A provider may leave the code of an earlier failure on an order that now waits for something else.
    const explains = (other: Asked): boolean =>
      !other.value.lingers &&
      (other.value.kind !== asked.value.kind || other.value.reason?.code === undefined) &&
      areTogether(progress, other, asked, TOGETHER_MS);
    return !proper.some((other) => open.includes(other) || explains(other));
  });
}

/**
 * Updates a question with values reported after it was asked. The provider may change an estimate or a date without
 * asking again, and a yes would then accept the new one.
 */
function withLatestValues({ details, dates, proposed }: Progress, asked: Asked): Asked {
  const latestOf = (name: string): Stamped<unknown> | undefined =>
    [
      ...(details?.filter(({ key }) => name === `providerDetails.${key}`) ?? []),
      ...(asked.value.answers.includes('accept') ? (proposed?.filter(({ key }) => name === key) ?? []) : []),
      ...(dates?.filter(({ key }) => name === key) ?? []),
    ].find(({ at }) => at > asked.at);
  let { value } = asked;
  for (const field of asked.value.fields ?? []) {
    const latest = latestOf(field.name);
    if (!latest || same(latest.value, field.value)) continue;
    const fields = value.fields?.map((each) => (each === field ? { ...field, value: latest.value } : each));
    const isMain = field === asked.value.fields?.[0] && same(value.value, field.value);
    const within =
      isObject(value.value) && Object.hasOwn(value.value, field.name)
        ? { ...value.value, [field.name]: latest.value }
        : value.value;
    value = { ...value, fields, value: isMain ? latest.value : within };
  }
  const due = value.kind === 'providerChange' ? (latestOf('respondTime')?.value as string | undefined) : undefined;
  if (due && due !== value.dueBy)
    value = { ...value, dueBy: due, value: isObject(value.value) ? { ...value.value, respondTime: due } : value.value };
  return value === asked.value ? asked : { ...asked, value };
}

function isOpen(progress: Progress, asked: Asked, item: ItemProgress | undefined): boolean {
  const { final, movedOnAt = 0, acknowledgedAt = 0 } = progress.status;
  const { kind, itemId, token, untilSettled } = asked.value;
  if (progress.settled?.some(({ key, at }) => key === token && at > asked.at)) return false;
  if (kind === 'followUpOrder') return final?.state === 'completed' && progress.followUpId === undefined;
  if ((final ?? endingOf(item)) || isRemoved(progress, itemId)) return false;
  // The order of a customer who is leaving stays `acknowledged` while it waits for our answer, so that state does not
  // end its question.
  const orderMovedAt = kind === 'providerChange' ? movedOnAt : Math.max(movedOnAt, acknowledgedAt);
  if (!untilSettled && asked.at < (itemId === undefined ? orderMovedAt : (item?.movedOnAt ?? 0))) return false;
  return !progress.tasks.some((task) => task.state === 'done' && answers(progress, task, asked));
}

/** Whether a granted amendment has taken this item out of the order. */
function isRemoved({ tasks }: Progress, itemId: string | undefined): boolean {
  const granted = tasks.flatMap(({ state, effect }) => (state === 'done' ? (effect?.productOrderItem ?? []) : []));
  return granted.some(({ id, action }) => id === itemId && action === 'delete');
}

/**
 * Whether two questions were asked within `ms` of each other, with no sign between them that the provider resumed work.
 */
function areTogether({ status: { workingAt = 0 } }: Progress, a: Asked, b: Asked, ms: number): boolean {
  const [first, last] = [Math.min(a.at, b.at), Math.max(a.at, b.at)];
  return last - first < ms && !(workingAt > first && workingAt <= last);
}

/** The open questions to which no answer is on its way. */
export function unansweredQuestions(progress: Progress): Asked[] {
  return openQuestions(progress).filter(
    (asked) => !progress.tasks.some((task) => task.state !== 'terminatedWithError' && answers(progress, task, asked)),
  );
}

/**
 * Whether a task answers this question. It does if it was made for this question, or for an earlier mention of the same
 * one. Every mention of a change of provider is the same question, unless the order is `pending` again with another
 * date or line.
 */
export function answers(progress: Progress, task: Task, asked: Asked): boolean {
  const { question } = task;
  if (!question || topicOf(question) !== topicOf(asked)) return false;
  if (question.at >= asked.at) return true;
  if (asked.value.kind === 'providerChange') {
    const isPending = progress.status.open?.value.state === 'pending' && progress.status.open.at > question.at;
    const isOther = asked.value.fields?.some(({ name, value }) => {
      const answered = question.value.fields?.filter((field) => field.name === name) ?? [];
      return answered.length > 0 && !answered.some((field) => same(field.value, value));
    });
    return !(isPending && isOther);
  }
  // A question that was read from a poll lacks some of its notification's fields, so their contents cannot be compared.
  const isPolled = (asked.value.askedAt ?? question.value.askedAt) !== undefined;
  const isCounterpart =
    isPolled || (!question.value.implied !== !asked.value.implied && same(contentOf(question), contentOf(asked)));
  return isCounterpart && areTogether(progress, question, asked, SAME_ASKING_MS) && !followsAnswer(task, asked.at);
}

/**
 * Whether the provider's time `at` is after it had this task's answer. If not, a report of that time is a late mention
 * of the question that was answered.
 */
export function followsAnswer({ question, endedAt = Infinity }: Task, at: number): boolean {
  const gap = at - (question?.at ?? at);
  return gap >= SAME_ASKING_MS || (at > endedAt && gap > SAME_TRANSACTION_MS);
}

/** The open question that a new task answers. */
export function questionFor(progress: Progress, { kind, content }: Pick<Task, 'kind' | 'content'>): Asked | undefined {
  const open = unansweredQuestions(progress).filter(({ value }) => value.answers.some((answer) => answer === kind));
  if (content.requiredActionId !== undefined)
    return open.find((asked) => questionId(progress, asked) === content.requiredActionId);
  return (
    open.find(({ value }) => value.subject !== undefined && carriesField(content, value)) ??
    open.find(({ value }) => !value.needsContent || content.note?.length)
  );
}

function carriesField(content: TaskContent, { fields = [] }: Question): boolean {
  return fields.some(({ name, itemId }) => {
    const [first = '', second = ''] = name.split('.');
    if (first === 'providerOptions') return content.providerOptions?.[second] !== undefined;
    return Object.hasOwn(content, itemId === undefined ? first : 'productOrderItem');
  });
}

/**
 * The id that the CRM sees. It stays the same when the provider repeats a question, and changes when something else is
 * asked, or the same is asked again after an answer.
 */
export function questionId({ tasks }: Progress, asked: Asked): string {
  const answered = tasks.filter(
    ({ state, question }) => state === 'done' && question && topicOf(question) === topicOf(asked),
  ).length;
  return hash('sha256', canonicalJson([topicOf(asked), answered, contentOf(asked)])).slice(0, 16);
}

function contentOf({ value: { kind, reason, value, fields } }: Asked): unknown {
  return { kind, code: reason?.code, value, fields };
}
