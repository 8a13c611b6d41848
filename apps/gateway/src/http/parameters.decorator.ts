import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { MAX_BODY_BYTES, parseJson } from '#input';
import { DAY_MS, InvalidInput, NotFound, type Params } from '#model';
import type { Caller } from '#orders';
import { timeOfId } from '#platform';
import { HttpError } from './error.filter.js';

const MAX_KEY_LENGTH = 255;

export function requestOf(context: ExecutionContext): FastifyRequest {
  return context.switchToHttp().getRequest<FastifyRequest>();
}

/** The server leaves bodies as bytes: a notification is stored as it came, and a file is not JSON. */
export function bytesOf({ body }: FastifyRequest): Buffer {
  return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
}

export function callerOf({ caller, headers }: FastifyRequest): Caller {
  const idempotencyKey = String(headers['idempotency-key'] ?? '').trim() || undefined;
  if (idempotencyKey && idempotencyKey.length > MAX_KEY_LENGTH)
    throw invalidHeader(`The Idempotency-Key header is longer than ${MAX_KEY_LENGTH} characters.`, {
      header: 'Idempotency-Key',
      limit: MAX_KEY_LENGTH,
    });
  // An empty Original-Id is refused too. If it were treated as absent, the order would be sent a second time.
  const originalId = headers['original-id']?.toString().trim().toUpperCase();
  if (originalId !== undefined && (timeOfId(originalId) ?? Infinity) > Date.now() + DAY_MS)
    throw invalidHeader(
      'The Original-Id header must be the id that the gateway gave this order or task before the restore.',
      { header: 'Original-Id' },
    );
  return { actor: caller?.name ?? '', idempotencyKey, originalId };
}

function invalidHeader(message: string, params: Params): InvalidInput {
  return new InvalidInput([{ path: '', code: 'invalidHeader', params, message }]);
}

export function jsonOf(request: FastifyRequest): unknown {
  const encoding = request.headers['content-encoding'];
  if (encoding && encoding !== 'identity') {
    throw new InvalidInput([
      { path: '', code: 'undecodable', message: 'Send the body uncompressed, with no Content-Encoding.' },
    ]);
  }
  const bytes = bytesOf(request);
  // The server's own limit is higher on the route that also takes files, so a JSON body is checked again here.
  if (bytes.length > MAX_BODY_BYTES)
    throw new HttpError(413, 'tooLarge', 'The body is larger than the limit of 1 MiB.', { limit: MAX_BODY_BYTES });
  return parseJson(bytes, request.headers['content-type']);
}

export const JsonBody = createParamDecorator((_: undefined, context): unknown => jsonOf(requestOf(context)));

export const By = createParamDecorator((_: undefined, context): Caller => callerOf(requestOf(context)));

export const QueryString = createParamDecorator((_: undefined, context): unknown => requestOf(context).query);

/** The `{id}` in the path, or the parameter of the name given. */
export const Id = createParamDecorator((name: string | undefined, context): string => {
  const id = (requestOf(context).params as Partial<Record<string, string>>)[name ?? 'id'] ?? '';
  if (id.includes('\0')) throw new NotFound('No id holds a NUL character.');
  return id;
});

export const Holder = createParamDecorator((_: undefined, context): unknown => requestOf(context).caller);
