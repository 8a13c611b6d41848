import { NEVER_ASKED } from '../merging/adopted.js';
import { isLagging, isOutOfPlace } from '../merging/doubtful-sequence.js';
import { FINAL_READS } from '../merging/final-read.js';
import type { Progress, Watch } from '../order/progress.js';
import { isRestored } from '../sending/sending.js';
import type { Decision, ProviderUpdate } from './update.js';

export function afterPoll(
  progress: Progress,
  { failure, afterEnd, seen }: Decision & { type: 'polled' },
  now: number,
): Progress {
  const { heardAt = now, quietPolls = 0, laggingSince, unsureAt } = progress.watch ?? {};
  // A poll settles no doubt that arose while it was out.
  const isOvertaken = seen !== undefined && seen !== progress.notifications;
  const watch: Watch = {
    heardAt,
    askedAt: now,
    quietPolls: quietPolls + 1,
    failure,
    laggingSince,
    unsureAt: isOvertaken ? unsureAt : undefined,
  };
  if (!afterEnd) return { ...progress, watch };
  const finalReadsLeft = failure ? Math.max((progress.finalReadsLeft ?? FINAL_READS) - 1, 0) : 0;
  return { ...progress, watch, finalReadsLeft };
}

/** `before` is the progress without the report. A poll that brings no news shows that the order exists, but does not end its silence. */
export function watchAfterReport(before: Progress, update: ProviderUpdate, isNews: boolean, now: number): Watch {
  const watch = before.watch && !isNews ? before.watch : afterNews(before, now);
  if (update.type === 'notified') return isOutOfPlace(before, update) ? { ...watch, unsureAt: now } : watch;
  if (!update.report.state) return watch;
  return { ...watch, laggingSince: isLagging(before, update) ? (before.watch?.laggingSince ?? now) : undefined };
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
  };
}
