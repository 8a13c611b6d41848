import { Refusal, type FieldError, type Problem, type Reply } from '../kit/index.js';

/** Status, code and reason. */
const ERRORS = {
  missingBody: [400, 21, 'Missing body'],
  malformedBody: [400, 22, 'Invalid body'],
  missingField: [400, 23, 'Missing body field'],
  invalidField: [400, 24, 'Invalid body field'],
  invalidQuery: [400, 28, 'Invalid query-string parameter value'],
  missingCredentials: [401, 40, 'Missing credentials'],
  invalidCredentials: [401, 41, 'Invalid credentials'],
  expiredCredentials: [401, 42, 'Expired credentials'],
  forbidden: [403, 50, 'Access denied'],
  wrongBuyer: [403, 51, 'Forbidden requester'],
  throttled: [403, 53, 'Too many requests'],
  notFound: [404, 60, 'Resource not found'],
  methodNotAllowed: [405, 61, 'Method not allowed'],
  notAcceptable: [406, 62, 'Not acceptable'],
  conflict: [409, 69, 'Conflict'],
  bodyTooLarge: [413, 66, 'Request entity too large'],
  unsupportedMediaType: [415, 68, 'Unsupported Media Type'],
  overQuota: [429, 53, 'Too many requests'],
  internal: [500, 1, 'Internal Server Error'],
  unavailable: [503, 5, 'The service is temporarily unavailable'],
} as const satisfies Record<Problem, unknown> & Record<string, readonly [number, number, string]>;

type ErrorName = keyof typeof ERRORS;

/** The document shows two shapes: that of Orange's front door, with a numeric code, and TMF's, with a string. */
const FRONT_DOOR_STATUSES: readonly number[] = [401, 403, 406, 429, 503];

export function errorReply(name: ErrorName, detail: string): Reply {
  const [status, code, reason] = ERRORS[name];
  return FRONT_DOOR_STATUSES.includes(status)
    ? { status, body: { code, message: reason, description: detail } }
    : { status, body: { code: String(code), message: detail, reason, '@type': 'Error' } };
}

export function refuse(name: ErrorName, detail: string): never {
  throw new Refusal(errorReply(name, detail));
}

export function fieldReply({ missing, message }: FieldError): Reply {
  return errorReply(missing ? 'missingField' : 'invalidField', message);
}
