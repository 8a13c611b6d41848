import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { useHarness } from '../../gateway/test/support/harness.js';
import { apiTypes, TYPES_FILE } from '../api-types.js';

const gateway = useHarness();

it('has API types that match the OpenAPI document', async () => {
  const isCurrent = readFileSync(TYPES_FILE, 'utf8') === (await apiTypes(`${gateway.url}/docs-json`));
  expect(isCurrent, 'Out of date. With the sandbox running: npm run console:types').toBe(true);
});
