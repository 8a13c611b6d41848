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
      { find: /^#([a-z]+)$/, replacement: join(root, 'libs/$1/src/index.ts') },
    ],
  },
  test: {
    include: ['{apps,libs}/*/test/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 90_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 25 } },
  },
});
