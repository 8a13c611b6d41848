import { NEVER_ASKED, withProvidersIds } from '../merging/adopted.js';
import { FINAL_READS } from '../merging/final-read.js';
import { isSecondCopy, mergeReport } from '../merging/merge-report.js';
import { withoutFutureTimes } from '../merging/update-time.js';
import type { Order, Plan } from '../order/order.js';
import type { Progress, Watch } from '../order/progress.js';
import type { Task } from '../order/task.js';
import { afterRestore, taskInDoubt } from '../sending/restore.js';
import { isRestored, queued } from '../sending/sending.js';
import { blameProvider, takeStep } from '../sending/take-step.js';
import { eventsBetween, type OrderEvent } from '../viewing/events.js';
import { viewOrder, type OrderView } from '../viewing/view.js';
import { drop, raise } from '../waiting/attention-items.js';
import { questionFor } from '../waiting/questions.js';
import { applyConsequences } from './consequences.js';
import { link, setState } from './corrections.js';
import type { Decision, OrderUpdate } from './update.js';

interface Applied {
  order: Order;
  view: OrderView;
  events: OrderEvent[];
}

/**
 * The only way in which an order changes. `now` is our clock, in milliseconds. `was` is the order's view before the
 * update: a caller that has it already can pass it in, to save working it out again.
 */
export function apply(order: Order, update: OrderUpdate, now: number, was = viewOrder(order)): Applied {
  const next = { ...order, plan: planAfter(order, update) };
  next.progress = progressAfter(next, update, now);
  next.progress = applyConsequences(next, now);
  const view = viewOrder(next);
  const events = eventsBetween(order, next, was, view);

  if (update.type === 'notified' || update.type === 'replied') {
    next.progress = drop(next.progress, ({ kind }) => kind === 'orderMissing');
    // A poll that finds nothing new shows that the order exists, but does not end its silence.
    const isNews = update.type === 'notified' || events.length > 0 || !next.progress.watch;
    const wasRestored = isRestored(order.progress.sending);
    if (isNews) next.progress = { ...next.progress, watch: watchAfterNews(next.progress.watch, wasRestored, now) };
  }
  return { order: next, view, events };
}

function planAfter(order: Order, update: OrderUpdate): Plan {
  if (update.type === 'edited') return update.plan;
  const isReport = 'report' in update && !isSecondCopy(order.progress, update.report);
  return isReport ? withProvidersIds(order, update.report) : order.plan;
}

function progressAfter(order: Order, update: OrderUpdate, now: number): Progress {
  const { progress } = order;
  switch (update.type) {
    case 'notified':
    case 'replied':
      return mergeReport({ ...order, progress: withoutFutureTimes(progress, now) }, update, now);
    case 'taskRequested':
      return addTask(progress, update, now);
    case 'restored':
      return afterRestore(progress, now);
    case 'polled':
      return afterPoll(progress, update, now);
    case 'providerBlamed':
      return blameProvider(progress);
    case 'linked':
      return link(progress, update.providerOrderId, now);
    case 'stateSet':
      return setState(order, update, now);
    case 'flagged':
      return raise(progress, update.attention);
    case 'followedUp':
      return { ...progress, followUpId: update.orderId };
    case 'edited':
      return progress;
    default:
      // What is left is a `SendingStep`, such as `claimed` or `outcomeUnknown`.
      return takeStep(progress, update, now);
  }
}

function addTask(progress: Progress, update: Decision & { type: 'taskRequested' }, now: number): Progress {
  const task: Task = {
    ...update.task,
    requestDate: new Date(now).toISOString(),
    state: 'acknowledged',
    sending: queued(),
    question: questionFor(progress, update.task),
  };
  // A task that a restore had lost may have been sent, unless its order is known not to be at the provider.
  const isInDoubt = update.restored === true && progress.sending.status !== 'queued';
  return { ...progress, tasks: [...progress.tasks, isInDoubt ? taskInDoubt(task, progress.clock, now) : task] };
}

function afterPoll(progress: Progress, { failure, afterEnd }: Decision & { type: 'polled' }, now: number): Progress {
  const { heardAt = now, quietPolls = 0 } = progress.watch ?? {};
  const watch = { heardAt, askedAt: now, quietPolls: quietPolls + 1, failure };
  if (!afterEnd) return { ...progress, watch };
  const finalReadsLeft = failure ? Math.max((progress.finalReadsLeft ?? FINAL_READS) - 1, 0) : 0;
  return { ...progress, watch, finalReadsLeft };
}

/**
 * News starts the wait for the next poll afresh, with two exceptions. An adopted order that we have never read, and an
 * order whose notifications a restore may have lost, are still polled at once.
 */
function watchAfterNews(watch: Watch | undefined, wasRestored: boolean, now: number): Watch {
  return {
    heardAt: now,
    quietPolls: 0,
    askedAt: watch?.askedAt === NEVER_ASKED ? NEVER_ASKED : undefined,
    askBy: watch?.askBy ?? (wasRestored ? now : undefined),
  };
}
