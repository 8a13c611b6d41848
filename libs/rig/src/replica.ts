import { appendFileSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { startEmbeddedPostgres, type EmbeddedPostgres } from '#embedded-postgres';
import { baseBackup } from './base-backup.js';
import { until } from './until.js';

const PATIENCE_MS = 60_000;

/** A streaming replica of an embedded Postgres. */
export class Replica {
  private constructor(
    readonly server: EmbeddedPostgres,
    /** Its files. */
    readonly cluster: string,
    private readonly primaryUrl: string,
  ) {}

  static async start(primary: { url: string; dataDir: string }, dataDir: string): Promise<Replica> {
    const cluster = join(dataDir, 'cluster');
    mkdirSync(dataDir, { recursive: true });
    copyFileSync(join(primary.dataDir, 'password'), join(dataDir, 'password'));
    await baseBackup(primary.url, join(primary.dataDir, 'cluster'), cluster);
    appendFileSync(join(cluster, 'postgresql.auto.conf'), `primary_conninfo = '${primary.url}'\n`);
    writeFileSync(join(cluster, 'standby.signal'), '', { mode: 0o666 });
    return new Replica(await startEmbeddedPostgres({ dataDir }), cluster, primary.url);
  }

  /** Waits until it has all that the primary has now, and then cuts it off. What the primary commits later is lost to it. */
  async stopFollowing(): Promise<void> {
    const { url } = this.server;
    const [written] = await ask(this.primaryUrl, 'SELECT pg_current_wal_flush_lsn() AS lsn');
    await waitFor(url, 'SELECT WHERE pg_last_wal_replay_lsn() >= $1', [written?.lsn]);
    await ask(url, `ALTER SYSTEM SET primary_conninfo = ''`);
    await ask(url, 'SELECT pg_reload_conf()');
    await waitFor(url, 'SELECT WHERE NOT EXISTS (SELECT FROM pg_stat_wal_receiver)');
  }
}

/** Makes a standby the primary, as Patroni or a managed service would. */
export async function promote(url: string): Promise<void> {
  await ask(url, 'SELECT pg_promote()');
}

async function waitFor(url: string, text: string, values?: unknown[]): Promise<void> {
  if (!(await until(PATIENCE_MS, async () => (await ask(url, text, values)).length > 0)))
    throw new Error(`The replica never answered: ${text}`);
}

async function ask(url: string, text: string, values?: unknown[]): Promise<Record<string, unknown>[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query<Record<string, unknown>>(text, values)).rows;
  } finally {
    await client.end();
  }
}
