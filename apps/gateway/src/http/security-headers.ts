import helmet from '@fastify/helmet';
import type { FastifyInstance } from 'fastify';
import type { Issuer } from '../access/issuer.js';

const PAGES = /^\/(docs|console)\b/;
const CONSOLE_PAGE = /^\/console\b(?!\/assets\/)/;

const DIRECTIVES = {
  defaultSrc: ["'none'"],
  scriptSrc: ["'self'"],
  // The console compresses a workbook in a worker that it makes from its own code.
  workerSrc: ['blob:'],
  connectSrc: ["'self'"],
  styleSrc: ["'self'", "'unsafe-inline'"],
  imgSrc: ["'self'", 'data:'],
  fontSrc: ["'self'"],
  baseUri: ["'none'"],
  formAction: ["'none'"],
  frameAncestors: ["'none'"],
};

/** With `issuer`, the console may also reach that, and open its sign-in page in a window. */
export async function addSecurityHeaders(server: FastifyInstance, issuer: Issuer | undefined): Promise<void> {
  const contentSecurityPolicy = { useDefaults: false, directives: DIRECTIVES };
  // TLS, and so HSTS, is the business of the proxy in front.
  await server.register(helmet, { global: false, contentSecurityPolicy, strictTransportSecurity: false });
  server.addHook('onRequest', async ({ url }, reply) => {
    if (!PAGES.test(url)) void reply.header('X-Content-Type-Options', 'nosniff').header('Cache-Control', 'no-store');
    else if (!issuer || !CONSOLE_PAGE.test(url)) void reply.helmet();
    else {
      const directives = { ...DIRECTIVES, connectSrc: ["'self'", ...(await issuer.origins())] };
      void reply.helmet({ contentSecurityPolicy: { useDefaults: false, directives }, crossOriginOpenerPolicy: false });
    }
  });
}
