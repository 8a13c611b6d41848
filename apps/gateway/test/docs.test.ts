import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { WARNING_CODES } from '#model';
import { API, ownHarness, useHarness } from './support/harness.js';
import { COUNTRIES, newLine } from './support/lines.js';

const gateway = useHarness();

function examples(page: string, language = 'sh'): string[] {
  const text = readFileSync(join(import.meta.dirname, '../../..', page), 'utf8');
  return [...text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, script]) => script);
}

const run = (script: string) =>
  promisify(execFile)('bash', ['-e', '-o', 'pipefail', '-c', script], {
    env: { PATH: process.env.PATH, GATEWAY: gateway.url, KEY: 'crm-key' },
    timeout: 80_000,
  });

it('runs the CRM guide from top to bottom', async () => {
  const { stdout } = await run(examples('docs/crm-guide.md').join('\n'));
  expect(stdout).toMatch(
    /^united-way\nfit\n[^]*costEstimate[^]*2040-03-30T22:00:00.000Z[^]*CRM-4720"}\]\[\][^]*x-total-count: 10[^]*CRM-4712/i,
  );
  expect(await gateway.get(`${API}/productOrder`)).toMatchObject([
    { state: 'completed' },
    { state: 'completed', provider: 'fit', orderType: 'new' },
    { state: 'completed', provider: 'opl', orderType: 'switch' },
    { state: 'completed', provider: 'fit', orderType: 'switch' },
    { state: 'cancelled' },
    { state: 'completed', orderType: 'terminate' },
    { state: 'completed', provider: 'united-way', orderType: 'new' },
    { state: 'cancelled', orderType: 'terminate', providerOrder: { submission: 'withdrawn' } },
    { state: 'completed', provider: 'united-way', orderType: 'new' },
    { state: 'completed', provider: 'united-way', orderType: 'terminate' },
  ]);
});

it('steps through the sandbox page’s order', async () => {
  const { stdout } = await run(examples('docs/sandbox.md')[1]);
  expect(Array.from(stdout.matchAll(/"state":"(\w+)"/g), ([, state]) => state)).toEqual([
    'inProgress',
    'pending',
    'completed',
  ]);
});

it('lists the code of every attention item and decision in the runbook', async () => {
  const { Attention, HistoryEntry } = (await gateway.get('/docs-json')).components.schemas;
  const [, listed] = readFileSync(join(import.meta.dirname, '../../../docs/runbook.md'), 'utf8').split('\n## Codes\n');
  const codes = [...Attention.properties.code.enum, ...HistoryEntry.properties.code.enum];
  expect(codes.filter((code) => !listed.includes(`\`${code}\``))).toEqual([]);
});

it('explains each warning code in the CRM guide, and no other', () => {
  const guide = readFileSync(join(import.meta.dirname, '../../../docs/crm-guide.md'), 'utf8');
  const [table] = /^\| Warning [^]*?\n\n/m.exec(guide)!;
  expect(Array.from(table.matchAll(/^\| `(\w+)`/gm), ([, code]) => code)).toEqual(WARNING_CODES);
});

it('completes the README’s order', async () => {
  const { stdout } = await run(
    examples('README.md')[1].replace('http://127.0.0.1:3000', gateway.url).replace('Bearer sandbox', 'Bearer crm-key'),
  );
  await gateway.until(JSON.parse(stdout), { provider: 'united-way', state: 'completed' });
});

it('delivers the catalogue page’s offer in each country', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'catalog-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const CATALOG_FILE = join(folder, 'catalog.yaml');
  writeFileSync(CATALOG_FILE, examples('docs/catalog.md', 'yaml')[0]);
  const own = await ownHarness({ env: { CATALOG_FILE } });
  for (const [provider, country] of Object.entries(COUNTRIES))
    await own.until(await own.place(newLine(gateway, country)), { provider, state: 'completed' });
});
