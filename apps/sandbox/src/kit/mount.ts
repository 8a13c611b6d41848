import { errorCodes, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { exchange, type Outcome } from './exchange.js';
import type { Call } from './http.js';
import type { Kit } from './kit.js';

const REQUESTS_KEPT = 1_000;
const HANG_MS = 120_000;

export interface SeenRequest {
  method: string;
  /** With the simulator's prefix and the query. */
  path: string;
  /** 0 when no reply was sent. */
  status: number;
}

/** Serves a simulator's routes under its prefix, and returns the live list of its latest requests. */
export function mount<Data>(server: FastifyInstance, kit: Kit<Data>): SeenRequest[] {
  const { definition } = kit;
  const seen: SeenRequest[] = [];

  function finish(request: FastifyRequest, reply: FastifyReply, outcome: Outcome): void {
    seen.push({ method: request.method, path: request.url, status: typeof outcome === 'string' ? 0 : outcome.status });
    if (seen.length > REQUESTS_KEPT) seen.shift();
    if (typeof outcome !== 'string') {
      void reply
        .code(outcome.status)
        .headers(outcome.headers ?? {})
        .send(outcome.body);
      return;
    }
    reply.hijack();
    const { socket } = request.raw;
    if (outcome === 'hang') socket.setTimeout(HANG_MS, () => socket.destroy());
    else if (!socket.destroyed) socket.resetAndDestroy();
  }

  void server.register(
    (scope, _options, done) => {
      const routes = definition.routes(kit);
      for (const route of routes) {
        scope.route<{ Params: Call['params'] }>({
          method: route.method,
          url: route.path,
          handler: async (request, reply) => {
            const { headers, params, body } = request;
            const query = new URL(request.url, kit.url).searchParams;
            finish(
              request,
              reply,
              await exchange(kit, route, { headers, params, query, body, receivedAt: Date.now() }),
            );
            return reply;
          },
        });
      }
      scope.setNotFoundHandler((request, reply) => {
        const [url = ''] = request.url.split('?');
        const outcome = routes.some(({ method }) => Boolean(server.findRoute({ method, url })))
          ? definition.problem('methodNotAllowed', `${request.method} is not offered on ${url}`)
          : definition.problem('notFound', `Nothing is served at ${url}`);
        finish(request, reply, outcome);
      });
      scope.setErrorHandler((error, request, reply) => {
        const problem = error instanceof errorCodes.FST_ERR_CTP_BODY_TOO_LARGE ? 'bodyTooLarge' : 'malformedBody';
        finish(request, reply, definition.problem(problem, String(error)));
      });
      done();
    },
    { prefix: `/${definition.id}` },
  );
  return seen;
}
