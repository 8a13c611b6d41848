import { backoff } from '#platform';
import type { Verdict } from '../executor/outcome.js';
import { FAILURES_TO_OPEN, FIRST_COOL_DOWN_MS, MAX_COOL_DOWN_MS } from './circuit.js';

/**
 * The breaker of a base URL that is asked while a caller waits, such as a provider's inventory. It spares callers the
 * timeout during an outage. No order waits behind it, so each process keeps its own.
 */
export class FailFast {
  private failures = 0;
  private openUntil = 0;
  private problem = '';

  async run<Result>(call: () => Promise<Verdict<Result>>): Promise<Verdict<Result>> {
    if (performance.now() < this.openUntil)
      return {
        kind: 'notTaken',
        problem: `its last ${this.failures} requests failed, the latest because ${this.problem}`,
      };
    const verdict = await call();
    this.failures = verdict.kind === 'unknown' || verdict.kind === 'notTaken' ? this.failures + 1 : 0;
    this.problem = verdict.problem;
    const trials = this.failures - FAILURES_TO_OPEN + 1;
    this.openUntil = trials > 0 ? performance.now() + backoff(trials, FIRST_COOL_DOWN_MS, MAX_COOL_DOWN_MS) : 0;
    return verdict;
  }
}
