import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { MAX_BODY_BYTES } from '#input';
import { Metrics, newId, type Platform } from '#platform';
import { Providers } from '#providers';
import { MAX_FILE_BYTES } from '#spreadsheet';
import { admitRequests } from '../access/admission.js';
import { Authenticator } from '../access/authenticator.js';
import { Issuer } from '../access/issuer.js';
import { TokenVerifier } from '../access/token-verifier.js';
import { serveConsole } from './console.js';
import { ErrorFilter } from './error.filter.js';
import { serveDocs } from './openapi/document.js';
import { addSecurityHeaders } from './security-headers.js';
import { FILE_ROUTES } from './uploads.js';
import { takeAnyWebhookContentType } from './webhook-content-type.js';

const REQUEST_ID = /^[\w.-]{1,64}$/;
const CLOSE_TICK_MS = 50;
const CLOSE_GRACE_MS = 10_000;
/** Each takes some tens of kilobytes, and those that have not yet said who they are count nowhere else. */
const MAX_CONNECTIONS = 10_000;
const HEADERS_TIMEOUT_MS = 20_000;

export async function createServer(module: DynamicModule, platform: Platform): Promise<NestFastifyApplication> {
  const { settings, logger } = platform;
  const { oidc } = settings;
  const errors = new ErrorFilter(logger);
  const adapter = new FastifyAdapter({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: 60_000,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 1000 },
    skipMiddie: true,
    // A notification that arrives while we stop is still stored. A provider may never repeat it.
    return503OnClosing: false,
    requestIdHeader: false,
    genReqId: ({ headers }: { headers: Record<string, unknown> }) => {
      const given = headers['x-request-id'];
      return typeof given === 'string' && REQUEST_ID.test(given) ? given : newId();
    },
    frameworkErrors: (error: unknown, request: FastifyRequest, reply: FastifyReply) =>
      errors.reply(error, request, reply),
  });
  const app = await NestFactory.create<NestFastifyApplication>(module, adapter, {
    bodyParser: false,
    logger: false,
    abortOnError: false,
  });
  const server: FastifyInstance = adapter.getInstance();
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
  server.addHook('onRoute', (route) => {
    if (FILE_ROUTES.includes(route.url)) route.bodyLimit = MAX_FILE_BYTES;
  });
  takeAnyWebhookContentType(server);
  server.server.maxConnections = Math.max(MAX_CONNECTIONS, settings.maxInFlight * 2);
  server.server.headersTimeout = HEADERS_TIMEOUT_MS;

  const issuer = oidc && new Issuer(oidc, logger);
  await addSecurityHeaders(server, oidc?.clientId ? issuer : undefined);
  server.addHook('onRequest', (request, reply, done) => {
    void reply.header('X-Request-Id', request.id);
    done();
  });
  const tokens = issuer && new TokenVerifier(issuer, oidc);
  await admitRequests(server, new Authenticator(app.get(Providers), tokens, settings), settings);
  observe(server, platform, app.get(Metrics));

  if (settings.role !== 'worker') {
    serveDocs(app);
    await serveConsole(server);
    server.get('/', (_request, reply) => reply.redirect('docs'));
  }
  return app;
}

/**
 * Node closes only the connections that are idle at the first moment. One that finishes its request later would be
 * kept alive, and hold up the stop.
 */
export async function closeServer(app: NestFastifyApplication): Promise<void> {
  const server = app.getHttpServer();
  let ticks = 0;
  const timer = setInterval(() => {
    if (server.listening) return;
    if (++ticks * CLOSE_TICK_MS < CLOSE_GRACE_MS) server.closeIdleConnections();
    else server.closeAllConnections();
  }, CLOSE_TICK_MS);
  await app.close().finally(() => clearInterval(timer));
}

/** A notification to a wrong path is refused too, so it must count as one in the alerts. */
function routeOf({ routeOptions, url }: FastifyRequest): string {
  return routeOptions.url ?? (url.startsWith('/webhooks') ? '/webhooks/*' : 'none');
}

/** A request is known by its route, never its URL: that can hold a webhook's secret or a customer's name. */
function observe(server: FastifyInstance, { logger, tracing }: Platform, metrics: Metrics): void {
  const duration = metrics.seconds('http_request_seconds', 'How long requests to the gateway took.', [
    'method',
    'route',
    'status',
  ]);
  server.addHook('onResponse', (request, reply, done) => {
    const labels = { method: request.method, route: routeOf(request), status: reply.statusCode };
    duration.observe(labels, reply.elapsedTime / 1000);
    const { id, provider } = (request.params ?? {}) as Partial<Record<string, string>>;
    // A customer's id must not outlast their erasure in the log.
    const isNamed = reply.statusCode < 400 && !labels.route.startsWith('/gateway/v1/customers');
    const resourceId = isNamed ? (id ?? reply.getHeader('location')?.toString().split('/').at(-1)) : undefined;
    const fields = {
      requestId: request.id,
      ...labels,
      ms: Math.round(reply.elapsedTime),
      caller: request.caller?.name,
      refusal: request.refusal,
      resourceId,
      provider: reply.statusCode === 404 ? undefined : provider,
    };
    logger[/^\/(health|metrics)/.test(labels.route) ? 'debug' : 'info'](fields, 'request');
    done();
  });
  if (!tracing.enabled) return;
  // After the body has been read, which would lose the span's context.
  server.addHook('preHandler', (request, reply, done) => {
    const route = routeOf(request);
    const attributes = { 'http.request.method': request.method, 'http.route': route, 'request.id': request.id };
    tracing.open(`${request.method} ${route}`, attributes, request.headers.traceparent?.toString(), (span) => {
      reply.raw.once('close', () => span?.setAttribute('http.response.status_code', reply.statusCode).end());
      done();
    });
  });
}
