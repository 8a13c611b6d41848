import type { FastifyInstance } from 'fastify';

/**
 * A provider may never send a refused notification again, and Fastify refuses a malformed `Content-Type`. So a webhook
 * is taken to be JSON whatever it says, and only a charset that can be decoded is kept of that header.
 */
export function takeAnyWebhookContentType(server: FastifyInstance): void {
  server.addHook('onRequest', ({ headers, routeOptions }, _reply, done) => {
    if (routeOptions.url?.startsWith('/webhooks/')) {
      const charset = charsetIn(headers['content-type'] ?? '');
      headers['content-type'] = charset ? `application/json; charset=${charset}` : 'application/json';
    }
    done();
  });
}

function charsetIn(contentType: string): string | undefined {
  const label = /charset\s*=\s*["']?([\w-]+)/i.exec(contentType)?.[1];
  try {
    // UTF-16 shows in a body's first bytes, so its label is not needed, and would be believed even where it is wrong.
    return label && !new TextDecoder(label).encoding.startsWith('utf-16') ? label : undefined;
  } catch {
    return undefined;
  }
}
