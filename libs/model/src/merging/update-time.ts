import type { ProviderUpdate } from '../applying/update.js';
import { isObject } from '../common/json.js';
import type { EventTime, Progress } from '../order/progress.js';
import { isLagging } from './doubtful-sequence.js';

/** Where an update falls on the provider's clock. */
export interface UpdateTime {
  at: number;
  /**
   * - `event`: a notification with an event time.
   * - `undated`: a notification with no time, taken to be the newest.
   * - `current`: a reply, taken to be the newest.
   * - `overtaken`: a reply during whose request a notification arrived, or an update that lags behind one. It only fills gaps.
   * - `decisive`: an overtaken reply that the adapter says must count anyway.
   */
  kind: 'event' | 'undated' | 'current' | 'overtaken' | 'decisive';
  /** Set on an event. Its `at` differs from what was stated if that was impossible. */
  time?: EventTime;
}

/**
 * The step by which an update with no time is placed after the last. It is far below a millisecond, so that it never
 * passes a real event time, and a power of two, so that sums of it are exact.
 */
const TICK = 1 / 1024;
export const HALF_TICK = TICK / 2;
/** How far a provider's clock may be ahead of ours before its times are not believed. */
const MAX_LEAD_MS = 5 * 60_000;
/**
 * Some providers give times in whole seconds. A time that we choose stays this far back, so that their next event is
 * later.
 */
const ROUNDING_MS = 1000;
/** An event counts as on time if its stated time is within this of its arrival. */
const ON_TIME_MS = 10_000;

const OVERTAKEN: UpdateTime = { at: 0, kind: 'overtaken' };

export function isFarAhead(stated: number, receivedAt: number): boolean {
  return stated - receivedAt > MAX_LEAD_MS;
}

/**
 * An update with no time is placed just after the latest that we know. Our own clock may be minutes from the
 * provider's.
 */
export function timeOf(progress: Progress, update: ProviderUpdate, now: number): UpdateTime {
  const at = progress.clock + TICK;
  if (update.type === 'notified') {
    if (update.at === undefined) return isLagging(progress, update) ? OVERTAKEN : { at, kind: 'undated' };
    const { at: stated, receivedAt = now } = update;
    const time = { at: believable(stated, receivedAt, progress), stated, receivedAt };
    return { at: time.at, kind: 'event', time };
  }
  if (update.seen === progress.notifications && !isLagging(progress, update)) return { at, kind: 'current' };
  return update.decisive ? { at, kind: 'decisive' } : OVERTAKEN;
}

/** The event's time, if the provider stated one that can be believed. */
export function statedTime({ time }: UpdateTime): number | undefined {
  return time?.at === time?.stated ? time?.at : undefined;
}

/**
 * The time that an event counts as. That is its stated time, unless that is far in our future. Then it is placed after
 * the last event by the gap between their arrivals. If the last event was ahead by about as much, the provider's clock
 * is simply set wrong, and the gap between their stated times is used.
 */
function believable(stated: number, receivedAt: number, { lastEvent: last, clock }: Progress): number {
  if (!isFarAhead(stated, receivedAt)) return last && follows(stated, receivedAt, last) ? last.at + 1 : stated;
  // There is no earlier event to go by. Choose an early time, so that the next event is later even if their clock is
  // slow.
  if (!last) return Math.max(receivedAt - MAX_LEAD_MS, clock + 1);
  const [byThem, byUs] = [stated - last.stated, receivedAt - last.receivedAt];
  if (isFarAhead(last.stated, last.receivedAt) && Math.abs(byThem - byUs) <= MAX_LEAD_MS)
    return Math.min(last.at + byThem, receivedAt + MAX_LEAD_MS);
  return last.at + (byUs > 0 ? Math.max(byUs - ROUNDING_MS, 1) : byUs);
}

/**
 * Whether an event that is on time must count as later than the last one, although that was dated a little in the
 * future. For example, one dated 10:04 arrived at 10:00, and now one dated 10:01 arrives at 10:01.
 */
function follows(stated: number, receivedAt: number, last: EventTime): boolean {
  const isOnTime = stated >= last.receivedAt - ON_TIME_MS && stated <= receivedAt + ON_TIME_MS;
  const isLastOnTime = last.stated <= last.receivedAt + ON_TIME_MS;
  const isLater = receivedAt >= last.receivedAt && (!isLastOnTime || stated >= last.stated);
  return last.at > receivedAt + ON_TIME_MS && isOnTime && isLater;
}

const TIMES = new Set(['at', 'clock', 'movedOnAt', 'workingAt', 'acknowledgedAt', 'lastOpenAt', 'cancelRefusedAt']);
const OUTSIDE_DATA = new Set(['value', 'content']);

/**
 * Release 0.2.0 stored times in the far future as they came, and no later report could replace their values. This moves
 * such times back to when the order was last heard of.
 */
export function withoutFutureTimes(progress: Progress, now: number): Progress {
  if (progress.lastEvent || !isFarAhead(progress.clock, now)) return progress;
  const limit = (progress.watch?.heardAt ?? now) - ROUNDING_MS;
  const bounded = (value: unknown, name = ''): unknown => {
    if (typeof value === 'number') return TIMES.has(name) ? Math.min(value, limit) : value;
    if (Array.isArray(value)) return value.map((entry) => bounded(entry));
    if (!isObject(value) || OUTSIDE_DATA.has(name)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, bounded(entry, key)]));
  };
  return bounded(progress) as Progress;
}

export function latest(held: number | undefined, at: number): number {
  return Math.max(held ?? 0, at);
}
