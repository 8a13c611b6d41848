import type { ProviderUpdate } from '../applying/update.js';
import type { Progress } from '../order/progress.js';
import { isFinal } from '../order/states.js';
import { stateOf } from '../viewing/derived-state.js';

/** Some providers give times in whole seconds. */
const ROUNDING_MS = 1000;

/**
 * Whether a read shows a state that the order has already left, as a provider's cache or replica may. The provider's
 * own time for the state decides. Without one, only `acknowledged` is known to come before the rest.
 */
export function isLagging(progress: Progress, update: ProviderUpdate): boolean {
  const { state: read, stateSince } = update.report;
  const { open, final, lastOpenAt, movedOnAt = -1, acknowledgedAt = -1 } = progress.status;
  if (update.type !== 'replied' || update.decisive || !read || isFinal(read.state) || !open || final) return false;
  const isEarlierStep = read.state === open.value.state && (read.step ?? 0) < (open.value.step ?? 0);
  if (stateSince !== undefined && lastOpenAt !== undefined)
    return (isEarlierStep || read.state !== stateOf(progress)) && stateSince + ROUNDING_MS < lastOpenAt;
  return read.state === 'acknowledged' && (isEarlierStep || movedOnAt > acknowledgedAt);
}

/** Whether a notification has another state than the order, and no time that tells which of the two came first. */
export function isOutOfPlace(progress: Progress, update: ProviderUpdate): boolean {
  const said = update.report.state?.state;
  if (update.type !== 'notified' || !said || isFinal(said) || progress.notifications === 0) return false;
  return said !== stateOf(progress) && (update.at === undefined || update.at === progress.lastEvent?.stated);
}
