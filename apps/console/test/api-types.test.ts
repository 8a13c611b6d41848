import { readFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';
import { expect, it } from 'vitest';
import { useHarness } from '../../gateway/test/support/harness.js';

const gateway = useHarness();

it('has API types that match the OpenAPI document', async () => {
  const fresh = astToString(await openapiTS(await gateway.get('/docs-json'), { defaultNonNullable: false }));
  const committed = readFileSync(new URL('../src/api.generated.ts', import.meta.url), 'utf8');
  expect(committed.includes(fresh), 'Out of date. With the sandbox running: npm run console:types').toBe(true);
});
