import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;
const SHORTEST_PAUSE_MS = 40;
const LONGEST_PAUSE_MS = 250;

/**
 * Repeats `check` until it no longer throws. Unlike `expect.poll`, it also works in hooks. The pauses grow with the
 * time already waited, because each try takes processor time from the gateway that it is waiting for.
 */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const began = performance.now();
  for (;;) {
    try {
      return await check();
    } catch (error) {
      const waitedMs = performance.now() - began;
      if (waitedMs > PATIENCE_MS) throw error;
      await sleep(Math.min(SHORTEST_PAUSE_MS + waitedMs / 4, LONGEST_PAUSE_MS));
    }
  }
}
