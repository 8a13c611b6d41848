import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { tolerating } from './errors.js';

export const HAS_PROC = process.platform === 'linux';

function readProc(path: string): string {
  return tolerating(['ENOENT', 'ESRCH', 'EACCES', 'EPERM'], () => readFileSync(`/proc/${path}`, 'utf8')) ?? '';
}

function ps(...args: string[]): string {
  return spawnSync('/bin/ps', args, { encoding: 'utf8', env: { LC_ALL: 'C', TZ: 'UTC' } }).stdout.trim();
}

function startTimeOf(pid: number): string | undefined {
  if (!HAS_PROC) return ps('-o', 'lstart=', '-p', String(pid)) || undefined;
  const stat = readProc(`${pid}/stat`);
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, ticks] = [fields[0], fields[19]];
  return ticks === undefined || state === 'Z' ? undefined : readProc('sys/kernel/random/boot_id') + ticks;
}

/** Tells a live process from an earlier one that had the same pid. Undefined once it has ended. */
export function birthmarkOf(pid: number): string | undefined {
  const started = startTimeOf(pid);
  return started && createHash('sha256').update(started).digest('hex').slice(0, 16);
}

export function commandLineOf(pid: number): string {
  return HAS_PROC ? readProc(`${pid}/cmdline`).replaceAll('\0', ' ') : ps('-ww', '-o', 'command=', '-p', String(pid));
}

export function findProcesses(commandLine: RegExp): number[] {
  if (HAS_PROC) {
    const pids = readdirSync('/proc').map(Number).filter(Number.isInteger);
    return pids.filter((pid) => commandLine.test(commandLineOf(pid)));
  }
  return [...ps('-axww', '-o', 'pid=,command=').matchAll(/^ *(\d+) (.*)$/gm)]
    .filter(([, , command = '']) => commandLine.test(command))
    .map(([, pid]) => Number(pid));
}

export function signal(pid: number, name: NodeJS.Signals): void {
  tolerating(['ESRCH'], () => process.kill(pid, name));
}

/** False if the time ran out first. */
export async function waitUntil(condition: () => boolean, timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  while (!condition()) {
    if (performance.now() > deadline) return false;
    // The jitter keeps two processes that want the same lock from colliding again.
    await sleep(10 + Math.random() * 20);
  }
  return true;
}
