import {
  isResource,
  list,
  numeric,
  word,
  type Adapter,
  type Dialect,
  type Operation,
  type ProviderReply,
} from '#adapter';
import { isObject } from '#model';
import { retryAfterOf } from '#platform';
import type { Verdict } from './outcome.js';

// The table "What a reply proves" in docs/reliability.md. Only evidence makes a write safe to repeat, or an order rejected.

/** `result` is what the operation asked for, such as our order. `other` is any other JSON, or nothing. */
type BodyKind = 'result' | 'error' | 'page' | 'text' | 'other';

export interface Evidence {
  status: number;
  body: BodyKind;
  isWrite: boolean;
  /** The status is 2xx, 303, or one that the operation expects. */
  isAnswer: boolean;
  /** The reply asks us to come back later, by `Retry-After` on a 503 or by one of the dialect's codes. */
  saysBusy: boolean;
  /** In whatever form, the reply says that the provider has our reference already. */
  saysItExists: boolean;
}

const REFUSALS = [400, 409, 413, 422];
/** HTTP defines each of these as an answer that is given instead of processing the request. */
const TURNED_AWAY = [401, 403, 404, 405, 406, 411, 414, 415];

/** The first row that fits counts. */
const TABLE: [fits: (reply: Evidence) => boolean, proves: Verdict['kind']][] = [
  [({ isAnswer, body }) => isAnswer && body === 'result', 'accepted'],
  [({ isWrite, status, body }) => isWrite && (isSuccess(status) || body === 'result'), 'taken'],
  [({ status, saysBusy }) => status === 429 || saysBusy, 'notTaken'],
  [({ status, saysItExists }) => REFUSALS.includes(status) && saysItExists, 'refused'],
  // Every provider's API answers in JSON, so these come from a proxy or a firewall in front of it.
  [({ status, body }) => REFUSALS.includes(status) && (body === 'page' || body === 'text'), 'misconfigured'],
  [({ status }) => REFUSALS.includes(status), 'refused'],
  [({ status }) => TURNED_AWAY.includes(status), 'misconfigured'],
];

export function whatItProves(evidence: Evidence): Verdict['kind'] {
  return TABLE.find(([fits]) => fits(evidence))?.[1] ?? 'unknown';
}

/** Has the operation read the reply, unless that is an error, and sums up what the table needs. */
export function examine<Result>(
  reply: ProviderReply,
  operation: Operation<Result>,
  { isBusy, readError }: Pick<Dialect, 'isBusy'> & Pick<Adapter, 'readError'>,
): Evidence & { result?: Result } {
  const { status, headers } = reply;
  const isAnswer = isSuccess(status) || (operation.expects?.includes(status) ?? false);
  const form = formOf(reply.body);
  // The page that comes with a 303 is the usual "see other", and its `Location` may still give the order's id.
  const isReadable = form === 'page' ? status === 303 : form !== 'error';
  const result = isReadable && (isAnswer || isResource(reply.body)) ? operation.read(reply) : undefined;
  return {
    status,
    body: result === undefined ? form : 'result',
    result,
    isWrite: operation.effect !== 'read',
    isAnswer,
    saysBusy: (status === 503 && retryAfterOf(headers, Infinity) !== undefined) || (isBusy?.(reply) ?? false),
    saysItExists: !isAnswer && readError(reply).referenceExists === true,
  };
}

function isSuccess(status: number): boolean {
  return (status >= 200 && status < 300) || status === 303;
}

function formOf(body: unknown): BodyKind {
  if (typeof body !== 'string' || !body.trim()) return isError(body) ? 'error' : 'other';
  return /^\s*</.test(body) ? 'page' : 'text';
}

/**
 * TM Forum's errors have a code and a reason, and those of RFC 9457 a title and a status. Either may have an id of its
 * own. An order or a task has a state.
 */
function isError(body: unknown): boolean {
  if (!isObject(body)) return false;
  const { code, reason, error, errors, fault, title, detail, status, state } = body;
  const hasComplaint =
    [code, reason, error, fault, title, detail].some(Boolean) ||
    list(errors).length > 0 ||
    (numeric(status) ?? 0) >= 400;
  return word(body['@type'])?.endsWith('error') === true || (hasComplaint && state === undefined);
}
