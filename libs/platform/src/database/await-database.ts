import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { codeOf, messageOf } from '../logger.js';
import { StartError } from '../start-error.js';
import { CONNECT_TIMEOUT_MS, isOutage, unusable } from './database.js';

export interface Patience {
  waitMs: number;
  /** Told of each new reason for waiting. */
  onWait?(problem: string): void;
  signal?: AbortSignal;
}

const RETRY_MS = 500;
const POOLER_CLIENTS = 6;
/** PgBouncer gives these the same code as a server that is away. */
const LASTING = /authentication failed|no such (database|user)|not allowed|unsupported startup parameter|SSL required/i;

/** Waits for a Postgres that is still coming up, and refuses one that the gateway cannot work with. */
export async function awaitDatabase(url: string, patience: Patience): Promise<void> {
  const giveUpAt = performance.now() + patience.waitMs;
  let told: string | undefined;
  for (;;) {
    try {
      if (await keepsSessions(url)) return;
      break;
    } catch (error) {
      if (!mayPass(error) || performance.now() >= giveUpAt || patience.signal?.aborted) throw unusable(url, error);
      if (told !== messageOf(error)) patience.onWait?.((told = messageOf(error)));
      await sleep(RETRY_MS);
    }
  }
  throw new StartError(
    `DATABASE_URL leads to a pooler in transaction or statement mode, at ${new URL(url).host}. The gateway needs each ` +
      'connection to itself, for its locks, timeouts and prepared statements. Set pool_mode = session, or connect directly.',
  );
}

function mayPass(error: unknown): boolean {
  if (codeOf(error) === 'ENOENT' || LASTING.test(messageOf(error))) return false;
  return isOutage(error) || messageOf(error) === 'timeout expired';
}

/**
 * A pooler does not say which mode it is in, but it shows: in any but session mode, one client meets several server
 * processes, or two clients meet the same. There are several clients, since a balancer may spread them over poolers.
 */
async function keepsSessions(url: string): Promise<boolean> {
  const clients = Array.from({ length: POOLER_CLIENTS }, () => newClient(url));
  try {
    const own = new Map<pg.Client, number | undefined>();
    for (const client of clients) {
      await client.connect();
      own.set(client, await serverProcess(client));
    }
    for (const client of [...clients, ...clients.toReversed()])
      if ((await serverProcess(client)) !== own.get(client)) return false;
    return new Set(own.values()).size === clients.length;
  } finally {
    for (const client of clients) client.end().catch(() => undefined);
  }
}

function newClient(connectionString: string): pg.Client {
  const timeouts = { connectionTimeoutMillis: CONNECT_TIMEOUT_MS, query_timeout: CONNECT_TIMEOUT_MS };
  return new pg.Client({ connectionString, ...timeouts }).on('error', () => undefined);
}

async function serverProcess(client: pg.Client): Promise<number | undefined> {
  return (await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')).rows[0]?.pid;
}
