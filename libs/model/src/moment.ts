import type { Progress } from './order.js';
import type { ProviderNews } from './update.js';

/** Where a piece of news falls on the provider's clock. */
export interface Moment {
  at: number;
  /**
   * `event`: the provider stated the time. `current`: it did not, and nothing newer is known. `overtaken`: a
   * notification came while the request was out, so this only fills gaps. `decisive`: overtaken, but it counts.
   */
  kind: 'event' | 'current' | 'overtaken' | 'decisive';
}

/** Less than the millisecond that separates two event times, and exact in a double. */
const TICK = 1 / 1024;

/** News with no time is placed just after the latest known. Our own clock is never used: it may be minutes off. */
export function momentOf(progress: Progress, news: ProviderNews): Moment {
  const at = progress.clock + TICK;
  if (news.type === 'notified') return news.at === undefined ? { at, kind: 'current' } : { at: news.at, kind: 'event' };
  if (news.seen === progress.notifications) return { at, kind: 'current' };
  return news.decisive ? { at, kind: 'decisive' } : { at: 0, kind: 'overtaken' };
}

export function latest(held: number | undefined, at: number): number {
  return Math.max(held ?? 0, at);
}
