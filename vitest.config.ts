import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig, defineProject, mergeConfig } from 'vitest/config';

const root = import.meta.dirname;

/** Tests that need no Postgres, Redis, browser or build. */
const UNIT = [
  '{libs/*,apps/sandbox,apps/chaos}/test/**/*.test.ts',
  'apps/gateway/test/layout.test.ts',
  'apps/console/test/unit/*.test.ts',
];
/** The two libraries whose tests are no unit tests, because they start a Postgres. */
const STARTS_POSTGRES = ['libs/{embedded-postgres,query}/test/**/*.test.ts'];

/** The projects do not use `extends: true`: they would inherit `maxWorkers`, and then ignore `--maxWorkers`. */
const shared = defineProject({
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
    // A worker loads Nest, TypeORM and our source once, for all the files that it runs. So a test must undo its changes
    // to a module or a global.
    isolate: false,
    // With a larger young generation, V8 collects garbage less often.
    execArgv: ['--max-semi-space-size=64'],
    testTimeout: 180_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 100 } },
  },
});

export default defineConfig({
  test: {
    // Many tests wait for a real back-off or timeout, so it takes more workers than cores to keep the cores busy.
    maxWorkers: Math.min(2 * availableParallelism(), 8),
    projects: [
      mergeConfig(shared, {
        test: { name: 'unit', include: UNIT, exclude: STARTS_POSTGRES, expect: { poll: { interval: 25 } } },
      }),
      mergeConfig(shared, {
        test: {
          name: 'gateway',
          include: ['apps/{gateway,console}/test/*.test.ts', ...STARTS_POSTGRES],
          exclude: ['apps/gateway/test/layout.test.ts'],
          globalSetup: 'apps/gateway/test/support/global-setup.ts',
          setupFiles: 'apps/gateway/test/support/file-setup.ts',
        },
      }),
    ],
  },
});
