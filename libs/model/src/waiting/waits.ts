import { canonicalJson } from '../common/json.js';
import { endedIncomplete } from '../merging/final-read.js';
import type { AttentionItem, Wait } from '../order/attention-item.js';
import type { Order } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import { isOpenTask, type Task } from '../order/task.js';
import type { Failure } from '../sending/failure.js';
import { readyAt } from '../sending/hold.js';
import type { Policy } from '../sending/policy.js';
import { failureOf } from '../sending/sending.js';
import { heldBy, type TaskHold } from '../sending/task-queue.js';
import { promisedDate, reportedCancellation } from '../viewing/derived-state.js';
import { orderAttention, type OrderAttention } from './attention-messages.js';
import { holdWaits } from './hold-waits.js';
import { answers, openQuestions, topicOf, type Asked } from './questions.js';

// Everything that an order can wait for, and when a person is told of it. Most limits are multiples of the provider's
// POLL_MS, which says how long silence is normal there, and each is capped at a fixed time.

export const WAIT_KINDS: readonly AttentionItem['kind'][] = [
  'requestFailing',
  'orderSilent',
  'orderOverdue',
  'orderHeld',
  'taskHeld',
  'taskSilent',
  'questionUnanswered',
];

const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
/** How long polls may find an order unchanged before a person is told. */
const STANDSTILL_MS = 30 * DAY_MS;
/** After how many failures in a row a person is told, by who is to blame. An outage has its own item, for all orders. */
const FAILURES_TO_TELL = { order: 3, unclear: 5 };

export function waitsOf(order: Order, policy: Policy): Wait[] {
  const { progress } = order;
  const forTasks = progress.tasks.filter(isOpenTask).flatMap((task) => taskWaits(progress, task, policy));
  if (progress.status.final) return [...failedFinalRead(order), ...forTasks];
  if (progress.hold && progress.sending.status === 'queued')
    return [...holdWaits(progress.hold, heldPatience(policy)), ...forTasks];
  if (progress.sending.status !== 'confirmed') return [...unconfirmed(progress, undefined, policy), ...forTasks];
  return [...silence(order, policy), ...lateness(order), ...questionWaits(progress, policy), ...forTasks];
}

/** The wait for an order or task to get through, once an attempt has failed and no other item reports that. */
function unconfirmed(progress: Progress, task: Task | undefined, policy: Policy): Wait[] {
  const failure = failureOf((task ?? progress).sending);
  const taskId = task?.id;
  const isAskedAbout = progress.concerns.some(
    (held) => ['unknownOutcome', 'orderMissing', 'adjustmentFailed'].includes(held.kind) && held.taskId === taskId,
  );
  if (!failure || isAskedAbout) return [];
  const deadline = failure.since + sendingPatience(policy);
  // If the provider's `Retry-After` rules out another try before the deadline, there is nothing to wait for.
  return failing('sendingFails', failure, (failure.notBefore ?? 0) >= deadline ? failure.lastAt : deadline, task);
}

/** How long an order or task may fail to get through before a person is told. */
export function sendingPatience({ pollMs, settleMs }: Pick<Policy, 'pollMs' | 'settleMs'>): number {
  return Math.min(8 * pollMs, HOUR_MS) + 3 * settleMs;
}

/** The wait for a request that keeps failing. A person is told after a few failures in a row, or at `latest`. */
function failing(code: 'sendingFails' | 'pollFails', failure: Failure, latest: number, task?: Task): Wait[] {
  const { blame, count, lastAt, passedOver, problem, quote } = failure;
  if (blame === 'provider') return [];
  const othersServed = blame === 'order' || passedOver > 0;
  const attention: AttentionItem = {
    ...orderAttention(code, { taskKind: task?.kind, othersServed, problem, quote }),
    subject: code === 'pollFails' ? 'poll' : (task?.id ?? 'order'),
    taskId: task?.id,
    // The provider's words may hold a time or a request's id, which is new each time although the fault is not.
    fault: `${blame} ${problem} ${quote?.replace(/\S*\d\S*/g, '') ?? ''}`,
  };
  return [{ dueAt: count >= FAILURES_TO_TELL[blame] ? lastAt : latest, attention }];
}

function silence({ progress, orderDate }: Order, policy: Policy): Wait[] {
  const { heardAt = Date.parse(orderDate), failure, laggingSince } = progress.watch ?? {};
  const since = new Date(heardAt).toISOString();
  const silent: Wait = {
    dueAt: heardAt + (policy.looksUpOrders ? STANDSTILL_MS : policy.pollMs),
    attention: { ...orderAttention('orderSilent', { since }), fault: since },
  };
  return [silent, ...(failure ? failing('pollFails', failure, Infinity) : lagging(laggingSince, policy))];
}

function lagging(since: number | undefined, policy: Policy): Wait[] {
  if (since === undefined) return [];
  const attention = { ...orderAttention('pollLags', { since: new Date(since).toISOString() }), subject: 'poll' };
  return [{ dueAt: since + Math.min(24 * policy.pollMs, DAY_MS), attention }];
}

/** The last try at reading an order after its end has failed, and what its final notification left out is still missing. */
function failedFinalRead(order: Order): Wait[] {
  const { finalReadsLeft, watch: { failure } = {} } = order.progress;
  if (finalReadsLeft !== 0 || !failure || !endedIncomplete(order)) return [];
  const { problem, quote, lastAt } = failure;
  return [{ dueAt: lastAt, attention: { ...orderAttention('finalReadFails', { problem, quote }), subject: 'poll' } }];
}

/** When an open order becomes late: a day after it was due, and no sooner than a day after it could have left. */
export function lateFrom(order: Order): number {
  const dueDate = promisedDate(order);
  return dueDate ? Math.max(Date.parse(dueDate), readyAt(order)) + DAY_MS : Infinity;
}

function lateness(order: Order): Wait[] {
  const dueDate = promisedDate(order);
  if (!dueDate) return [];
  return [{ dueAt: lateFrom(order), attention: { ...orderAttention('orderOverdue', { dueDate }), subject: dueDate } }];
}

function taskWaits(progress: Progress, task: Task, policy: Policy): Wait[] {
  const { id, kind, sending, requestDate, takenAt = Date.parse(requestDate) } = task;
  const about = { subject: id, taskId: id };
  const hold = heldBy(progress, task, policy);
  if (hold) {
    const dueAt = Date.parse(requestDate) + heldPatience(policy);
    return [{ dueAt, attention: { ...heldItem(task, hold), ...about } }];
  }
  if (sending.status !== 'confirmed') return unconfirmed(progress, task, policy);

  const { cancellation, cancelRefusedAt = -1 } = progress.status;
  const isAssessing = kind === 'cancel' && reportedCancellation(progress) !== undefined;
  const isDropped = kind === 'cancel' && !isAssessing && cancellation && cancellation.at > cancelRefusedAt;
  const polls = !policy.looksUpOrders ? 1 : (isAssessing || policy.looksUpTasks) && !isDropped ? 24 : 8;
  const code = task.granted ? 'cancellationUnfinished' : isDropped ? 'cancellationDropped' : 'taskUnanswered';
  const dueAt = takenAt + Math.min(polls * policy.pollMs, 3 * DAY_MS);
  return [{ dueAt, attention: { ...orderAttention(code, { taskKind: kind }), ...about } }];
}

/** How long an order or task may wait for something else to get out of its way. */
function heldPatience({ pollMs }: Policy): number {
  return Math.min(8 * pollMs, DAY_MS);
}

function heldItem({ kind: taskKind }: Task, hold: TaskHold): OrderAttention {
  switch (hold.by) {
    case 'order':
      return orderAttention('taskAwaitsOrder', { taskKind });
    case 'task':
      return orderAttention('taskAwaitsTask', { taskKind, aheadKind: hold.ahead.kind, aheadId: hold.ahead.id });
    case 'provider':
      return orderAttention('taskAwaitsProvider', { taskKind });
  }
}

/** The open questions whose answer the provider does not have. */
export function awaitedAnswers(progress: Progress): Asked[] {
  if (progress.status.final) return [];
  return openQuestions(progress).filter(
    (asked) => !progress.tasks.some((task) => task.state === 'inProgress' && answers(progress, task, asked)),
  );
}

/** Identifies a question by what it asks, so that its deadline does not start again when the provider repeats it. */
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
    const { kind: questionKind, dueBy, instruction, instructionCode } = asked.value;
    const asking = { questionKind, answers: asked.value.answers, instruction, instructionCode };
    const wait = (dueAt: number, said: OrderAttention): Wait => ({ dueAt, attention: { ...said, subject } });
    const usual = since + Math.min(24 * policy.pollMs, 2 * DAY_MS);
    if (dueBy === undefined)
      return [wait(usual, orderAttention('questionWaiting', { ...asking, since: new Date(since).toISOString() }))];
    const end = Date.parse(dueBy);
    const inGoodTime = end - Math.min(DAY_MS, Math.max(end - since, 2) / 2);
    return [
      wait(Math.min(usual, inGoodTime), orderAttention('questionDue', { ...asking, dueBy })),
      wait(end, orderAttention('questionExpired', { questionKind, dueBy })),
    ];
  });
}
