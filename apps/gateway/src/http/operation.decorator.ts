import { STATUS_CODES } from 'node:http';
import { applyDecorators, HttpCode, UseInterceptors, type Type } from '@nestjs/common';
import {
  ApiBody,
  ApiHeader,
  ApiOperation,
  ApiParam,
  ApiQuery,
  ApiResponse,
  type ApiResponseOptions,
} from '@nestjs/swagger';
import type { Shape } from '#input';
import { Access, type Audience } from '../access/access.decorator.js';
import { ApiError } from './error.dto.js';
import { IdempotentInterceptor } from './idempotent.interceptor.js';
import { queryParameters, type ListOf } from './openapi/list-parameters.js';
import { ReportInterceptor } from './report.interceptor.js';

interface Spec {
  /** The OpenAPI operationId. */
  name: string;
  summary: string;
  description?: string;
  access: Audience;
  /** For a route that takes something else than an API key. */
  security?: Record<string, []>[];
  /** What `{id}` in the path is. */
  id?: string;
  body?: Type;
  /** Bodies that work, by what they do. */
  examples?: Record<string, object>;
  /** A shape, or TMF630's parameters for a list or for `one` resource. */
  query?: Shape | ListOf | 'one';
  /** `own`: the use case keeps the key itself. `stored`: the reply is kept and given again. */
  idempotent?: 'own' | 'stored';
  /** Its cost grows with the database, so it waits its turn behind other such reads. A paged reply always does. */
  isReport?: boolean;
  /** It takes `Original-Id`. */
  restorable?: boolean;
  /** `paged` adds the count headers. */
  reply: { status?: number; description: string; type?: Type | [Type]; paged?: boolean; etag?: boolean };
  errors?: Record<number, string>;
}

const text = (description: string): { description: string; schema: { type: 'string' } } => ({
  description,
  schema: { type: 'string' },
});

const ORIGINAL_ID =
  'Only after the gateway’s database was restored: the id that this request was first answered with. What was lost ' +
  'comes back under that id, and is sent only if the provider proves not to have it.';

const USUAL_CODES: Record<string, string | undefined> = {
  401: 'wrongKey',
  403: 'forbidden',
  404: 'notFound',
  409: 'wrongMoment',
  412: 'staleVersion',
  413: 'tooLarge',
  429: 'rateLimited',
  502: 'providerFailure',
  503: 'unavailable',
};

function errorExample(status: string, why: string): ApiError {
  const error = { code: USUAL_CODES[status] ?? 'invalidInput', reason: STATUS_CODES[status] ?? '', status };
  if (status !== '400') return { ...error, message: why, details: [] };
  const fault = { path: '/relatedParty/0/email', code: 'isEmail', message: 'This must be an e-mail address.' };
  return { ...error, message: `${fault.path}: ${fault.message}`, details: [fault] };
}

/** Declares a route's access, status and documentation in one place. */
export function Operation(spec: Spec): MethodDecorator {
  const { name, summary, access, id, body, idempotent, reply, isReport = reply.paged } = spec;
  const keyed = access !== 'anyone' && access !== 'provider';
  const status = reply.status ?? 200;
  const errors = {
    ...((body ?? spec.query) && { 400: 'The request is not valid. `details` lists every fault, each with its path.' }),
    ...(keyed && { 401: 'The API key or access token is missing or wrong.' }),
    ...(keyed && access !== 'viewer' && { 403: `The caller does not have the ${access} role.` }),
    ...(id && { 404: 'There is nothing with this id.' }),
    ...(idempotent && { 409: 'The Idempotency-Key was used with another body.' }),
    ...(body && { 413: 'The body is larger than 1 MiB.' }),
    ...(access !== 'anyone' && {
      429: 'Too many requests, a second or at once. Nothing was done: try again after `Retry-After`.',
      503: 'The database or the token’s issuer is not available. Try again.',
    }),
    ...spec.errors,
  };
  const headers: ApiResponseOptions['headers'] = {
    ...(reply.paged && {
      'X-Total-Count': text('How many match.'),
      'X-Total-Count-Capped': text('`true` if `count=capped` was asked for, and more match than were counted.'),
      'X-Result-Count': text('How many are in this page.'),
    }),
    ...(reply.etag && { ETag: text('The version, for If-Match.') }),
    ...(idempotent && { 'Idempotent-Replayed': text('`true` when this is the first answer, given again.') }),
  };
  const description = [spec.description, keyed && `Role: ${access}.`].filter(Boolean).join('\n\n');
  const key = 'Any unique text of up to 255 characters. The same key and body give the first answer again.';
  const examples =
    spec.examples &&
    Object.fromEntries(Object.entries(spec.examples).map(([what, value]) => [what, { summary: what, value }]));
  return applyDecorators(
    Access(access, isReport),
    ...(isReport ? [UseInterceptors(ReportInterceptor)] : []),
    HttpCode(status),
    ApiOperation({
      operationId: name,
      summary,
      description,
      security: spec.security ?? (keyed ? [{ bearer: [] }] : []),
    }),
    ApiResponse({ status, description: reply.description, type: reply.type, headers }),
    ...Object.entries(errors).map(([code, why]) =>
      ApiResponse({ status: Number(code), description: why, type: ApiError, example: errorExample(code, why) }),
    ),
    ...queryParameters(spec.query).map((parameter) => ApiQuery({ required: false, ...parameter })),
    ...(id ? [ApiParam({ name: 'id', ...text(id) })] : []),
    ...(body ? [ApiBody({ type: body, examples })] : []),
    ...(idempotent ? [ApiHeader({ name: 'Idempotency-Key', required: false, ...text(key) })] : []),
    ...(spec.restorable ? [ApiHeader({ name: 'Original-Id', required: false, ...text(ORIGINAL_ID) })] : []),
    ...(idempotent === 'stored' ? [UseInterceptors(IdempotentInterceptor)] : []),
  );
}
