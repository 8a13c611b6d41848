import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { tolerating } from './errors.js';

export type DataFolder = Record<'root' | 'cluster' | 'password' | 'port' | 'log' | 'lock' | 'users', string>;

export function dataFolderAt(dataDir: string): DataFolder {
  const root = resolve(dataDir);
  return {
    root,
    cluster: join(root, 'cluster'),
    password: join(root, 'password'),
    port: join(root, 'port'),
    log: join(root, 'postgres.log'),
    lock: join(root, 'lock'),
    users: join(root, 'users'),
  };
}

export function readIfPresent(file: string): string | undefined {
  return tolerating(['ENOENT'], () => readFileSync(file, 'utf8'));
}

function flush(path: string): void {
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** After a crash or a power cut, `to` is either whole or as it was. */
export function moveDurably(from: string, to: string): void {
  flush(from);
  renameSync(from, to);
  flush(dirname(to));
}

export function writeDurably(file: string, text: string, mode: number): void {
  const draft = `${file}.new`;
  rmSync(draft, { force: true });
  writeFileSync(draft, text, { mode, flag: 'wx' });
  moveDurably(draft, file);
}
