import { object, text, type Dialect, type FailureKind, type ProviderReply, type ProviderRequest } from '#adapter';
import { retryAfterOf } from '#platform';
import type { Exchange } from './http-client.js';

/** How an attempt ended. Every exchange is exactly one of these five. */
export type Outcome =
  | { kind: 'accepted' | 'refused'; reply: ProviderReply; problem: string }
  | {
      kind: 'notTaken' | 'misconfigured' | 'unknown';
      reply?: ProviderReply;
      problem: string;
      retryAfterMs?: number;
      /** We held it back ourselves, so it says nothing of the provider or the order. */
      withheld?: boolean;
      /** The token server gave us none, or may not be asked again yet. */
      tokenRefused?: boolean;
    };

export function refusesCredentials(outcome: Outcome): boolean {
  return outcome.reply?.status === 401 || (outcome.kind === 'notTaken' && outcome.tokenRefused === true);
}

/** Whether a failure says by itself that it is about the provider or our account, and not about what was sent. */
export function isAboutAccount({ kind, reply }: Outcome): boolean {
  return kind === 'notTaken' || reply?.status === 401;
}

const REFUSED = [400, 409, 413, 422];
const MISCONFIGURED = [401, 403, 404, 405, 406, 411, 414, 415];
const MAX_RETRY_AFTER_MS = 86_400_000;

export function outcomeOf(exchange: Exchange, request: ProviderRequest, dialect: Dialect): Outcome {
  if (exchange.result !== 'replied') {
    return { kind: exchange.result === 'notSent' ? 'notTaken' : 'unknown', problem: exchange.problem };
  }
  const { reply } = exchange;
  const { status } = reply;
  const code = text(object(reply.body).code)?.slice(0, 40);
  const problem = `it answered ${status}${code === undefined || status < 300 ? '' : ` with code ${code}`}`;
  const retryAfterMs = retryAfterOf(reply.headers, MAX_RETRY_AFTER_MS);
  const succeeded = (status >= 200 && status < 300) || request.expects?.includes(status);
  const kind = dialect.failureOf?.(reply) ?? (succeeded ? 'accepted' : usualFailure(status, code, retryAfterMs));
  if (kind === 'notTaken') return { kind, reply, problem, retryAfterMs };
  if (kind === 'accepted' && request.rows) return { kind, reply: { ...reply, body: request.rows(reply) }, problem };
  return { kind, reply, problem };
}

function usualFailure(status: number, code: string | undefined, retryAfterMs: number | undefined): FailureKind {
  if (REFUSED.includes(status)) return 'refused';
  const throttled = status === 429 || (status === 403 && Number(code) === 53);
  const unavailable = status === 503 && (retryAfterMs !== undefined || [5, 6].includes(Number(code)));
  if (throttled || unavailable) return 'notTaken';
  return MISCONFIGURED.includes(status) || (status >= 300 && status < 400) ? 'misconfigured' : 'unknown';
}
