import { STATUS_CODES } from 'node:http';
import { Refusal, type Problem, type Reply } from '../kit/index.js';

/** The guide lists no errors, so these have TMF622 v5's shape and the codes customary in TMF APIs. */
const ERRORS = {
  missingBody: [400, '21'],
  malformedBody: [400, '22'],
  missingField: [400, '23'],
  invalidField: [400, '24'],
  invalidQuery: [400, '28'],
  missingCredentials: [401, '40'],
  invalidCredentials: [401, '41'],
  expiredCredentials: [401, '42'],
  forbidden: [403, '50'],
  notFound: [404, '60'],
  methodNotAllowed: [405, '61'],
  bodyTooLarge: [413, '66'],
  unsupportedMediaType: [415, '68'],
  throttled: [429, '53'],
  internal: [500, '1'],
  unavailable: [503, '5'],
} as const satisfies Record<Problem | 'missingField' | 'invalidQuery', [number, string]>;

export function errorReply(error: keyof typeof ERRORS, message: string): Reply {
  const [status, code] = ERRORS[error];
  return { status, body: { '@type': 'Error', code, reason: STATUS_CODES[status], message, status: String(status) } };
}

export function refuse(error: keyof typeof ERRORS, message: string): never {
  throw new Refusal(errorReply(error, message));
}
