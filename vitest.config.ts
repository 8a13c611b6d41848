import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const root = import.meta.dirname;

/** Tests that need no Postgres, Redis, browser or build. */
const UNIT = [
  '{libs/*,apps/sandbox,apps/chaos}/test/**/*.test.ts',
  'apps/gateway/test/layout.test.ts',
  'apps/console/test/unit/*.test.ts',
];
const STARTS_POSTGRES = ['libs/{embedded-postgres,query}/test/**/*.test.ts'];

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
      // These share their loaded modules, which halves their time. None of them changes a module's state.
      { extends: true, test: { name: 'unit', include: UNIT, exclude: STARTS_POSTGRES, isolate: false } },
      { extends: true, test: { name: 'postgres', include: STARTS_POSTGRES } },
      {
        extends: true,
        test: {
          name: 'gateway',
          include: ['apps/*/test/**/*.test.ts'],
          exclude: UNIT,
          globalSetup: 'apps/gateway/test/support/global-setup.ts',
        },
      },
    ],
  },
});
