import { drop, raise } from './concerns.js';
import { canonicalJson } from './json.js';
import { mergeItems } from './merge-items.js';
import { contradiction, mergeStatus } from './merge-status.js';
import { findTask, mergeTask } from './merge-task.js';
import { momentOf, type Moment } from './moment.js';
import type { Order, Progress } from './order.js';
import { record } from './register.js';
import type { Alert, Report } from './report.js';
import type { ProviderNews } from './update.js';

/** Whether a report is about another provider order that carries this order's reference. */
export function isSecondCopy(progress: Progress, { providerOrderId }: Report): boolean {
  if (providerOrderId === undefined) return false;
  return isDiscarded(progress, providerOrderId) || (progress.providerOrderId ?? providerOrderId) !== providerOrderId;
}

export function isDiscarded(progress: Progress, providerOrderId: string | undefined): boolean {
  return providerOrderId !== undefined && (progress.discardedIds?.includes(providerOrderId) ?? false);
}

export function mergeNews(order: Order, news: ProviderNews, now: number): Progress {
  const { report } = news;
  const held = order.progress;
  if (isSecondCopy(held, report)) return noteSecondCopy(held, report);
  // A provider may give its reason only later, so a bare rejection is as suspect as one that names a duplicate.
  const suspect = report.maybeDuplicate === true || !report.reasons?.length;
  if (suspect && report.state?.state === 'rejected' && held.sending.repeated && !held.status.final) {
    return discardRejectedCopy(held, report, now);
  }

  const moment = momentOf(held, news);
  let progress: Progress = {
    ...held,
    ...mergeFacts(held, report, moment),
    items: mergeItems(order, report, moment),
    providerOrderId: held.providerOrderId ?? report.providerOrderId,
    sending: { status: 'confirmed', attempts: held.sending.attempts, repeated: held.sending.repeated },
    clock: Math.max(held.clock, moment.at),
    notifications: held.notifications + (news.type === 'notified' ? 1 : 0),
  };
  if (report.state) {
    progress.status = mergeStatus(held.status, report.state, moment, now);
    const message = contradiction(progress.status, report.state);
    if (message) {
      const advice = 'Ask the provider which is true; the gateway never leaves a final state.';
      progress = raise(progress, { kind: 'stateConflict', message: `${message} ${advice}` });
    }
  }
  if (report.concern) {
    progress = raise(progress, { kind: 'providerRemark', subject: report.concern, message: report.concern });
  }
  const taskId = news.type === 'replied' ? news.taskId : undefined;
  const task = progress.tasks.find(({ id }) => id === taskId) ?? (report.task && findTask(progress, report.task));
  return task ? mergeTask(progress, task, report.task, moment, now) : progress;
}

function mergeFacts(held: Progress, report: Report, { at }: Moment): Partial<Progress> {
  const keyed = <T>(values: T[] | undefined, keyOf: (value: T) => unknown): [string, T][] | undefined =>
    values?.map((value) => [canonicalJson(keyOf(value)), value]);
  const asksOfOrder = report.questions?.some(({ kind, itemId }) => itemId === undefined && kind !== 'followUpOrder');
  const explained = asksOfOrder ? 'pending' : (report.state?.state ?? 'any');
  const closedWins = (a: Alert, b: Alert): number => Number(a.status === 'closed') - Number(b.status === 'closed');
  return {
    reasons: record(held.reasons, [[explained, report.reasons?.length ? report.reasons : undefined]], at),
    dates: record<string>(held.dates, Object.entries({ ...report.dates }), at),
    details: record(held.details, Object.entries(report.details ?? {}), at),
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
    questions: record(
      held.questions,
      keyed(report.questions, ({ kind, itemId }) => (itemId === undefined ? kind : { itemId })),
      at,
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

function noteSecondCopy(progress: Progress, { providerOrderId = '', state }: Report): Progress {
  if (isDiscarded(progress, providerOrderId)) return progress;
  if (state?.state === 'rejected' || state?.state === 'cancelled') return discard(progress, providerOrderId);
  return raise(progress, {
    kind: 'duplicateOrder',
    subject: providerOrderId,
    message:
      `The provider holds this order twice: as ${progress.providerOrderId ?? ''}, which the gateway follows, and as ` +
      `${providerOrderId}. Ask the provider to cancel ${providerOrderId}.`,
  });
}

function discard(progress: Progress, providerOrderId: string): Progress {
  return {
    ...drop(progress, ({ kind, subject }) => kind === 'duplicateOrder' && subject === providerOrderId),
    discardedIds: [...(progress.discardedIds ?? []), providerOrderId],
  };
}

/** The copy we sent again was thrown out, perhaps only because the first arrived. We are back to not knowing. */
function discardRejectedCopy(held: Progress, report: Report, now: number): Progress {
  const providerOrderId = report.providerOrderId ?? held.providerOrderId;
  const { tasks, concerns, discardedIds, notifications } = providerOrderId ? discard(held, providerOrderId) : held;
  const refusal = { reasons: report.reasons ?? [], maybeDuplicate: report.maybeDuplicate };
  return {
    sending: {
      status: 'unknown',
      attempts: held.sending.attempts,
      uncertain: true,
      repeated: true,
      dueAt: now,
      refusal,
    },
    status: {},
    clock: 0,
    tasks,
    concerns,
    discardedIds,
    notifications,
  };
}
