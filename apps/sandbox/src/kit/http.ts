import type { IncomingHttpHeaders } from 'node:http';

export interface Call {
  headers: IncomingHttpHeaders;
  params: Record<string, string | undefined>;
  query: URLSearchParams;
  /** Parsed JSON, or `URLSearchParams` for a form; undefined on GET and DELETE. */
  body: unknown;
  receivedAt: number;
}

export interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
  /** The order that this request created. `lost-reply` and `earlyWebhook` need it. */
  createdOrderId?: string;
}

export interface Route {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** Below the simulator's prefix, with Fastify's `:params`. */
  path: string;
  /** Which faults reach it: all for a `write` (orders, tasks), outages for a `read`, none for `setup` (token, hub). */
  kind: 'write' | 'read' | 'setup';
  /** The media type of its body; `application/json` by default. */
  accepts?: string;
  /** Runs before the body is read, and throws to refuse. */
  guard?: (headers: IncomingHttpHeaders) => void;
  handle: (call: Call) => Reply;
}

/** What the kit may have to say. Each simulator words these in its provider's statuses and codes. */
export type Problem =
  | 'missingCredentials'
  | 'invalidCredentials'
  | 'expiredCredentials'
  | 'forbidden'
  | 'missingBody'
  | 'malformedBody'
  | 'bodyTooLarge'
  | 'unsupportedMediaType'
  | 'invalidField'
  | 'notFound'
  | 'methodNotAllowed'
  | 'throttled'
  | 'internal'
  | 'unavailable';

/** Throw it from a guard or a handler to answer with `reply`. */
export class Refusal extends Error {
  constructor(readonly reply: Reply) {
    super(`Refused with ${reply.status}`);
  }
}

export class KitProblem extends Error {
  constructor(
    readonly problem: Problem,
    detail: string,
  ) {
    super(detail);
  }
}

export const FORM = 'application/x-www-form-urlencoded';

export function readBody(route: Route, contentType: string | undefined, text: unknown): unknown {
  if (route.method === 'GET' || route.method === 'DELETE') return undefined;
  const expected = route.accepts ?? 'application/json';
  if (typeof text !== 'string' || text === '') throw new KitProblem('missingBody', 'The request has no body');
  if (contentType?.split(';')[0]?.trim().toLowerCase() !== expected) {
    throw new KitProblem('unsupportedMediaType', `Content-Type must be ${expected}`);
  }
  if (expected === FORM) return new URLSearchParams(text);
  try {
    return JSON.parse(text);
  } catch {
    throw new KitProblem('malformedBody', 'The body is not valid JSON');
  }
}
