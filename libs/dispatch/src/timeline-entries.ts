import type { ProviderRequest } from '#adapter';
import { decision, type NewTimelineEntry } from '#orders';
import { isWithheld, type Outcome } from '#providers';

const OUTCOME_WORDS: Record<Outcome['kind'], string> = {
  accepted: 'The provider replied',
  taken: 'The provider took it',
  refused: 'The provider refused it',
  notTaken: 'The provider did not take it',
  misconfigured: 'The provider turned it away',
  unknown: 'The outcome is unknown',
};

const KEPT_HEADERS = ['content-type', 'etag', 'location', 'retry-after', 'x-total-count', 'x-result-count'];

export function requestEntry(
  { method, path, headers, body }: ProviderRequest,
  taskId: string | undefined,
): NewTimelineEntry {
  return { kind: 'request', summary: `${method} ${path}`, taskId, detail: { method, path, headers, body } };
}

export function notSentEntry(problem: string, taskId: string | undefined): NewTimelineEntry {
  return { ...decision('notSent', { problem }), taskId };
}

export function replyEntry(outcome: Outcome, taskId: string | undefined, keepsBody = true): NewTimelineEntry {
  const { kind, reply, problem } = outcome;
  if (isWithheld(outcome)) return notSentEntry(problem, taskId);
  const headers = reply && Object.fromEntries(KEPT_HEADERS.map((name) => [name, reply.headers[name]]));
  const body = reply && (keepsBody ? reply.body : 'Not kept: it holds other orders.');
  const detail = { outcome: kind, status: reply?.status, headers, body };
  const hasEarlierCopy = outcome.kind === 'refused' && outcome.refusal.referenceExists;
  const words = hasEarlierCopy ? 'The provider has our reference already' : OUTCOME_WORDS[kind];
  return { kind: 'reply', summary: `${words}: ${problem}.`, taskId, detail };
}
