import { NEVER_ASKED, withProvidersIds } from '../merging/adopted.js';
import { drop, raise } from '../waiting/attention-items.js';
import { applyConsequences } from './consequences.js';
import { link, setState } from './corrections.js';
import { eventsBetween, type OrderEvent } from '../viewing/events.js';
import { FINAL_READS } from '../merging/final-read.js';
import { isSecondCopy, mergeReport } from '../merging/merge-report.js';
import type { Order, Progress, Task } from '../order/order.js';
import { questionFor } from '../waiting/questions.js';
import { afterRestore, mayHaveLeft } from '../sending/restore.js';
import { blameProvider, takeStep } from '../sending/sending.js';
import { withoutFutureTimes } from '../merging/update-time.js';
import type { OrderUpdate } from './update.js';
import { viewOrder, type OrderView } from '../viewing/view.js';

interface Applied {
  order: Order;
  view: OrderView;
  events: OrderEvent[];
}

/** The only way an order changes. `now` is our clock, in milliseconds; `was` saves working out a view that is at hand. */
export function apply(order: Order, update: OrderUpdate, now: number, was = viewOrder(order)): Applied {
  const next = { ...order, plan: update.type === 'edited' ? update.plan : order.plan };
  if ('report' in update && !isSecondCopy(order.progress, update.report))
    next.plan = withProvidersIds(order, update.report);
  next.progress = progressAfter(next, update, now);
  next.progress = applyConsequences(next, now);
  const view = viewOrder(next);
  const events = eventsBetween(order, next, was, view);

  if (update.type === 'notified' || update.type === 'replied') {
    // A poll that finds nothing new shows that the order exists, but does not end its silence.
    const isNew = update.type === 'notified' || events.length > 0 || !next.progress.watch;
    next.progress = drop(next.progress, ({ kind }) => kind === 'orderMissing');
    const unread = next.progress.watch?.askedAt === NEVER_ASKED && { askedAt: NEVER_ASKED };
    const askBy = next.progress.watch?.askBy ?? (order.progress.sending.restored ? now : undefined);
    if (isNew)
      next.progress = { ...next.progress, watch: { heardAt: now, quietPolls: 0, ...unread, ...(askBy && { askBy }) } };
  }
  return { order: next, view, events };
}

function progressAfter(order: Order, update: OrderUpdate, now: number): Progress {
  const { progress } = order;
  switch (update.type) {
    case 'notified':
    case 'replied':
      return mergeReport({ ...order, progress: withoutFutureTimes(progress, now) }, update, now);
    case 'taskRequested': {
      const task: Task = {
        ...update.task,
        requestDate: new Date(now).toISOString(),
        state: 'acknowledged',
        sending: { status: 'queued', attempts: 0 },
        question: questionFor(progress, update.task),
      };
      const isInDoubt = update.restored && progress.sending.status !== 'queued';
      const doubt = isInDoubt && { sentAt: progress.clock, sending: mayHaveLeft(task.sending, now) };
      return { ...progress, tasks: [...progress.tasks, { ...task, ...doubt }] };
    }
    case 'restored':
      return afterRestore(progress, now);
    case 'polled': {
      const { heardAt = now, quietPolls = 0 } = progress.watch ?? {};
      const watch = { heardAt, askedAt: now, quietPolls: quietPolls + 1, failure: update.failure };
      if (!update.afterEnd) return { ...progress, watch };
      return {
        ...progress,
        watch,
        finalReadsLeft: update.failure ? Math.max((progress.finalReadsLeft ?? FINAL_READS) - 1, 0) : 0,
      };
    }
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
      return takeStep(progress, update, now);
  }
}
