import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The package refers to itself by name, which holds in the source tree, in dist/ and once installed.
const require = createRequire(import.meta.url);

export const PACKAGE_ROOT = dirname(require.resolve('order-gateway/package.json'));
export const { version: VERSION } = require('order-gateway/package.json') as { version: string };

export const SANDBOX_CATALOG = join(PACKAGE_ROOT, 'apps/sandbox/catalog.yaml');
