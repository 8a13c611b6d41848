import type { ProviderUpdate } from '../applying/update.js';
import { canonicalJson, extend } from '../common/json.js';
import type { Order } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import type { Alert, Question, Report } from '../order/report.js';
import { isFinal } from '../order/states.js';
import type { Task } from '../order/task.js';
import { isRepeated } from '../sending/sending.js';
import { afterDuplicateNamed, afterRejectedCopy, afterReport } from '../sending/transitions.js';
import { reportedCancellation, workingState } from '../viewing/derived-state.js';
import { drop, raise } from '../waiting/attention-items.js';
import { orderAttention, type DoubtAboutCopy } from '../waiting/attention-messages.js';
import { withChangedParties, withoutOurAgreement, withoutOurParties } from './echoes.js';
import { mergeItems } from './merge-items.js';
import { contradiction, mergeStatus } from './merge-status.js';
import { findTask, mergeTask } from './merge-task.js';
import { mergeOptions } from './reported-options.js';
import { record } from './stamped-values.js';
import { effectOf, reportOf } from './task-effect.js';
import { withUnsentEchoes } from './unsent-echoes.js';
import { recordUnmapped } from './unmapped.js';
import { HALF_TICK, isFarAhead, timeOf, type UpdateTime } from './update-time.js';

/** The parts of an order's progress that a report updates whatever state the order is in. */
type Facts = Omit<Progress, 'sending' | 'status' | 'tasks' | 'concerns' | 'clock' | 'notifications'>;

/** Whether a report is about another provider order that carries this order's reference. */
export function isSecondCopy(progress: Progress, { providerOrderId }: Report): boolean {
  if (providerOrderId === undefined) return false;
  return isDiscarded(progress, providerOrderId) || (progress.providerOrderId ?? providerOrderId) !== providerOrderId;
}

export function isDiscarded(progress: Progress, providerOrderId: string | undefined): boolean {
  return providerOrderId !== undefined && (progress.discardedIds?.includes(providerOrderId) ?? false);
}

export function mergeReport(order: Order, update: ProviderUpdate, now: number): Progress {
  const reported = withUnsentEchoes(order, update.report);
  const report =
    order.origin === 'provider'
      ? withoutImplied(reported)
      : withChangedParties(order, withoutOurAgreement(order, withoutOurParties(order, reported)));
  if (isSecondCopy(order.progress, report)) return noteSecondCopy(order.progress, report);
  const held = report.referenceExists ? noteEarlierCopy(order) : order.progress;
  // If we may have sent two copies, a rejection may be of the duplicate only. A provider may send its reason later, so
  // a rejection with no reason is treated like one whose reason names a duplicate.
  const suspect = report.maybeDuplicate === true || !report.reasons?.length;
  if (suspect && report.state?.state === 'rejected' && isRepeated(held.sending) && isUnstarted(held)) {
    return discardRejectedCopy(held, report, now);
  }

  const when = timeOf(held, update, now);
  // A poll can give the time since which a question has been open. The order's clock moves up to that time, so that
  // the next reply or poll counts as later than the question and can end it.
  const askedAt = Math.max(0, ...(report.questions ?? []).map(({ askedAt: at = 0 }) => (isFarAhead(at, now) ? 0 : at)));
  let progress: Progress = extend(held, {
    questions: mergeQuestions(held.questions, report.questions, when.at, askedAt),
    items: mergeItems(order, report, when),
    options: mergeOptions(order, report, when.at),
    providerOrderId: held.providerOrderId ?? report.providerOrderId,
    sending: afterReport(held.sending),
    clock: Math.max(held.clock, when.at, askedAt),
    lastEvent: when.time && when.at >= (held.lastEvent?.at ?? 0) ? when.time : held.lastEvent,
    notifications: held.notifications + (update.type === 'notified' ? 1 : 0),
    ...mergeFacts(held, report, when),
  });
  if (report.state) {
    progress.status = mergeStatus(held.status, report.state, when, now);
    const conflict = contradiction(progress.status, report.state, when);
    if (conflict) progress = raise(progress, conflict);
  }
  if ((when.kind === 'current' || when.kind === 'undated') && showsProgress(held, report))
    progress.status = { ...progress.status, movedOnAt: when.at };
  if (report.remark) {
    progress = raise(progress, {
      ...orderAttention('providerRemark', { remark: report.remark }),
      subject: report.remark,
    });
  }
  const taskId = update.type === 'replied' ? update.taskId : undefined;
  const task = progress.tasks.find(({ id }) => id === taskId) ?? (report.task && findTask(progress, report.task));
  if (!task) return isFinalReply(update) ? { ...progress, finalReadsLeft: 0 } : progress;
  progress = mergeTask(progress, task, report.task, when, now);
  const isGranted = task.state !== 'done' && progress.tasks.some(({ id, state }) => id === task.id && state === 'done');
  return isGranted ? mergeGrant({ ...order, progress }, task, when) : progress;
}

/**
 * On an order that the provider opened, `pending` means that it waits for another operator. So the state implies no
 * question for us, except our consent to a change of provider.
 */
function withoutImplied(report: Report): Report {
  return {
    ...report,
    questions: report.questions?.filter(({ implied, kind }) => !implied || kind === 'providerChange'),
  };
}

/** Whether a poll shows that work has gone on within one state: an item that was open is complete, or a step is new. */
function showsProgress(
  { items = [], clock }: Progress,
  { state, items: reported = [], milestones = [] }: Report,
): boolean {
  if (state?.state !== 'inProgress') return false;
  const wasOpen = (id: string): boolean =>
    items.some(({ wireId, state: own, final }) => wireId === id && own && !final);
  return (
    reported.some((item) => item.state === 'completed' && wasOpen(item.id)) ||
    milestones.some(({ date }) => date !== undefined && Date.parse(date) > clock)
  );
}

/** Whether a reply shows the order as ended. A reply holds the whole order, so no final read is needed after it. */
function isFinalReply({ type, report }: ProviderUpdate): boolean {
  return type === 'replied' && report.state !== undefined && isFinal(report.state.state);
}

/**
 * Applies what a granted task changes. The change is dated just before the report that grants it, so that any values
 * in that report win over the ones that we asked for.
 */
function mergeGrant(order: Order, task: Task, when: UpdateTime): Progress {
  const report = reportOf(effectOf(order, task));
  const justBefore = { ...when, at: (when.kind === 'overtaken' ? order.progress.clock : when.at) - HALF_TICK };
  const { dates } = mergeFacts(order.progress, report, justBefore);
  return { ...order.progress, dates, items: mergeItems(order, report, justBefore) };
}

/** A provider rejects a duplicate when it first checks the order, so one that it has begun work on is no duplicate. */
function isUnstarted(progress: Progress): boolean {
  return workingState(progress) === 'acknowledged' && !reportedCancellation(progress);
}

function mergeFacts(held: Progress, report: Report, { at }: UpdateTime): Facts {
  const keyed = <T>(values: T[] | undefined, keyOf: (value: T) => unknown): [string, T][] | undefined =>
    values?.map((value) => [canonicalJson(keyOf(value)), value]);
  const asksOfOrder = report.questions?.some(({ kind, itemId }) => itemId === undefined && kind !== 'followUpOrder');
  const explained = asksOfOrder ? 'pending' : (report.state?.state ?? 'any');
  const closedWins = (a: Alert, b: Alert): number => Number(a.status === 'closed') - Number(b.status === 'closed');
  return {
    reasons: record(held.reasons, [[explained, report.reasons?.length ? report.reasons : undefined]], at),
    dates: record<string>(held.dates, Object.entries({ ...report.dates }), at),
    attributes: record(held.attributes, Object.entries(report.attributes ?? {}), at),
    documents: record(
      held.documents,
      keyed(report.documents, ({ id, itemId }) => [id, itemId]),
      at,
    ),
    relatedOrders: record(
      held.relatedOrders,
      keyed(report.relatedOrders, ({ id }) => id),
      at,
    ),
    unmapped: recordUnmapped(held.unmapped, report.unmapped, at),
    settled: record<true>(
      held.settled,
      report.settled?.map((token) => [token, true]),
      at,
    ),
    details: record(held.details, Object.entries(report.details ?? {}), at),
    proposed: record(held.proposed, Object.entries(report.proposed ?? {}), at),
    memo: record(held.memo, Object.entries(report.memo ?? {}), at),
    milestones: record(
      held.milestones,
      keyed(report.milestones, ({ date, name, code, message, itemId }) => [date, name, code, message, itemId]),
      at,
    ),
    alerts: record(
      held.alerts,
      keyed(report.alerts, ({ id, itemId }) => [id, itemId]),
      at,
      closedWins,
    ),
    notes: record(
      held.notes,
      keyed(report.notes, ({ date, text }) => [date, text]),
      at,
    ),
    parties: record(
      held.parties,
      keyed(report.parties, ({ role }) => role),
      at,
    ),
  };
}

function mergeQuestions(
  held: Progress['questions'],
  questions: readonly Question[] = [],
  at: number,
  latestAskedAt: number,
): Progress['questions'] {
  return questions.reduce((all, question) => {
    const { kind, subject, itemId, implied, lingers, token, askedAt = Infinity } = question;
    const ofOrder = (implied ?? subject) ? { implied, kind, subject } : kind;
    const key = canonicalJson(itemId === undefined ? ofOrder : { implied, itemId });
    const mentioned = lingers ? all?.find((asked) => asked.key === key && asked.value.token === token) : undefined;
    if (mentioned) return all?.map((asked) => (asked === mentioned ? { ...asked, at: Math.min(asked.at, at) } : asked));
    return record(all, [[key, question]], askedAt <= latestAskedAt ? askedAt : at);
  }, held);
}

/**
 * The provider reports on our reference under another id than the one we follow. A person is advised to cancel that
 * copy only if both are known to be alive, because otherwise it may be the only real order.
 */
function noteSecondCopy(progress: Progress, { providerOrderId: other = '', state }: Report): Progress {
  if (isDiscarded(progress, other)) return progress;
  const { providerOrderId: followed = '', status } = progress;
  const isHeardOf = (status.open ?? status.cancellation ?? status.final?.word) !== undefined;
  if (isHeardOf && (state?.state === 'rejected' || state?.state === 'cancelled')) return discard(progress, other);
  const copies = { followedId: followed, otherId: other };
  const doubt = isHeardOf ? doubtAboutReportedCopy(progress) : 'neverReported';
  const item = doubt ? orderAttention('wrongCopyFollowed', { ...copies, doubt }) : orderAttention('secondCopy', copies);
  return raise(progress, { ...item, subject: other });
}

/** If the CRM has been told of the rejection before its reason came, only an operator can take that back. */
function noteEarlierCopy({ origin, plan, progress }: Order): Progress {
  const { final } = progress.status;
  if (origin !== 'crm' || plan.adopted || final?.ruling) return progress;
  if (!final) return { ...progress, sending: afterDuplicateNamed(progress.sending) };
  const item = orderAttention('rejectedAsDuplicate', { followedId: progress.providerOrderId ?? '' });
  return final.state === 'rejected' ? raise(progress, { ...item, subject: 'earlier' }) : progress;
}

/** Why the copy that the gateway follows may not be the real order, although the provider has reported on it. */
function doubtAboutReportedCopy({ status: { final }, concerns }: Progress): DoubtAboutCopy | undefined {
  if (final && final.state !== 'completed' && final.state !== 'partial') return 'cameToNothing';
  return concerns.some(({ kind }) => kind === 'orderMissing') ? 'notFound' : undefined;
}

function discard(progress: Progress, providerOrderId: string): Progress {
  return {
    ...drop(progress, ({ kind, subject }) => kind === 'duplicateOrder' && subject === providerOrderId),
    discardedIds: [...(progress.discardedIds ?? []), providerOrderId],
  };
}

/** Forgets all that was reported of a rejected second copy. The outcome of the first is then unknown again. */
function discardRejectedCopy(held: Progress, report: Report, now: number): Progress {
  const providerOrderId = report.providerOrderId ?? held.providerOrderId;
  const { tasks, concerns, discardedIds, notifications } = providerOrderId ? discard(held, providerOrderId) : held;
  const refusal = {
    reasons: report.reasons?.map(({ token, ...reason }) => reason) ?? [],
    maybeDuplicate: report.maybeDuplicate,
  };
  return {
    sending: afterRejectedCopy(held.sending, refusal, now),
    status: {},
    clock: 0,
    tasks,
    concerns,
    discardedIds,
    notifications,
  };
}
