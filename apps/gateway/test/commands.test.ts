import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startSandbox } from '#sandbox';
import { API } from './support/harness.js';
import { freePort } from '#rig';
import { adjustmentsFile } from './support/adjustments.js';
import { forAll } from './support/harness.js';
import { newDatabase } from './support/resources.js';

// These run the built command, as a user does. `npm test` builds first.
const ROOT = join(import.meta.dirname, '../../..');
const MAIN = join(ROOT, 'dist/apps/gateway/src/main.js');
const SLOW = { timeout: 80_000 };

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'order-gateway-command-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

function run(command: string, env: Record<string, string | number>, cwd = folder()) {
  const child = spawn(process.execPath, [MAIN, command], { cwd, env: { PATH: process.env.PATH, ...env } as any });
  const result = { child, output: '', exited: new Promise<number | null>((resolve) => child.once('close', resolve)) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (result.output += text));
  onTestFinished(async () => void (child.kill(), await result.exited));
  return result;
}

async function finish(...args: Parameters<typeof run>) {
  const running = run(...args);
  return { code: await running.exited, output: running.output };
}

async function providers() {
  const sandbox = await startSandbox({ gatewayUrl: 'http://127.0.0.1:1' });
  onTestFinished(() => sandbox.close());
  return { sandbox, env: { ...sandbox.env, API_KEYS: 'crm:crm:secret', DATABASE_URL: await newDatabase() } };
}

const EXAMPLES = 'EXAMPLE-opl,EXAMPLE-united-way,EXAMPLE-fit';

it(
  'sandbox completes an order with each provider, survives a kill with its data, and stops cleanly',
  { timeout: 180_000 },
  async () => {
    const [cwd, PORT] = [folder(), await freePort()];
    const env = { PORT, DATABASE_URL: 'postgres://127.0.0.1:1/production' };
    const first = run('sandbox', env, cwd);
    await expect.poll(() => first.output, SLOW).toContain('Ctrl-C');
    expect(first.output.match(/ completed\n/g)).toHaveLength(3);
    expect(first.output).not.toContain('missing');
    expect(first.output).toContain(`http://127.0.0.1:${PORT}/docs`);
    first.child.kill('SIGKILL');
    await first.exited;

    const second = run('sandbox', env, cwd);
    await expect.poll(() => second.output, SLOW).toContain('Ctrl-C');
    expect(second.output).not.toContain('Placing');
    const kept = await fetch(`http://127.0.0.1:${PORT}${API}/productOrder?state=completed&externalId=${EXAMPLES}`, {
      headers: { Authorization: 'Bearer sandbox' },
    });
    expect(kept.headers.get('X-Total-Count')).toBe('3');

    second.child.kill('SIGINT');
    expect(await second.exited).toBe(0);
    expect(readdirSync(cwd, { recursive: true }).filter((name) => String(name).endsWith('postmaster.pid'))).toEqual([]);
  },
);

describe('serve', () => {
  it('lists every fault in the settings at once, with no secret and no stack', async () => {
    const { code, output } = await finish('serve', {
      PORT: 'http',
      API_KEYS: 'crm:boss:hunter2',
      PROVIDERS: 'opl,telekom',
      OPL_USERNAME: 'isp',
    });
    expect(code).toBe(1);
    for (const named of [
      'PORT',
      'API_KEYS, entry 1',
      '"telekom"',
      'OPL_BASE_URL',
      'OPL_BUYER_ID',
      'OPL_WEBHOOK_SECRET',
      'OPL_PASSWORD',
    ])
      expect(output).toContain(named);
    expect(output).not.toMatch(/hunter2|\n\s+at /);
  });

  it('says so when its port is taken, or Postgres is not there', async () => {
    const { env } = await providers();
    const PORT = await freePort();
    const squatter = createServer().listen(PORT, '127.0.0.1');
    onTestFinished(() => void squatter.close());

    expect(await finish('serve', { ...env, PORT, LOG_LEVEL: 'error' })).toEqual({
      code: 1,
      output: expect.stringMatching(/^Cannot listen on .* already in use[^\n]*\n$/),
    });
    expect(await finish('serve', { ...env, DATABASE_URL: 'postgres://isp:hunter2@127.0.0.1:1/x' })).toEqual({
      code: 1,
      output: expect.stringMatching(/^Postgres at 127.0.0.1:1 (?!.*hunter2)[^\n]*\n$/),
    });
  });

  it('reads a .env saved on Windows, has no sandbox, and stops on SIGTERM', async () => {
    const [cwd, PORT] = [folder(), await freePort()];
    const lines = Object.entries({ ...(await providers()).env, PORT }).map(([name, value]) => `${name}=${value} \r\n`);
    writeFileSync(join(cwd, '.env'), Buffer.from(`\ufeff${lines.join('')}`, 'utf16le'));
    const serving = run('serve', {}, cwd);
    await expect.poll(() => serving.output, SLOW).toContain('"started"');

    const status = async (path: string) =>
      (await fetch(`http://127.0.0.1:${PORT}${path}`, { headers: { Authorization: 'Bearer secret' } })).status;
    expect([await status('/gateway/v1/providers'), await status('/sandbox/stories')]).toEqual([200, 404]);
    serving.child.kill('SIGTERM');
    expect(await serving.exited).toBe(0);
  });
});

it('check names what fails, passes what works, and orders nothing', async () => {
  const { sandbox, env } = await providers();
  const failing = await finish('check', { ...env, FIT_CLIENT_SECRET: 'wrong', OPL_PASSWORD: 'wrong' });
  expect(failing.code).toBe(1);
  expect(failing.output).toMatch(
    /migrations will run[^]*FAILED +provider opl: .*401[^]*ok +provider united-way[^]*FAILED +provider fit: .*token/,
  );

  expect(await finish('migrate', { DATABASE_URL: env.DATABASE_URL })).toEqual({
    code: 0,
    output: expect.stringContaining('Migrated'),
  });
  expect(await finish('check', env)).toEqual({ code: 0, output: expect.stringContaining('up to date') });
  expect(Object.values(sandbox.providers).flatMap((simulator) => simulator.ledger())).toEqual([]);
});

it('check tries adjustments on the examples, and a bad file stops the start with its line', async () => {
  const { env } = await providers();
  const withFile = (yaml: string) => ({ ...env, ...forAll('ADJUSTMENTS_FILE', adjustmentsFile(yaml)) });
  const add = `'$ ~> | $ | { "extra": 1 } |'`;
  const passing = await finish(
    'check',
    withFile(`outgoing:\n  submit: ${add}\n  cancel: ${add}\n  change: ${add}\nincoming: $`),
  );
  expect(passing.code, passing.output).toBe(0);
  expect(passing.output.match(/ok +adjustments of .*outgoing.submit changed (\d+) of \1 /g)).toHaveLength(3);

  expect(await finish('check', withFile(`outgoing:\n  submit: '{ "a": 1 }'`))).toEqual({
    code: 1,
    output: expect.stringMatching(/FAILED +adjustments of opl: on the example .* our reference/),
  });
  expect(await finish('check', withFile('warnOnly: [PLA_0007_A, tooLng /description]'))).toEqual({
    code: 1,
    output: expect.stringMatching(/adjustments.yaml:1: warnOnly.* "tooLng"\. Did you mean "tooLong"/),
  });
  expect(await finish('serve', withFile(`\nincoming: '$ ~> |'`))).toEqual({
    code: 1,
    output: expect.stringMatching(/OPL_ADJUSTMENTS_FILE .*adjustments.yaml:2: incoming: /),
  });
});

it('.env.example and the settings page have every setting that is read', async () => {
  const { readConfig } = await import('../src/config.js');
  const read = new Set<string>();
  const { env } = await providers();
  readConfig(
    new Proxy(env, {
      get: (target: any, name: string) => (read.add(name.replace(/^(OPL|UNITED_WAY|FIT)_/, '')), target[name]),
    }),
  );
  for (const file of ['.env.example', 'docs/settings.md']) {
    const text = readFileSync(join(ROOT, file), 'utf8');
    expect(
      [...read].filter((name) => !text.includes(name)),
      file,
    ).toEqual([]);
  }
});
