import { object, text, word, type Dialect, type Operation, type ProviderReply } from '#adapter';
import { isObject } from '#model';
import type { Verdict } from './outcome.js';

// The table "What a reply proves" in docs/reliability.md. Only evidence makes a write safe to repeat, or an order rejected.

/** `result` is what the operation asked for, such as our order. `other` is any other JSON, plain text, or nothing. */
export type BodyKind = 'result' | 'error' | 'page' | 'other';

export interface Evidence {
  status: number;
  body: BodyKind;
  isWrite: boolean;
  /** The status is 2xx, 303, or one that the operation expects. */
  isAnswer: boolean;
  /** The reply asks us to come back later, by `Retry-After` on a 503 or by one of the dialect's codes. */
  saysBusy: boolean;
}

const REFUSALS = [400, 409, 413, 422];
/** HTTP defines each of these as an answer that is given instead of processing the request. */
const TURNED_AWAY = [401, 403, 404, 405, 406, 411, 414, 415];

/** The first row that fits counts. */
const TABLE: [fits: (reply: Evidence) => boolean, proves: Verdict['kind']][] = [
  [({ isAnswer, body }) => isAnswer && body === 'result', 'accepted'],
  [({ isWrite, status, body }) => isWrite && (isSuccess(status) || body === 'result'), 'taken'],
  [({ status, saysBusy }) => status === 429 || saysBusy, 'notTaken'],
  [({ status, body }) => REFUSALS.includes(status) && body === 'page', 'misconfigured'],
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
  dialect: Pick<Dialect, 'isBusy'>,
): Evidence & { result?: Result } {
  const { status, headers } = reply;
  const isAnswer = isSuccess(status) || (operation.expects?.includes(status) ?? false);
  const form = isError(reply.body) ? 'error' : isPage(reply) ? 'page' : 'other';
  // The page that comes with a 303 is the usual "see other", and its `Location` may still give the order's id.
  const mayHoldResult = isAnswer ? form === 'other' || (form === 'page' && status === 303) : hasId(reply.body, form);
  const result = mayHoldResult ? operation.read(reply) : undefined;
  return {
    status,
    body: result === undefined ? form : 'result',
    result,
    isWrite: operation.effect !== 'read',
    isAnswer,
    saysBusy: (status === 503 && headers['retry-after'] !== undefined) || (dialect.isBusy?.(reply) ?? false),
  };
}

function isSuccess(status: number): boolean {
  return (status >= 200 && status < 300) || status === 303;
}

/** Under an error status, only a resource with an id and a state shows that the provider has stored something. */
function hasId(body: unknown, form: BodyKind): boolean {
  const { id, state } = object(body);
  return form === 'other' && text(id) !== undefined && text(state) !== undefined;
}

/** TM Forum's errors have a code and a reason, and may have an id of their own. An order or a task has a state. */
function isError(body: unknown): boolean {
  if (!isObject(body)) return false;
  const { code, reason, error, errors, fault, state } = body;
  const hasComplaint = [code, reason, error, fault].some(Boolean) || (Array.isArray(errors) && errors.length > 0);
  return word(body['@type'])?.endsWith('error') === true || (hasComplaint && state === undefined);
}

/** No provider's API answers in HTML or XML, so such a body comes from a proxy or a firewall in front of it. */
function isPage({ body, headers }: ProviderReply): boolean {
  return (
    typeof body === 'string' && (/^\s*</.test(body) || (body !== '' && /html/i.test(headers['content-type'] ?? '')))
  );
}
