import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startSandbox } from '#sandbox';
import { temporaryFolder } from './programs.js';
import { newDatabase } from './resources.js';

// These run the built command, as a user does. `npm test` builds first.
export const ROOT = join(import.meta.dirname, '../../../..');
const MAIN = join(ROOT, 'dist/apps/gateway/src/main.js');

export function run(command: string, env: Record<string, string | number | undefined>, cwd = temporaryFolder()) {
  const child = spawn(process.execPath, [MAIN, command], { cwd, env: { PATH: process.env.PATH, ...env } as any });
  const result = { child, output: '', exited: new Promise<number | null>((resolve) => child.once('close', resolve)) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (result.output += text));
  onTestFinished(async () => void (child.kill(), await result.exited));
  return result;
}

export async function finish(...args: Parameters<typeof run>) {
  const running = run(...args);
  return { code: await running.exited, output: running.output };
}

/** The three simulators and an empty database, with the settings for them. */
export async function providers() {
  const sandbox = await startSandbox({ gatewayUrl: 'http://127.0.0.1:1' });
  onTestFinished(() => sandbox.close());
  const env: Record<string, string> = { ...sandbox.env, API_KEYS: 'crm:crm:secret', DATABASE_URL: await newDatabase() };
  return { sandbox, env };
}
