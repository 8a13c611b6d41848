import type { ProviderUpdate } from '../applying/update.js';
import type { Progress } from '../order/progress.js';
import { isFinal, type OrderState } from '../order/states.js';
import { reportedCancellation } from '../viewing/derived-state.js';

/** Some providers give times in whole seconds. */
const ROUNDING_MS = 1000;

type Notified = ProviderUpdate & { type: 'notified' };

/** The state that the provider is taken to have told last. Undefined once the order has ended. */
export function toldState(progress: Progress): OrderState | undefined {
  const { final, open } = progress.status;
  return final ? undefined : (reportedCancellation(progress) ?? open?.value)?.state;
}

/** Whether an update with no event time is old: it is replayed, or shows a state that the order has already left. */
export function isLagging(progress: Progress, update: ProviderUpdate): boolean {
  if (update.type === 'notified' && update.isReplay) return true;
  const [said, told] = [update.report.state?.state, toldState(progress)];
  if (!said || isFinal(said) || !told) return false;
  if (update.type === 'replied') return !update.decisive && isOldRead(progress, update, said !== told);
  const isRepeat = progress.watch?.undatedEvents?.includes(undatedKey(update) ?? '') ?? false;
  return said !== told && (isRepeat || (said === 'acknowledged' && told === 'inProgress'));
}

/**
 * A provider's cache or replica may be behind its notifications. Its own date for the state decides. Without one,
 * `acknowledged` comes before any work, and a state that a recent notification has ended is taken to be over.
 */
function isOldRead(
  { status, watch }: Progress,
  update: ProviderUpdate & { type: 'replied' },
  differs: boolean,
): boolean {
  const { state: read, stateSince } = update.report;
  const { open, lastOpenAt, movedOnAt = -1, acknowledgedAt = -1 } = status;
  if (!read) return false;
  const isEarlierStep = read.state === open?.value.state && (read.step ?? 0) < (open.value.step ?? 0);
  if (stateSince !== undefined && lastOpenAt !== undefined)
    return (differs || isEarlierStep) && stateSince + ROUNDING_MS < lastOpenAt;
  if (read.state === 'acknowledged' && (isEarlierStep || movedOnAt > acknowledgedAt)) return true;
  return differs && update.mayLag === true && (watch?.statesSinceRead?.includes(read.state) ?? false);
}

/** Whether a notification has another state than the order, and no time that tells which of the two came first. */
export function isOutOfPlace(progress: Progress, { report: { state }, at }: Notified): boolean {
  if (!state || isFinal(state.state) || progress.notifications === 0) return false;
  return state.state !== toldState(progress) && (at === undefined || at === progress.lastEvent?.stated);
}

/** What a notification with an id and no time is recognised by, if it comes again. */
export function undatedKey({ at, eventId, report: { state } }: Notified): string | undefined {
  return at === undefined && eventId !== undefined && state ? `${state.state} ${eventId.slice(0, 100)}` : undefined;
}
