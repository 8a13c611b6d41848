import { distinct } from '../common/json.js';
import { noteAdoptedDifferences } from '../merging/adopted-differences.js';
import { withProvidersIds } from '../merging/adopted.js';
import { isSecondCopy, mergeReport } from '../merging/merge-report.js';
import { withoutFutureTimes } from '../merging/update-time.js';
import type { Order, Plan } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import type { Task } from '../order/task.js';
import { newHold, updateHold } from '../sending/hold.js';
import { afterLosslessMove, afterRestore, taskInDoubt } from '../sending/restore.js';
import { queued } from '../sending/sending.js';
import { blameProvider, takeStep } from '../sending/take-step.js';
import { eventsBetween, type OrderEvent } from '../viewing/events.js';
import { viewOrder, type OrderView } from '../viewing/view.js';
import { drop, raise } from '../waiting/attention-items.js';
import { questionFor } from '../waiting/questions.js';
import { applyConsequences } from './consequences.js';
import { link, setState } from './corrections.js';
import { withFormerCustomers, withoutCustomer } from './former-customers.js';
import type { Decision, OrderUpdate } from './update.js';
import { afterPoll, watchAfterReport } from './watch.js';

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
    next.progress = drop(noteAdoptedDifferences(next), ({ kind }) => kind === 'orderMissing');
    const isNews = update.type === 'notified' || events.length > 0;
    // A rejected copy takes the order's watch with it.
    const before = { ...order.progress, watch: next.progress.watch };
    next.progress = { ...next.progress, watch: watchAfterReport(before, update, isNews, now) };
  }
  return { order: next, view, events };
}

function planAfter(order: Order, update: OrderUpdate): Plan {
  if (update.type === 'customerErased') return withoutCustomer(order.plan, update.known);
  if ('plan' in update) return withFormerCustomers(order.plan, update.plan);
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
      return afterRestore(progress, now, update.move);
    case 'provedLossless':
      return afterLosslessMove(progress, update.move);
    case 'polled':
      return afterPoll(progress, update, now);
    case 'providerBlamed':
      return blameProvider(progress);
    case 'linked':
      return link(progress, update.providerOrderId, now);
    case 'stateSet':
      return setState(order, update, now);
    case 'customerErased':
      return withoutCustomer(progress, update.known);
    case 'flagged':
      return raise(progress, update.attention);
    case 'followedUp':
      return { ...progress, followUpId: update.orderId };
    case 'awaitedBy':
      return { ...progress, awaitedBy: distinct([...(progress.awaitedBy ?? []), update.orderId]) };
    case 'awaitedOrderChanged':
    case 'releaseFailed':
    case 'released':
      return updateHold(progress, update, now);
    case 'edited':
      return update.conditions ? { ...progress, hold: newHold(update.conditions, now) } : progress;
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
