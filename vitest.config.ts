import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const root = import.meta.dirname;

export default defineConfig({
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  resolve: {
    // package.json points these names at dist/; tests run the source.
    alias: [
      { find: '#migrations', replacement: join(root, 'migrations/index.ts') },
      { find: '#sandbox', replacement: join(root, 'apps/sandbox/src/index.ts') },
      { find: /^#([a-z-]+)$/, replacement: join(root, 'libs/$1/src/index.ts') },
    ],
  },
  test: {
    testTimeout: 90_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 25 } },
    projects: [
      { extends: true, test: { name: 'parts', include: ['{libs/*,apps/sandbox}/test/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'gateway',
          include: ['apps/*/test/**/*.test.ts'],
          exclude: ['apps/sandbox/**'],
          globalSetup: 'apps/gateway/test/support/global-setup.ts',
        },
      },
    ],
  },
});
