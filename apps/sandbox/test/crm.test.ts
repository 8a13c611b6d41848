import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from '#rig';
import { startSandbox } from '#sandbox';

it('has a CRM whose address outlasts a restart, unless its port is taken', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'crm-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const options = { gatewayUrl: 'http://127.0.0.1:1', stateFile: join(folder, 'state.json'), keepsPort: true };
  const first = await startSandbox({ ...options, port: await freePort() });
  await first.close();

  const second = await startSandbox(options);
  const third = await startSandbox(options);
  const { status } = await fetch(first.crmUrl, { method: 'POST', body: '{}' });
  await Promise.all([second.close(), third.close()]);
  expect([second.crmUrl, status]).toEqual([first.crmUrl, 204]);
  expect(third.crmUrl).not.toBe(first.crmUrl);
});
