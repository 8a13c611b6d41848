import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ATTENTION_KINDS } from '#attention';
import { ROOT } from './support/command.js';
import { ownHarness } from './support/harness.js';
import { lacks } from './support/programs.js';

const [RULES, CASES] = [join(ROOT, 'docs/alerts.yml'), join(import.meta.dirname, 'alerts.test.yml')];
const rules = readFileSync(RULES, 'utf8');

it.skipIf(lacks('promtool')).each([
  ['check', RULES],
  ['test', CASES],
])('passes promtool %s rules', (command, file) => {
  const { status, stdout, stderr } = spawnSync('promtool', [command, 'rules', file], { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
});

it('has a test and a place in the runbook for every alert', () => {
  const names = rules.match(/(?<=alert: )\w+/g)!;
  for (const file of [CASES, join(ROOT, 'docs/runbook.md')])
    expect(
      names.filter((name) => !readFileSync(file, 'utf8').includes(name)),
      file,
    ).toEqual([]);
});

it('uses only metrics that the gateway has, and covers each kind of attention item that needs it', async () => {
  const gateway = await ownHarness();
  await gateway.call('POST', '/webhooks/opl', {});
  const metrics = await gateway.get('/metrics');
  expect(rules.match(/order_gateway_\w+/g)!.filter((name) => !metrics.includes(`\n${name}`))).toEqual([]);
  expect(metrics).toMatch('route="/webhooks/:provider",status="401"');

  const covered = rules.match(/(?<=kind=~?")[\w|]+/g)!.flatMap((kinds) => kinds.split('|'));
  // The first has ProviderDown. The others are remarks for the desk.
  expect([...covered, 'providerUnavailable', 'providerRemark', 'providerClock'].sort()).toEqual(
    [...ATTENTION_KINDS].sort(),
  );
});
