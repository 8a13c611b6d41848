import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { NO_ENV_FILE, StartError, type Env, type EnvFile } from '#platform';
import { startSandbox } from '#sandbox';
import { temporaryFolder } from './programs.js';
import { newDatabase } from './resources.js';

export const ROOT = join(import.meta.dirname, '../../../..');
const MAIN = join(ROOT, 'dist/apps/gateway/src/main.js');

/** Starts the built command in a process of its own, as a user does. `npm test` builds first. */
export function run(command: string, env: Record<string, string | number | undefined>, cwd = temporaryFolder()) {
  const child = spawn(process.execPath, ['--', MAIN, ...command.split(' ')], {
    cwd,
    env: { PATH: process.env.PATH, ...env } as any,
  });
  const result = { child, output: '', exited: new Promise<number | null>((resolve) => child.once('close', resolve)) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (result.output += text));
  onTestFinished(async () => void (child.kill(), await result.exited));
  return result;
}

/** Runs the built command to its end. */
export async function finish(...args: Parameters<typeof run>) {
  const running = run(...args);
  return { code: await running.exited, output: running.output };
}

/**
 * Like `finish`, but calls the command's function in this process, which saves the seconds that a new one takes to load
 * its modules. It is for tests of what a command finds. Each command also has a test that uses `finish`.
 */
export async function finishInProcess(command: (env: Env, file: EnvFile) => Promise<void>, env: Env) {
  let output = '';
  const print = (line: string) => void (output += `${line}\n`);
  const spies = (['log', 'error'] as const).map((method) => vi.spyOn(console, method).mockImplementation(print));
  try {
    await command(env, NO_ENV_FILE);
    return { code: 0, output };
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    print(error.message);
    return { code: 1, output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** The three simulators and an empty database, with the settings for them. */
export async function providers() {
  const sandbox = await startSandbox({ gatewayUrl: 'http://127.0.0.1:1' });
  onTestFinished(() => sandbox.close());
  const env: Record<string, string> = { ...sandbox.env, API_KEYS: 'crm:crm:secret', DATABASE_URL: await newDatabase() };
  return { sandbox, env };
}
