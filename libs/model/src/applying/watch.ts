import { distinct, unlessEmpty } from '../common/json.js';
import { NEVER_ASKED } from '../merging/adopted.js';
import { isLagging, isOutOfPlace, toldState, undatedKey } from '../merging/doubtful-sequence.js';
import { FINAL_READS } from '../merging/final-read.js';
import type { Progress, Watch } from '../order/progress.js';
import { isRestored } from '../sending/sending.js';
import type { Decision, ProviderUpdate } from './update.js';

const UNDATED_EVENTS_KEPT = 20;

export function afterPoll(
  progress: Progress,
  { failure, afterEnd, seen }: Decision & { type: 'polled' },
  now: number,
): Progress {
  const { heardAt = now, quietPolls = 0, unsureAt } = progress.watch ?? {};
  // A poll settles no doubt that arose while it was out.
  const isOvertaken = seen !== undefined && seen !== progress.notifications;
  const watch: Watch = {
    ...progress.watch,
    heardAt,
    askedAt: now,
    askBy: undefined,
    quietPolls: quietPolls + 1,
    failure,
    unsureAt: isOvertaken ? unsureAt : undefined,
  };
  if (!afterEnd) return { ...progress, watch };
  const finalReadsLeft = failure ? Math.max((progress.finalReadsLeft ?? FINAL_READS) - 1, 0) : 0;
  return { ...progress, watch, finalReadsLeft };
}

/** `before` is the progress without the report. A poll that brings no news shows that the order exists, but does not end its silence. */
export function watchAfterReport(before: Progress, update: ProviderUpdate, isNews: boolean, now: number): Watch {
  const watch = before.watch && !isNews ? before.watch : afterNews(before, now);
  const said = update.report.state?.state;
  if (!said) return watch;
  if (update.type === 'notified') {
    const events = [watch.undatedEvents ?? [], undatedKey(update) ?? []].flat();
    return {
      ...watch,
      unsureAt: isOutOfPlace(before, update) ? now : watch.unsureAt,
      statesSinceRead: [...new Set([watch.statesSinceRead ?? [], toldState(before) ?? [], said].flat())],
      undatedEvents: unlessEmpty(distinct(events).slice(-UNDATED_EVENTS_KEPT)),
    };
  }
  if (isLagging(before, update)) return { ...watch, laggingSince: before.watch?.laggingSince ?? now };
  const isCurrent = update.seen === before.notifications;
  return { ...watch, laggingSince: undefined, statesSinceRead: isCurrent ? undefined : watch.statesSinceRead };
}

/**
 * News starts the wait for the next poll afresh. But an adopted order that we have never read, and an order whose
 * notifications a restore may have lost, are still polled at once.
 */
function afterNews({ watch, sending }: Progress, now: number): Watch {
  return {
    heardAt: now,
    quietPolls: 0,
    askedAt: watch?.askedAt === NEVER_ASKED ? NEVER_ASKED : undefined,
    askBy: watch?.askBy ?? (isRestored(sending) ? now : undefined),
    unsureAt: watch?.unsureAt,
    statesSinceRead: watch?.statesSinceRead,
    undatedEvents: watch?.undatedEvents,
  };
}
