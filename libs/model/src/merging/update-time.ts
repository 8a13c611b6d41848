import type { ProviderUpdate } from '../applying/update.js';
import { isObject } from '../common/json.js';
import type { EventTime, Progress } from '../order/progress.js';

/** Where an update falls on the provider's clock. */
export interface UpdateTime {
  at: number;
  /**
   * `event`: the provider stated the time. `current`: it did not, and nothing newer is known. `overtaken`: a
   * notification came while the request was out, so this only fills gaps. `decisive`: overtaken, but it counts.
   */
  kind: 'event' | 'current' | 'overtaken' | 'decisive';
  /** Set on an event. Its `at` differs from what was stated if that was impossible. */
  time?: EventTime;
}

/** Less than the millisecond that separates two event times, and exact in a double. */
const TICK = 1 / 1024;
export const HALF_TICK = TICK / 2;
/** How far a provider's clock may be ahead of ours before its times are not believed. */
const MAX_LEAD_MS = 5 * 60_000;
/** Some providers give whole seconds, and the next event must not look older for that. */
const ROUNDING_MS = 1000;
const ON_TIME_MS = 10_000;

export function isFarAhead(stated: number, receivedAt: number): boolean {
  return stated - receivedAt > MAX_LEAD_MS;
}

/** An update with no time is placed just after the latest known, not by our own clock, which may be minutes from theirs. */
export function timeOf(progress: Progress, update: ProviderUpdate, now: number): UpdateTime {
  const at = progress.clock + TICK;
  if (update.type === 'notified') {
    if (update.at === undefined) return { at, kind: 'current' };
    const { at: stated, receivedAt = now } = update;
    const time = { at: believable(stated, receivedAt, progress), stated, receivedAt };
    return { at: time.at, kind: 'event', time };
  }
  if (update.seen === progress.notifications) return { at, kind: 'current' };
  return update.decisive ? { at, kind: 'decisive' } : { at: 0, kind: 'overtaken' };
}

/** The event's time, if the provider stated one that can be believed. */
export function statedTime({ time }: UpdateTime): number | undefined {
  return time?.at === time?.stated ? time?.at : undefined;
}

/**
 * An event cannot have happened well after we received it. Such a one is placed as long after the last as it arrived
 * after it. If the last was ahead by as much, the provider's clock is merely set wrong, and still tells their sequence.
 */
function believable(stated: number, receivedAt: number, { lastEvent: last, clock }: Progress): number {
  if (!isFarAhead(stated, receivedAt)) return last && follows(stated, receivedAt, last) ? last.at + 1 : stated;
  // With nothing to go by, their clock may be slow too, and what follows must still count as later.
  if (!last) return Math.max(receivedAt - MAX_LEAD_MS, clock + 1);
  const [byThem, byUs] = [stated - last.stated, receivedAt - last.receivedAt];
  if (isFarAhead(last.stated, last.receivedAt) && Math.abs(byThem - byUs) <= MAX_LEAD_MS)
    return Math.min(last.at + byThem, receivedAt + MAX_LEAD_MS);
  return last.at + (byUs > 0 ? Math.max(byUs - ROUNDING_MS, 1) : byUs);
}

/** The last event was dated a little ahead, and that time has not come yet. One that is fresh and on time follows it. */
function follows(stated: number, receivedAt: number, last: EventTime): boolean {
  const isOnTime = stated >= last.receivedAt - ON_TIME_MS && stated <= receivedAt + ON_TIME_MS;
  const isLastOnTime = last.stated <= last.receivedAt + ON_TIME_MS;
  const isLater = receivedAt >= last.receivedAt && (!isLastOnTime || stated >= last.stated);
  return last.at > receivedAt + ON_TIME_MS && isOnTime && isLater;
}

const TIMES = new Set(['at', 'clock', 'movedOnAt', 'workingAt', 'acknowledgedAt', 'lastOpenAt', 'cancelRefusedAt']);
const OUTSIDE_DATA = new Set(['value', 'content']);

/** Release 0.2.0 stored impossible times as they came. They are brought back to when the order was last heard of. */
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
