import type { Failure } from '#model';
import { decision, type NewTimelineEntry } from '#orders';
import { isWithheld, type AdjustedCall, type Outcome, type Provider } from '#providers';

const OUTCOME_WORDS: Record<Outcome['kind'], string> = {
  accepted: 'The provider replied',
  taken: 'The provider took it',
  refused: 'The provider refused it',
  notTaken: 'The provider did not take it',
  misconfigured: 'The provider turned it away',
  unknown: 'The outcome is unknown',
};

const START_LENGTH = 1000;
const KEPT_HEADERS = ['content-type', 'etag', 'location', 'retry-after', 'x-total-count', 'x-result-count'];

export function requestEntry(
  { account, secrets }: Provider,
  { request, task }: AdjustedCall<unknown>,
): NewTimelineEntry {
  const { method, base = 'BASE_URL', path, headers, body } = secrets.maskInData(request);
  const detail = { method, baseUrl: account.values[base], path, headers, body };
  return { kind: 'request', summary: `${method} ${path}`, taskId: task?.id, detail };
}

export function notSentEntry(problem: string, taskId: string | undefined): NewTimelineEntry {
  return { ...decision('notSent', { problem }), taskId };
}

/** How much of a reply's body the timeline keeps. `none` is for one that holds other customers' orders. */
export type Kept = 'whole' | 'start' | 'none';

/** A provider can give the same large error page for days, so only the first of a run of failures is kept whole. */
export function keptOfError({ kind }: Outcome, previous: Failure | undefined): Kept {
  return previous && kind !== 'accepted' && kind !== 'taken' && kind !== 'refused' ? 'start' : 'whole';
}

export function replyEntry(outcome: Outcome, taskId: string | undefined, kept: Kept): NewTimelineEntry {
  const { kind, reply, problem } = outcome;
  if (isWithheld(outcome)) return notSentEntry(problem, taskId);
  const headers = reply && Object.fromEntries(KEPT_HEADERS.map((name) => [name, reply.headers[name]]));
  const body = reply && keptBody(reply.body, kept);
  const detail = { outcome: kind, status: reply?.status, headers, body };
  const hasEarlierCopy = outcome.kind === 'refused' && outcome.refusal.referenceExists;
  const words = hasEarlierCopy ? 'The provider has our reference already' : OUTCOME_WORDS[kind];
  return { kind: 'reply', summary: `${words}: ${problem}.`, taskId, detail };
}

function keptBody(body: unknown, kept: Kept): unknown {
  if (kept !== 'start') return kept === 'whole' ? body : 'Not kept: it holds other orders.';
  const text = typeof body === 'string' ? body : JSON.stringify(body ?? '');
  return text.length <= START_LENGTH ? body : `${text.slice(0, START_LENGTH)}… (cut short)`;
}
