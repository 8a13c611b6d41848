import { randomFillSync } from 'node:crypto';
import { decodeTime, monotonicFactory, ulid } from 'ulid';

const pool = new Uint8Array(4096);
let used = pool.length;

/** The library asks the system for each character's randomness separately. */
function random(): number {
  if (used === pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  return (pool[used++] ?? 0) / 256;
}

const next = monotonicFactory(random);

/** A ULID. Within one process, a later one always sorts after an earlier one. `at` dates it back. */
export function newId(at?: number): string {
  return at === undefined ? next() : ulid(at, random);
}

/** When an id was made, or nothing if this is not of the form that `newId` gives. */
export function timeOfId(text: string): number | undefined {
  return /^0[\dA-HJKMNP-TV-Z]{25}$/.test(text) ? decodeTime(text) : undefined;
}
