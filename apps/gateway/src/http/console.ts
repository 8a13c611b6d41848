import { existsSync } from 'node:fs';
import { join } from 'node:path';
import files from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { PACKAGE_ROOT } from '../package.js';

const ROOT = join(PACKAGE_ROOT, 'dist/console');

/** Every address but an asset's gets the one page, whose router reads it. */
export async function serveConsole(server: FastifyInstance): Promise<void> {
  await server.register(async (scope) => {
    await scope.register(files, {
      root: join(ROOT, 'assets'),
      prefix: '/console/assets/',
      immutable: true,
      maxAge: '1y',
    });
    for (const path of ['/console', '/console/*'])
      scope.get(path, (_request, reply) =>
        existsSync(join(ROOT, 'index.html'))
          ? reply.sendFile('index.html', ROOT, { immutable: false, maxAge: 0 })
          : reply.code(503).send('The console has not been built. Run: npm run build'),
      );
  });
}
