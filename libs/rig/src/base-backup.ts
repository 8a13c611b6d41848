import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';

/** Copies a cluster's files while Postgres works on, as pg_basebackup would. The embedded Postgres comes without that. */
export async function baseBackup(url: string, cluster: string, copy: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    await client.query(`SELECT pg_backup_start('copy', fast => true)`);
    await copyInto(copy, cluster);
    const { rows } = await client.query<{ labelfile: string }>('SELECT labelfile FROM pg_backup_stop(false)');
    await copyInto(join(copy, 'pg_wal'), join(cluster, 'pg_wal'));
    const [label, { uid, gid }] = [join(copy, 'backup_label'), statSync(copy)];
    writeFileSync(label, rows[0]?.labelfile ?? '');
    chownSync(label, uid, gid);
    rmSync(join(copy, 'postmaster.pid'));
  } finally {
    await client.end();
  }
}

/** Files come and go meanwhile, which `cp` complains of and the WAL makes up for. */
async function copyInto(target: string, source: string): Promise<void> {
  await once(spawn('cp', ['-a', `${source}/.`, target], { stdio: 'ignore' }), 'exit');
}
