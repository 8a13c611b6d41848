import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type { Account } from './account.js';
import { readIfPresent } from './data-folder.js';
import { tolerating } from './errors.js';
import { HAS_PROC } from './processes.js';

export interface Toolchain {
  bin: string;
  account: Account | undefined;
  log: string;
}

/**
 * Runs a Postgres program on `folder`; `args` receives the path under which the program can reach it. A borrowed
 * account may not be allowed through the folder's parents (root's home), so it inherits an open descriptor instead.
 */
export function launch(
  { bin, account, log }: Toolchain,
  program: 'initdb' | 'postgres',
  folder: string,
  args: (folder: string) => string[],
): ChildProcess {
  tolerating(['ENOENT'], () => renameSync(log, `${log}.previous`));
  const output = openSync(log, 'a', 0o600);
  const inherited = account && HAS_PROC ? [openSync(folder, 'r')] : [];
  try {
    return spawn(join(bin, program), args(inherited.length > 0 ? '/proc/self/fd/3' : folder), {
      ...account,
      cwd: '/',
      env: { LC_ALL: 'C', TZ: 'UTC' },
      stdio: ['ignore', output, output, ...inherited],
      // A Ctrl-C must reach the gateway alone, which needs its database to finish the work in hand.
      detached: program === 'postgres',
    });
  } finally {
    for (const descriptor of [output, ...inherited]) closeSync(descriptor);
  }
}

/** Why the last program launched gave up, in its own words. */
export function lastWords({ log }: Toolchain): string {
  const lines = (readIfPresent(log) ?? '').trim().split('\n');
  const faults = lines.flatMap((line) => /(?:FATAL|PANIC|error): +(.*)/.exec(line)?.[1] ?? []);
  return (faults.length > 0 ? faults : lines).slice(-3).join('; ') || 'it ended without a message';
}
