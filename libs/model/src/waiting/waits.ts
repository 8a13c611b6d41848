import { canonicalJson } from '../common/json.js';
import type { AttentionItem } from '../order/attention-item.js';
import type { Order } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import { isOpenTask, type Task } from '../order/task.js';
import type { Failure } from '../sending/failure.js';
import type { Policy } from '../sending/policy.js';
import { failureOf } from '../sending/sending.js';
import { heldBy } from '../sending/task-queue.js';
import { promisedDate, reportedCancellation } from '../viewing/derived-state.js';
import { answers, openQuestions, topicOf, type Asked } from './questions.js';

// Everything that an order can wait for, and when a person is told of it. Patience is counted in the provider's
// POLL_MS, which says how long silence is normal there, up to a limit.

/** The attention item that is raised at `dueAt` if the wait has not ended by then. */
interface Wait {
  dueAt: number;
  attention: AttentionItem;
}

export const WAIT_KINDS: readonly AttentionItem['kind'][] = [
  'requestFailing',
  'orderSilent',
  'orderOverdue',
  'taskHeld',
  'taskSilent',
  'questionUnanswered',
];

const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
/** How long polls may find an order unchanged before a person is told. */
const STANDSTILL_MS = 30 * DAY_MS;
/** Failures in a row after which a person is told. The provider's own have one item for all orders. */
const FAILURES_TO_TELL = { order: 3, unclear: 5 };

export function waitsOf(order: Order, policy: Policy): Wait[] {
  const { progress } = order;
  const forTasks = progress.tasks.filter(isOpenTask).flatMap((task) => taskWaits(progress, task, policy));
  if (progress.status.final) return forTasks;
  if (progress.sending.status !== 'confirmed') return [...unconfirmed(progress, undefined, policy), ...forTasks];
  return [...silence(order, policy), ...lateness(order), ...questionWaits(progress, policy), ...forTasks];
}

/** An order or task that the provider has not got, although we have tried. */
function unconfirmed(progress: Progress, task: Task | undefined, policy: Policy): Wait[] {
  const failure = failureOf((task ?? progress).sending);
  const taskId = task?.id;
  const isAskedAbout = progress.concerns.some(
    (held) => ['unknownOutcome', 'orderMissing', 'adjustmentFailed'].includes(held.kind) && held.taskId === taskId,
  );
  if (!failure || isAskedAbout) return [];
  const what = task ? `The ${task.kind} task` : 'The order';
  const wayOut = task ? 'resolve the task with "abandon"' : 'cancel it, or resolve it with "abandon"';
  const advice = `The gateway keeps trying, at growing intervals. Ask the provider why. To give up, ${wayOut}.`;
  const patience = Math.min(8 * policy.pollMs, HOUR_MS) + 3 * policy.settleMs;
  return failing(failure, failure.since + patience, `${what} does not get through`, advice, taskId ?? 'order', taskId);
}

function failing(
  failure: Failure,
  latest: number,
  what: string,
  advice: string,
  subject: string,
  taskId?: string,
): Wait[] {
  const { blame, count, lastAt, passedOver, problem, quote } = failure;
  if (blame === 'provider') return [];
  const others =
    blame === 'order' || passedOver > 0
      ? 'while the provider serves others'
      : 'and no other request has shown whether the cause is the order, the provider or our settings';
  const message = `${what}, ${others}. The last try failed because ${problem}${quote ? `: "${quote}"` : ''}. ${advice}`;
  // A quote may hold a time or a request's id, which is new each time although the fault is not.
  const fault = `${blame} ${problem} ${quote?.replace(/\S*\d\S*/g, '') ?? ''}`;
  const attention: AttentionItem = { kind: 'requestFailing', subject, taskId, fault, message };
  return [{ dueAt: count >= FAILURES_TO_TELL[blame] ? lastAt : latest, attention }];
}

function silence({ progress, orderDate }: Order, policy: Policy): Wait[] {
  const { heardAt = Date.parse(orderDate), failure } = progress.watch ?? {};
  const since = new Date(heardAt).toISOString();
  const message = `The provider has reported nothing new on this order since ${since}. Ask it where the order stands. If it has ended, resolve it with "setState".`;
  const silent: Wait = {
    dueAt: heardAt + (policy.looksUpOrders ? STANDSTILL_MS : policy.pollMs),
    attention: { kind: 'orderSilent', message, fault: since },
  };
  if (!failure) return [silent];
  const advice = 'A lost notification would go unnoticed. Ask the provider why, and where the order stands.';
  return [silent, ...failing(failure, Infinity, 'The order cannot be read at the provider', advice, 'poll')];
}

function lateness(order: Order): Wait[] {
  const promised = promisedDate(order);
  if (!promised) return [];
  const message = `The order was due on ${promised.slice(0, 10)} and is not complete. Ask the provider for a new date.`;
  const dueAt = Math.max(Date.parse(promised), Date.parse(order.orderDate)) + DAY_MS;
  return [{ dueAt, attention: { kind: 'orderOverdue', subject: promised, message } }];
}

function taskWaits(progress: Progress, task: Task, policy: Policy): Wait[] {
  const { id, kind, sending, requestDate, takenAt = Date.parse(requestDate) } = task;
  const about = { subject: id, taskId: id };
  const why = heldBy(progress, task, policy);
  if (why) {
    const message = `The ${kind} task has not been sent, because ${why}. Ask the provider to move on, or resolve the task with "abandon".`;
    const dueAt = Date.parse(requestDate) + Math.min(8 * policy.pollMs, DAY_MS);
    return [{ dueAt, attention: { kind: 'taskHeld', ...about, message } }];
  }
  if (sending.status !== 'confirmed') return unconfirmed(progress, task, policy);

  const { cancellation, cancelRefusedAt = -1 } = progress.status;
  const isAssessing = kind === 'cancel' && reportedCancellation(progress) !== undefined;
  const isDropped = kind === 'cancel' && !isAssessing && cancellation && cancellation.at > cancelRefusedAt;
  const polls = !policy.looksUpOrders ? 1 : (isAssessing || policy.looksUpTasks) && !isDropped ? 24 : 8;
  const what = task.granted
    ? 'The provider agreed to the cancellation, and has not ended the order'
    : isDropped
      ? 'The provider assessed the cancellation, and went back to work without answering it'
      : `The provider took the ${kind} task and has not answered it`;
  const ifGranted = kind === 'cancel' ? 'the order' : 'the task';
  const message = `${what}. Ask the provider. If it refused, resolve the task with "abandon"; if it agreed, resolve ${ifGranted} with "setState".`;
  const dueAt = takenAt + Math.min(polls * policy.pollMs, 3 * DAY_MS);
  return [{ dueAt, attention: { kind: 'taskSilent', ...about, message } }];
}

/** The open questions whose answer the provider does not have. */
export function awaitedAnswers(progress: Progress): Asked[] {
  if (progress.status.final) return [];
  return openQuestions(progress).filter(
    (asked) => !progress.tasks.some((task) => task.state === 'inProgress' && answers(progress, task, asked)),
  );
}

/** The same for as long as the same thing is asked, however often. */
export function questionKey(asked: Asked): string {
  const { value } = asked;
  return canonicalJson([topicOf(asked), value.kind, value.reason?.code, value.value]);
}

/** Where the provider says how long it waits, a person is told in good time, and again when it is too late. */
function questionWaits(progress: Progress, policy: Policy): Wait[] {
  return awaitedAnswers(progress).flatMap((asked): Wait[] => {
    const subject = questionKey(asked);
    const since = progress.askedSince?.find(({ key }) => key === subject)?.since;
    if (since === undefined) return [];
    const { kind, dueBy, answers: kinds, instruction = 'Its API takes no answer: contact it.' } = asked.value;
    const how = kinds.length > 0 ? `Answer it with ${kinds.join(' or ')}.` : instruction;
    const wait = (dueAt: number, when: string, advice = how): Wait => {
      const message = `The provider's question (${kind}) ${when}. ${advice}`;
      return { dueAt, attention: { kind: 'questionUnanswered', subject, message } };
    };
    const usual = since + Math.min(24 * policy.pollMs, 2 * DAY_MS);
    if (dueBy === undefined) return [wait(usual, `has had no answer since ${new Date(since).toISOString()}`)];
    const end = Date.parse(dueBy);
    return [
      wait(Math.min(usual, end - Math.min(DAY_MS, Math.max(end - since, 2) / 2)), `must be answered by ${dueBy}`),
      wait(end, `was not answered by ${dueBy}`, 'Ask the provider what it does now.'),
    ];
  });
}
