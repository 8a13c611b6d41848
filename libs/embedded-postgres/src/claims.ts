import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EmbeddedPostgresError, tolerating } from './errors.js';
import { birthmarkOf, waitUntil } from './processes.js';

const LOCK_TIMEOUT_MS = 360_000;

/** A claim is an empty file named after the process that holds it, so it lapses when that process dies. */
export function claim(folder: string): () => void {
  mkdirSync(folder, { recursive: true });
  const file = join(folder, [process.pid, birthmarkOf(process.pid), randomUUID()].join('.'));
  writeFileSync(file, '');
  return () => rmSync(file, { force: true });
}

/** The pid behind each live claim. Lapsed claims are cleared away. */
export function claimants(folder: string): number[] {
  return (tolerating(['ENOENT'], () => readdirSync(folder)) ?? []).flatMap((name) => {
    const [pid, birthmark] = name.split('.');
    if (birthmark !== undefined && birthmarkOf(Number(pid)) === birthmark) return [Number(pid)];
    rmSync(join(folder, name), { force: true });
    return [];
  });
}

/** Claim first, then look: of two rivals at least one sees the other and steps back. */
export async function exclusively<T>(folder: string, work: () => Promise<T>): Promise<T> {
  let release = (): void => undefined;
  const acquire = (): boolean => {
    release = claim(folder);
    if (claimants(folder).length === 1) return true;
    release();
    return false;
  };
  if (!(await waitUntil(acquire, LOCK_TIMEOUT_MS))) {
    throw new EmbeddedPostgresError(
      `Process ${claimants(folder).join(', ')} is stuck starting or stopping the embedded Postgres. End it and start again.`,
    );
  }
  try {
    return await work();
  } finally {
    release();
  }
}
