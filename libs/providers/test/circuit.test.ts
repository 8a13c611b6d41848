import { expect, it } from 'vitest';
import type { Failure } from '#model';
import type { Outcome } from '#providers';
import { assessFailure, type Circuit } from '../src/health/circuit.js';

const answer = (kind: Outcome['kind'], status: number) =>
  ({ kind, problem: `it answered ${status}`, reply: { status, headers: {}, body: '' } }) as Outcome;
const [BLOCKED, BROKEN, THROTTLED] = [answer('misconfigured', 403), answer('unknown', 500), answer('notTaken', 429)];
const UNREACHABLE: Outcome = { kind: 'notTaken', problem: 'no connection was made' };
const CLOSED = { failures: 0, failing: [], general: false, trials: 0, problem: null, openUntil: null };

function lane() {
  const failures = new Map<string, Failure>();
  const self = {
    now: 1000,
    circuit: { ...CLOSED, failedAt: null, servedAt: null } as Circuit,
    /** Each order fails in turn, once the breaker lets it try. Returns whom the last is blamed on. */
    fail(orders: string, outcome: Outcome) {
      for (const orderId of orders) {
        self.now = Math.max(self.now + 1, self.circuit.openUntil ?? 0);
        const assessed = assessFailure(
          self.circuit,
          { orderId, outcome, startedAt: self.now, previous: failures.get(orderId), patienceMs: 3_600_000 },
          self.now,
        );
        failures.set(orderId, assessed.failure);
        self.circuit = assessed.circuit ?? self.circuit;
      }
      return failures.get(orders.at(-1)!)!.blame;
    },
    serve: (startedAt = ++self.now): unknown => Object.assign(self.circuit, CLOSED, { servedAt: startedAt }),
    waitMs: () => (self.circuit.openUntil ?? self.now) - self.now,
  };
  return self;
}

it.each([BLOCKED, BROKEN])('never opens for one order alone ($problem)', (outcome) => {
  const { fail, waitMs } = lane();
  expect([fail('a'.repeat(20), outcome), waitMs()]).toEqual(['unclear', 0]);
});

it('blames the orders, and stays closed, once another has been served between their failures', () => {
  const { fail, serve, waitMs } = lane();
  expect(fail('abcdef', BLOCKED)).toBe('provider');
  serve();
  expect([fail('abcdefabcdef', BLOCKED), waitMs()]).toEqual(['order', 0]);
});

it('does not take a request that began before the outage for a sign that others get through', () => {
  const { fail, serve } = lane();
  fail('a', BROKEN);
  serve(1000);
  expect(fail('a', BROKEN)).toBe('unclear');
});

it('waits up to a minute in an outage, but only a second after the same bad orders', () => {
  const [outage, broken, bad] = [lane(), lane(), lane()];
  outage.fail('a'.repeat(15), UNREACHABLE);
  broken.fail('abcdefghijklmno', BROKEN);
  bad.fail('abc'.repeat(5), BROKEN);
  expect(Math.min(outage.waitMs(), broken.waitMs())).toBeGreaterThanOrEqual(45_000);
  expect(bad.waitMs()).toBeLessThanOrEqual(1000);
});

it('does not blame an order for being throttled twice, unless it alone would stop the rest', () => {
  const { fail, serve, waitMs } = lane();
  fail('a', THROTTLED);
  serve();
  expect(fail('a', THROTTLED)).toBe('unclear');
  expect([fail('aaaa', THROTTLED), waitMs()]).toEqual(['order', 0]);
});
