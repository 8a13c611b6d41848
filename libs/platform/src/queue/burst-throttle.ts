import { setTimeout as sleep } from 'node:timers/promises';

/** This many callers waiting for one commit means that orders come faster than the process takes them. */
const BURST_THRESHOLD = 8;
const LINGER_MS = 250;
const LONGEST_WAIT_MS = 2000;

/**
 * Callers wait for their answer and the queue does not, so in a burst of orders a process's jobs give way to its
 * requests. They only slow down: none waits longer than two seconds.
 */
export class BurstThrottle {
  private until = 0;

  observe(waitingCallers: number): void {
    if (waitingCallers >= BURST_THRESHOLD) this.until = performance.now() + LINGER_MS;
  }

  async wait(): Promise<void> {
    const latest = performance.now() + LONGEST_WAIT_MS;
    for (;;) {
      const wait = Math.min(this.until, latest) - performance.now();
      if (wait <= 0) return;
      await sleep(wait);
    }
  }
}
