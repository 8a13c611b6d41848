import { spawnSync } from 'node:child_process';
import { lchownSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { EmbeddedPostgresError, OR_EXTERNAL } from './errors.js';

export interface Account {
  uid: number;
  gid: number;
}

function lookUp(user: string): Account | undefined {
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(spawnSync('id', [flag, user], { encoding: 'utf8' }).stdout));
  return uid && gid ? { uid, gid } : undefined;
}

export function handOver(folder: string, { uid, gid }: Account): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) handOver(path, { uid, gid });
    else lchownSync(path, uid, gid);
  }
  lchownSync(folder, uid, gid);
}

/** Postgres refuses to run as root, so root borrows an account. Undefined for anyone else. */
export function accountFor(cluster: string): Account | undefined {
  const owner = statSync(cluster, { throwIfNoEntry: false });
  const self = process.geteuid?.();
  if (self !== 0) {
    if (!owner || owner.uid === self) return undefined;
    throw new EmbeddedPostgresError(
      `The database in ${cluster} belongs to another user (uid ${owner.uid}). Run as that user, or point DATA_DIR at a folder of your own.`,
    );
  }
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };

  const account = lookUp('postgres') ?? lookUp('nobody');
  if (!account) {
    throw new EmbeddedPostgresError(
      `Postgres does not run as root, and there is no user "postgres" or "nobody". Run as an ordinary user, ${OR_EXTERNAL}`,
    );
  }
  // A copy that root restored from a backup.
  if (owner) handOver(cluster, account);
  return account;
}
