import { Transform, type Readable } from 'node:stream';
import rateLimit from '@fastify/rate-limit';
import { NotFoundException } from '@nestjs/common';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Settings } from '#platform';
import { HttpError } from '../http/error.filter.js';
import { FILE_ROUTES } from '../http/uploads.js';
import type { Audience } from './access.decorator.js';
import type { Authenticator } from './authenticator.js';
import { InFlight, type Ticket } from './in-flight.js';

/** The routes of Swagger and the console, which hold no data. */
const PAGES = /^\/($|(docs|console)\b)/;
/** A smaller reply fits into the system's buffer, and takes none of our memory however slowly it is read. */
const LARGE_REPLY = 64 * 1024;
const UNREAD_REPLY_MS = 60_000;

declare module 'fastify' {
  interface FastifyRequest {
    ticket?: Ticket;
  }
}

/** Decides on each request before a byte of its body is read: who sent it, how often they have, and whether there is room. */
export async function admitRequests(
  server: FastifyInstance,
  authenticator: Authenticator,
  settings: Settings,
): Promise<void> {
  // Apart, so that no list can take the room of an order, and no caller that of a notification.
  const room = (): InFlight => new InFlight(settings.maxInFlight);
  const rooms = { notifications: room(), reports: room(), others: room() };
  const limitRate = settings.apiRateLimit === undefined ? undefined : await rateLimiter(server, settings.apiRateLimit);
  server.decorateRequest('caller', undefined);
  server.decorateRequest('refusal', undefined);
  server.decorateRequest('ticket', undefined);

  server.addHook('onRequest', async (request) => {
    if (request.is404) throw new NotFoundException();
    const audience = audienceOf(request);
    if (audience === 'anyone') return;
    let sender: string;
    // A provider is not held to the rate: it may never repeat a notification that was refused.
    if (audience === 'provider') sender = await authenticator.provider(request);
    else {
      sender = (await authenticator.caller(request, audience)).name;
      // An overload is when the metrics are needed most.
      if (request.routeOptions.url === '/metrics') return;
      await limitRate?.(request);
    }
    // Nothing would ever answer it, and so release its ticket.
    if (request.raw.destroyed) throw new HttpError(400, 'malformedRequest', 'The request was broken off.');
    const length = Number(request.headers['content-length'] ?? 0);
    const inFlight =
      rooms[audience === 'provider' ? 'notifications' : request.routeOptions.config.isReport ? 'reports' : 'others'];
    request.ticket = inFlight.admit(sender, length > request.routeOptions.bodyLimit ? 0 : length * weightOf(request));
  });
  server.addHook('preParsing', (request, _reply, body, done) => {
    const { ticket, headers } = request;
    done(null, ticket && headers['transfer-encoding'] ? counted(body, ticket, weightOf(request)) : body);
  });
  server.addHook('onSend', (request, reply, payload, done) => {
    if (request.ticket) holdUntilRead(request, reply, request.ticket, typeof payload === 'string' ? payload.length : 0);
    done();
  });
}

/** A route that forgot to say is closed to all but operators. */
function audienceOf({ routeOptions: { config, url = '' } }: FastifyRequest): Audience {
  return config.audience ?? (PAGES.test(url) ? 'anyone' : 'operator');
}

/** A notification or a file is held as it came. JSON is parsed, planned and written out again, in several copies. */
function weightOf({ routeOptions: { config, url = '' } }: FastifyRequest): number {
  return config.audience === 'provider' || FILE_ROUTES.includes(url) ? 1 : 4;
}

async function rateLimiter(server: FastifyInstance, max: number): Promise<(request: FastifyRequest) => Promise<void>> {
  await server.register(rateLimit, { global: false });
  const count = server.createRateLimit({ max, timeWindow: 1000, keyGenerator: ({ caller }) => caller?.name ?? '' });
  return async (request) => {
    const counted = await count(request);
    if (!counted.isAllowed && counted.isExceeded)
      throw new HttpError(
        429,
        'rateLimited',
        `A caller may make ${max} requests a second. Nothing was done: try again.`,
        { limit: max },
      );
  };
}

/** A body that does not say its length is counted as it comes. */
function counted(body: Readable, ticket: Ticket, weight: number): Readable {
  const counter = new Transform({
    transform(chunk: Buffer, _encoding, next) {
      try {
        ticket.add(chunk.length * weight);
        next(null, chunk);
      } catch (error) {
        next(error as Error);
      }
    },
  });
  // Not `pipeline`, which would destroy the connection before the refusal is sent.
  counter.on('error', () => body.resume());
  return body.on('error', (error) => counter.destroy(error)).pipe(counter);
}

function holdUntilRead({ raw, method }: FastifyRequest, reply: FastifyReply, ticket: Ticket, length: number): void {
  const { socket } = raw;
  if (length <= LARGE_REPLY || socket.destroyed) {
    ticket.release();
    return;
  }
  // Only a read can be refused this late.
  if (method === 'GET') ticket.add(length);
  const release = (): void => {
    socket.off('close', release);
    ticket.release();
  };
  // A reply that waits behind another on its connection never hears of that closing.
  socket.setMaxListeners(0).once('close', release);
  reply.raw.setTimeout(UNREAD_REPLY_MS).once('close', release);
}
