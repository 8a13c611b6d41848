import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';

const gateway = useHarness();

function examples(page: string): string[] {
  const text = readFileSync(join(import.meta.dirname, '../../..', page), 'utf8');
  return [...text.matchAll(/```sh\n([^]*?)```/g)].map(([, script]) => script);
}

const run = (script: string) =>
  promisify(execFile)('bash', ['-e', '-o', 'pipefail', '-c', script], {
    env: { PATH: process.env.PATH, GATEWAY: gateway.url, KEY: 'crm-key' },
    timeout: 80_000,
  });

it('runs the CRM guide from top to bottom', async () => {
  const { stdout } = await run(examples('docs/crm-guide.md').join('\n'));
  expect(stdout).toMatch(/costEstimate[^]*x-total-count: 3[^]*CRM-4712/i);
  expect(await gateway.get(`${API}/productOrder`)).toMatchObject([
    { state: 'completed' },
    { state: 'cancelled' },
    { state: 'completed', orderType: 'terminate' },
  ]);
});

it('completes the README’s order', async () => {
  const { stdout } = await run(
    examples('README.md')[1].replace('http://127.0.0.1:3000', gateway.url).replace('Bearer sandbox', 'Bearer crm-key'),
  );
  await gateway.until(JSON.parse(stdout), { provider: 'united-way', state: 'completed' });
});
