import type { Operation } from '#adapter';
import type { Failure } from '#model';
import { backoff } from '#platform';
import { isAboutAccount, type Verdict } from '../executor/outcome.js';

// Whose fault a failed request is, and how long everything else waits for it. No I/O.

/**
 * What one breaker guards. A provider that answers every look-up may still take no order, so `BASE_URL` has the two
 * lanes `write` and `read`. Any other base URL is a lane by itself, named after its setting.
 */
export type Lane = string;

export function laneOf({ effect, request }: Operation<unknown>): Lane {
  return request.base ?? (effect === 'read' ? 'read' : 'write');
}

/** How one lane of one provider is doing. */
export interface Circuit {
  /** Requests in a row that have failed, leaving out those for which an order is to blame. */
  failures: number;
  /** The latest orders among them. */
  failing: string[];
  /** The last one said by itself that it is about the provider or our account. */
  general: boolean;
  /** Trials that have failed since the breaker opened. */
  trials: number;
  problem: string | null;
  failedAt: number | null;
  /** When the request began that last got through after a failure. */
  servedAt: number | null;
  /** Set while the breaker is open. When it has passed, one request may try. */
  openUntil: number | null;
}

export interface FailedRequest {
  orderId: string;
  outcome: Verdict & { quote?: string };
  /** How long the order may go on failing before a person must be told. No `Retry-After` holds it for longer. */
  patienceMs: number;
  startedAt: number;
  /** The failures before it, of the same order, task or poll. */
  previous: Failure | undefined;
  /** It can only be about this order. */
  isOwn?: boolean;
}

export const FAILURES_TO_OPEN = 5;
export const FIRST_COOL_DOWN_MS = 1000;
export const MAX_COOL_DOWN_MS = 60_000;
/** A trial that is turned away costs nothing, where one with an unknown outcome may need a person. */
const MAX_HARMLESS_COOL_DOWN_MS = 5000;
/** A provider that throttles passes orders over by chance, so it takes this many times to mean something. */
const PASSED_OVER_BY_CHANCE = 5;
const MAX_FAILING = 100;
const TRIALS_TO_SKIP_PROBE = 10;

/** `circuit` is left out when the order is to blame: its failures then say nothing of the provider. */
export function assessFailure(
  held: Circuit,
  failed: FailedRequest,
  now: number,
): { failure: Failure; circuit?: Circuit } {
  const { orderId, outcome, previous } = failed;
  const general = isAboutAccount(outcome);
  const failing = [...held.failing.filter((id) => id !== orderId), orderId].slice(-MAX_FAILING);
  const failures = held.failures + 1;
  const isDown = held.openUntil !== null || (failures >= FAILURES_TO_OPEN && (general || failing.length > 1));

  const passedOver =
    (previous?.passedOver ?? 0) + Number(previous !== undefined && (held.servedAt ?? 0) > previous.lastAt);
  const wouldStopAll = isDown && failing.length === 1 && outcome.reply !== undefined;
  const isAlone =
    failed.isOwn === true ||
    previous?.blame === 'order' ||
    passedOver >= (outcome.kind === 'notTaken' && !wouldStopAll ? PASSED_OVER_BY_CHANCE : 1);
  const blame = isAlone ? 'order' : isDown ? 'provider' : 'unclear';
  // What failed in an outage starts with a clean sheet after it.
  const before = previous?.blame === 'provider' && blame !== 'provider' ? undefined : previous;
  const askedMs = ('retryAfterMs' in outcome && outcome.retryAfterMs) || 0;
  const retryAfterMs = Math.min(askedMs, failed.patienceMs);
  const problem =
    askedMs > retryAfterMs ? `${outcome.problem}, and asked for a longer wait than we grant` : outcome.problem;
  const failure: Failure = {
    count: (before?.count ?? 0) + 1,
    since: before?.since ?? now,
    lastAt: now,
    passedOver,
    blame,
    problem,
    quote: outcome.quote,
    notBefore: retryAfterMs > 0 ? now + retryAfterMs : undefined,
  };
  if (isAlone) return { failure };

  // An order that fails as it did before is no new sign of an outage, and keeps nobody waiting for longer.
  const isNewSign = general || !held.failing.includes(orderId);
  const wasTrial = held.openUntil !== null && failed.startedAt >= (held.failedAt ?? 0);
  const trials = held.trials + Number(isNewSign && wasTrial);
  const longest = outcome.kind === 'misconfigured' && !general ? MAX_HARMLESS_COOL_DOWN_MS : MAX_COOL_DOWN_MS;
  const coolDownMs = Math.max(backoff(isNewSign ? trials + 1 : 1, FIRST_COOL_DOWN_MS, longest), retryAfterMs);
  const openUntil = isDown ? Math.max(now + coolDownMs, wasTrial ? 0 : (held.openUntil ?? 0)) : null;
  return { failure, circuit: { ...held, failures, failing, general, trials, problem, failedAt: now, openUntil } };
}

/** One more failure on our own side, which says nothing of the provider. */
export function nextFailure(
  previous: Failure | undefined,
  problem: string,
  now: number,
  blame: Failure['blame'] = 'order',
): Failure {
  const { count = 0, since = now, passedOver = 0 } = previous ?? {};
  return { count: count + 1, since, lastAt: now, passedOver, blame, problem };
}

/**
 * Whether a read that orders nothing should go before this trial. A trial whose outcome is unknown costs its order two
 * settle times, or a person. Now and then one goes regardless, in case the read fails for reasons of its own.
 */
export function wantsProbe({ general, trials }: Circuit): boolean {
  return !general && (trials + 1) % TRIALS_TO_SKIP_PROBE !== 0;
}

export function afterFailedProbe(held: Circuit, now: number): Circuit {
  const trials = held.trials + 1;
  return { ...held, trials, openUntil: now + backoff(trials + 1, FIRST_COOL_DOWN_MS, MAX_COOL_DOWN_MS) };
}
