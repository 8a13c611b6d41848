import { execFile } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import openapiTS, { astToString } from 'openapi-typescript';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { inTheFuture } from '../src/http/openapi/request-examples.js';
import { VERSION } from '../src/package.js';
import { apiBreaks } from './support/api-breaks.js';
import { API, useHarness } from './support/harness.js';

const MODULES = join(import.meta.dirname, '../../../node_modules');
const gateway = useHarness();
let document: any;
const operations = () => Object.values<any>(document.paths).flatMap((methods) => Object.values<any>(methods));

beforeAll(async () => {
  document = await gateway.get('/docs-json');
});

// Each file in released-api/ is the OpenAPI document of one release. Never edit one.
const RELEASED = join(import.meta.dirname, 'released-api');

/** Where a release's document was looser than the release itself, so that correcting it broke no program. */
const CORRECTED = {
  // It gave one schema for both kinds of patch, and did not say that a JSON Patch operation needs `op` and `path`.
  '0.2.0.json.gz': [' is no longer array', ' is no longer object', '[] now needs op', '[] now needs path'].map(
    (what) => `PATCH ${API}/productOrder/{id} request body${what}`,
  ),
};

it('has this version’s document, which it records if RECORD_RELEASE is set', () => {
  const { paths, components } = document;
  if (process.env.RECORD_RELEASE)
    writeFileSync(join(RELEASED, `${VERSION}.json.gz`), gzipSync(JSON.stringify({ paths, components })));
  expect(readdirSync(RELEASED)).toContain(`${VERSION}.json.gz`);
});

it.each(readdirSync(RELEASED))('keeps every route, parameter and field of %s', (file) => {
  const released = JSON.parse(gunzipSync(readFileSync(join(RELEASED, file))).toString());
  expect([...new Set(apiBreaks(released, document))]).toEqual(CORRECTED[file] ?? []);
});

it('has no error by Redocly’s default rules', async () => {
  const config = await createConfig({ extends: ['recommended'] });
  const problems = await lintFromString({ source: JSON.stringify(document), config });
  expect(
    problems
      .filter(({ severity }) => severity === 'error')
      .map(({ message, location }) => `${message} ${location[0].pointer}`),
  ).toEqual([]);
  expect(operations().filter(({ security }) => !security)).toEqual([]);
  expect(document.servers).toMatchObject([{ url: gateway.url }]);
});

it('gives a generated client that creates, filters, patches and cancels', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'client-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  symlinkSync(MODULES, join(folder, 'node_modules'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'api.ts'), astToString(await openapiTS(structuredClone(document))));
  copyFileSync(join(import.meta.dirname, 'support/generated-client.ts.txt'), join(folder, 'client.ts'));
  const node = (...args: string[]) =>
    promisify(execFile)(process.execPath, args, { cwd: folder }).catch((error) =>
      Promise.reject(new Error(error.stdout + error.stderr)),
    );
  await node(join(MODULES, 'typescript/bin/tsc'), '--strict', '--skipLibCheck', '--module', 'nodenext', 'client.ts');

  const script = `import { run } from './client.js'; console.log(JSON.stringify(await run('${gateway.url}')))`;
  const result = JSON.parse((await node('--input-type=module', '-e', script)).stdout);
  const { id } = result;
  expect(result).toEqual({ id, account: 'BA-1', found: [id], cancellation: id, refusal: '?state' });
  await gateway.until({ id }, { state: 'cancelled', externalId: 'GEN-2' });
});

it('has an example for every JSON body and reply, each true to its schema', () => {
  const ajv = new Ajv({ strict: false });
  (addFormats as any)(ajv);
  ajv.addSchema(JSON.parse(JSON.stringify({ components: document.components })), 'api');
  const faults = operations().flatMap(({ operationId, requestBody, responses }) =>
    [requestBody, ...Object.values<any>(responses)].flatMap((part) => {
      const { schema, example, examples = {} } = part?.content?.['application/json'] ?? {};
      if (!schema) return [];
      const shown = example ? [example] : Object.values<any>(examples).map(({ value }) => value);
      if (shown.length === 0) return `${operationId} has none`;
      const check = ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')));
      return shown.flatMap((value) => (check(value) ? [] : `${operationId}: ${ajv.errorsText(check.errors)}`));
    }),
  );
  expect(faults).toEqual([]);
});

it('keeps an example’s dates ahead, on their weekdays', () => {
  const body = { due: '2027-04-06T11:00:00Z', slot: '2027-04-06T06:00:00Z' };
  expect(inTheFuture(body, Date.parse('2027-01-01'))).toEqual(body);
  expect(inTheFuture(body, Date.parse('2027-04-10'))).toEqual({
    due: '2027-04-20T11:00:00Z',
    slot: '2027-04-20T06:00:00Z',
  });
});
