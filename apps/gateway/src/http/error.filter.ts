import { STATUS_CODES } from 'node:http';
import { Catch, HttpException, NotFoundException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  Conflict,
  Forbidden,
  InvalidInput,
  NotFound,
  ProviderFailure,
  TooLarge,
  RequestError,
  type Fault,
  type Params,
} from '#model';
import { StaleVersion } from '#orders';
import { codeOf, isOutage, Logger, messageOf } from '#platform';
import type { ApiError } from './error.dto.js';

/** A refusal by the HTTP layer itself, such as for a wrong key or too large a body. */
export class HttpError extends RequestError {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    params?: Params,
  ) {
    super(message, params);
  }
}

const METHODS = ['GET', 'POST', 'PATCH', 'DELETE'] as const;

/** Sent in place of Fastify's own messages, because those can quote the URL, and a webhook's URL can hold its secret. */
const SERVER_FAULTS: Record<number, [code: string, message: string]> = {
  413: ['tooLarge', 'The body is larger than the limit of 1 MiB, or of 20 MB for a file of lines.'],
  414: ['tooLong', 'The URL is too long.'],
  415: ['unsupportedMediaType', 'The Content-Type header cannot be read. Send application/json.'],
};

@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly logger: Logger) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    this.reply(error, http.getRequest<FastifyRequest>(), http.getResponse<FastifyReply>());
  }

  reply(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
    const body = error instanceof NotFoundException ? noRoute(request, reply) : describeError(error);
    if (body.status === '500') this.logger.error({ requestId: request.id, error }, 'a request failed');
    if (body.status === '503')
      this.logger.warn({ requestId: request.id, code: body.code, problem: messageOf(error) }, 'a request got a 503');
    if (body.status === '503' || body.status === '429') void reply.header('Retry-After', '1');
    if (error instanceof HttpError) request.refusal = error.message;
    if (body.status === '401') void reply.header('WWW-Authenticate', 'Bearer');
    void reply.status(Number(body.status)).type('application/json').send(body);
  }
}

function apiError(
  status: number,
  code: string,
  message: string,
  params?: Params,
  details: readonly Fault[] = [],
): ApiError {
  return {
    code,
    params,
    reason: STATUS_CODES[status] ?? 'Error',
    message,
    status: String(status),
    details: [...details],
  };
}

export function describeError(error: unknown): ApiError {
  if (error instanceof InvalidInput) return apiError(400, 'invalidInput', error.message, undefined, error.faults);
  if (error instanceof Forbidden) return apiError(403, 'forbidden', error.message, error.params);
  if (error instanceof NotFound) return apiError(404, 'notFound', error.message, error.params);
  if (error instanceof ProviderFailure) return apiError(502, 'providerFailure', error.message, error.params);
  if (error instanceof TooLarge) return apiError(413, 'tooLarge', error.message);
  if (error instanceof StaleVersion) return apiError(412, 'staleVersion', error.message);
  if (error instanceof HttpError) return apiError(error.status, error.code, error.message, error.params);
  if (error instanceof Conflict) {
    const { code, params, message, path } = error;
    return apiError(409, code, message, params, path ? [{ path, code, params, message }] : []);
  }
  const status =
    error instanceof HttpException
      ? error.getStatus()
      : Number((error as { statusCode?: unknown } | undefined)?.statusCode);
  if (status >= 400 && status < 500) {
    return apiError(
      status,
      ...(SERVER_FAULTS[status] ?? [
        'malformedRequest',
        'The URL, the headers or the length of the body is malformed.',
      ]),
    );
  }
  if (codeOf(error) === '57014') {
    return apiError(
      503,
      'tooSlow',
      'The database gave up on this request. If it is a list, narrow it with an indexed filter.',
    );
  }
  if (isOutage(error)) {
    return apiError(
      503,
      'unavailable',
      'The database is not available. Repeat the request, with the same Idempotency-Key if it had one.',
    );
  }
  return apiError(500, 'internalError', 'The gateway failed. Its log has the cause, under this reply’s X-Request-Id.');
}

function noRoute(request: FastifyRequest, reply: FastifyReply): ApiError {
  const url = request.url.split('?')[0] ?? '';
  const allowed = METHODS.filter((method) => (request.server.findRoute({ method, url }) as unknown) !== null);
  if (allowed.length === 0 || allowed.some((method) => method === request.method)) {
    return apiError(404, 'noSuchRoute', 'There is no such route. /docs lists them all.');
  }
  void reply.header('Allow', allowed.join(', '));
  return apiError(405, 'methodNotAllowed', `This route takes ${allowed.join(' and ')}, not ${request.method}.`, {
    value: request.method,
    allowed,
  });
}
