import { applyDecorators, HttpCode, UseInterceptors, type Type } from '@nestjs/common';
import {
  ApiBearerAuth,
  ApiBody,
  ApiHeader,
  ApiOperation,
  ApiParam,
  ApiQuery,
  ApiResponse,
  type ApiResponseOptions,
} from '@nestjs/swagger';
import { fieldsOf, type Shape } from '#input';
import { Access, type Audience } from './access.guard.js';
import { ApiError } from './error.dto.js';
import { IdempotentInterceptor } from './idempotent.interceptor.js';

interface Spec {
  /** The OpenAPI operationId. */
  name: string;
  summary: string;
  description?: string;
  access: Audience;
  /** What `{id}` in the path is. */
  id?: string;
  body?: Type;
  /** A shape, or TMF630's parameters for a `list` or for `one` resource. */
  query?: Shape | 'list' | 'one';
  /** `own`: the use case keeps the key itself. `stored`: the reply is kept and given again. */
  idempotent?: 'own' | 'stored';
  /** `paged` adds the count headers. */
  reply: { status?: number; description: string; type?: Type | [Type]; paged?: boolean; etag?: boolean };
  errors?: Record<number, string>;
}

const text = (description: string): { description: string; schema: { type: 'string' } } => ({
  description,
  schema: { type: 'string' },
});

const FIELDS = {
  name: 'fields',
  ...text('Attributes to return, comma-separated, or `none`. `id` and `href` always come.'),
};
const LIST_PARAMETERS = [
  FIELDS,
  { name: 'offset', description: 'How many to skip.', schema: { type: 'integer', minimum: 0 } },
  {
    name: 'limit',
    description: 'How many to return: 100 unless given.',
    schema: { type: 'integer', minimum: 0, maximum: 1000 },
  },
  {
    name: 'sort',
    ...text('Attributes to sort by, comma-separated; `-` before one for descending. Oldest first unless given.'),
  },
  {
    name: 'filters',
    description:
      'Any attribute by its dotted path, such as `state=pending,held` or `relatedParty.id=42`. A comma means "or". ' +
      'Add `.gt`, `.gte`, `.lt`, `.lte` or `.ne` to compare.',
    schema: { type: 'object', additionalProperties: { type: 'string' }, example: {} },
    style: 'form' as const,
    explode: true,
  },
];

/** Declares a route's access, status and documentation in one place. */
export function Operation(spec: Spec): MethodDecorator {
  const { name, summary, access, id, body, idempotent, reply } = spec;
  const keyed = access !== 'anyone' && access !== 'provider';
  const status = reply.status ?? 200;
  const errors = {
    ...((body ?? spec.query) && { 400: 'The request is not valid. `details` lists every fault, each with its path.' }),
    ...(keyed && { 401: 'The API key is missing or wrong.' }),
    ...(keyed && access !== 'viewer' && { 403: `The key does not have the ${access} role.` }),
    ...(id && { 404: 'There is nothing with this id.' }),
    ...(idempotent && { 409: 'The Idempotency-Key was used with another body.' }),
    ...(body && { 413: 'The body is larger than 1 MiB.' }),
    ...(access !== 'anyone' && { 503: 'The database is not available. Try again.' }),
    ...spec.errors,
  };
  const headers: ApiResponseOptions['headers'] = {
    ...(reply.paged && {
      'X-Total-Count': text('How many match.'),
      'X-Result-Count': text('How many are in this page.'),
    }),
    ...(reply.etag && { ETag: text('The version, for If-Match.') }),
    ...(idempotent && { 'Idempotent-Replayed': text('`true` when this is the first answer, given again.') }),
  };
  const description = [spec.description, keyed && `Role: ${access}.`].filter(Boolean).join('\n\n');
  const key = 'Any unique text of up to 255 characters. The same key and body give the first answer again.';
  return applyDecorators(
    Access(access),
    HttpCode(status),
    ApiOperation({ operationId: name, summary, description }),
    ApiResponse({ status, description: reply.description, type: reply.type, headers }),
    ...Object.entries(errors).map(([code, why]) =>
      ApiResponse({ status: Number(code), description: why, type: ApiError }),
    ),
    ...queryParameters(spec.query).map((parameter) => ApiQuery({ ...parameter, required: false })),
    ...(keyed ? [ApiBearerAuth()] : []),
    ...(id ? [ApiParam({ name: 'id', ...text(id) })] : []),
    ...(body ? [ApiBody({ type: body })] : []),
    ...(idempotent ? [ApiHeader({ name: 'Idempotency-Key', required: false, ...text(key) })] : []),
    ...(idempotent === 'stored' ? [UseInterceptors(IdempotentInterceptor)] : []),
  );
}

function queryParameters(query: Spec['query']): { name: string; description: string; schema: object }[] {
  if (query === undefined) return [];
  if (typeof query === 'string') return query === 'list' ? LIST_PARAMETERS : [FIELDS];
  return Array.from(fieldsOf(query), ([name, field]) => ({
    name,
    description: field.description,
    schema: { type: field.type === 'number' || field.type === 'boolean' ? field.type : 'string', enum: field.enum },
  }));
}
