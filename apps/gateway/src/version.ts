import { createRequire } from 'node:module';

// The package refers to itself by name, which holds in the source tree, in dist/ and once installed.
export const { version: VERSION } = createRequire(import.meta.url)('order-gateway/package.json') as { version: string };
