import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 2;

export class TimedOut extends Error {
  readonly code = 'ETIMEDOUT';
}

/** Stops waiting after `ms`. The work itself goes on. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new TimedOut(`no answer within ${ms} ms`)), ms);
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}

/** For a loop that computes much. It lets the process answer its connections every few milliseconds. */
export async function* yielding<T>(values: Iterable<T>): AsyncGenerator<T> {
  let since = performance.now();
  for (const value of values) {
    if (performance.now() - since > SLICE_MS) {
      await setImmediate();
      since = performance.now();
    }
    yield value;
  }
}

/** Doubles from `firstMs` up to `maxMs`, less up to a quarter, so that failures of one moment do not return as one. */
export function backoff(failures: number, firstMs: number, maxMs: number): number {
  return Math.round(Math.min(firstMs * 2 ** Math.max(failures - 1, 0), maxMs) * (1 - Math.random() / 4));
}

/** How long a reply's `Retry-After` asks us to wait. A date in it is by the sender's clock, which `Date` gives. */
export function retryAfterOf(headers: Readonly<Record<string, unknown>>, maxMs: number): number | undefined {
  const { 'retry-after': said, date } = headers;
  if (typeof said !== 'string' || !said.trim()) return undefined;
  const now = (typeof date === 'string' && Date.parse(date)) || Date.now();
  const ms = Number.isNaN(Number(said)) ? Date.parse(said) - now : Number(said) * 1000;
  return Number.isNaN(ms) ? undefined : Math.min(Math.max(ms, 0), maxMs);
}
