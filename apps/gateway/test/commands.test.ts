import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { OplModule } from '#adapter-opl';
import { freePort } from '#rig';
import { finish, providers, run } from './support/command.js';
import { API } from './support/harness.js';
import { temporaryFolder as folder } from './support/programs.js';
import { ProviderProxy } from './support/provider-proxy.js';

const SLOW = { timeout: 80_000 };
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

it('sandbox --empty starts with nothing, and leaves nothing, not even of one that was killed', async () => {
  const [cwd, PORT] = [folder(), await freePort()];
  const killed = run('sandbox --empty', { PORT }, cwd);
  await expect.poll(() => killed.output, SLOW).toContain('Ctrl-C');
  killed.child.kill('SIGKILL');
  await killed.exited;
  const empty = run('sandbox --empty', { PORT }, cwd);
  await expect.poll(() => empty.output, SLOW).toContain('Ctrl-C');
  for (const path of [`${API}/productOrder`, '/tmf-api/productInventory/v4/product', `${API}/hub`]) {
    const reply = await fetch(`http://127.0.0.1:${PORT}${path}`, { headers: { Authorization: 'Bearer sandbox' } });
    expect(await reply.json()).toEqual([]);
  }
  empty.child.kill('SIGTERM');
  expect([await empty.exited, readdirSync(join(cwd, '.data'))]).toEqual([0, []]);
});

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
    expect(
      await finish('serve', { ...env, DATABASE_URL: 'postgres://isp:hunter2@127.0.0.1:1/x', DATABASE_WAIT_MS: 0 }),
    ).toEqual({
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

  it('sends a password with a # whole, takes a secret from a file, and warns of a misspelt name', async () => {
    const [cwd, PORT] = [folder(), await freePort()];
    const { sandbox, env } = await providers();
    const proxy = new ProviderProxy();
    const { API_KEYS, ...all } = {
      ...env,
      ...(await proxy.before(sandbox.url, env)),
      OPL_PASSWORD: 'Tajne#2026',
    } as any;
    writeFileSync(
      join(cwd, '.env'),
      Object.entries(all)
        .map(([name, value]) => `${name}=${value}\n`)
        .join(''),
    );
    writeFileSync(join(cwd, 'keys'), `${API_KEYS}\n`);
    const serving = run('serve', { PORT, API_KEYS_FILE: 'keys', RETENTON_DAYS: 30 }, cwd);
    await expect.poll(() => serving.output, SLOW).toContain('"started"');
    expect(serving.output).toMatch(/"warn".*RETENTON_DAYS is not a setting. Did you mean RETENTION_DAYS/);

    const body = JSON.stringify({ provider: 'opl', ...OplModule.dialect.examples.order[0].body });
    await fetch(`http://127.0.0.1:${PORT}${API}/productOrder`, {
      method: 'POST',
      headers: { Authorization: 'Bearer secret' },
      body,
    });
    const sent = () => proxy.seen.find(({ path }) => path.startsWith('/opl'))?.headers.authorization;
    await expect.poll(sent).toBe(`Basic ${btoa('sandbox-opl:Tajne#2026')}`);
  });

  it('stops at once on Ctrl-C while it waits for Postgres', async () => {
    const serving = run('serve', {
      ...(await providers()).env,
      DATABASE_URL: 'postgres://127.0.0.1:1/x',
      DATABASE_WAIT_MS: 600_000,
    });
    await expect.poll(() => serving.output, SLOW).toContain('waiting for Postgres');
    serving.child.kill('SIGINT');
    expect(await serving.exited).toBe(1);
  });
});
