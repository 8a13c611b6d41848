import pg from 'pg';
import { StartError } from '../start-error.js';
import { CONNECT_TIMEOUT_MS, POOL_SIZE, unusable } from './database.js';
import { refuseIfReadOnly } from './session.js';

// What a pooler in front of Postgres does not say, and shows when it is tried.

const TRIAL_CLIENTS = 6;
const QUEUE_POOL_SIZE = 8;
/** A token's renewal and a hub's registration each hold a connection while they ask for another. */
const SMALLEST = { own: 6, queue: 2 };

export interface PoolSizes {
  own: number;
  /** For BullMQ, beside the connections that its workers listen on. */
  queue: number;
}

export const FULL_POOLS: PoolSizes = { own: POOL_SIZE, queue: QUEUE_POOL_SIZE };

/**
 * In any but session mode, one client meets several server processes, or two clients meet the same. There are several
 * clients, since a balancer may spread them over poolers.
 */
export function keepsSessions(url: string): Promise<boolean> {
  return withClients(url, async (connect) => {
    const own = new Map<pg.Client, number | undefined>();
    while (own.size < TRIAL_CLIENTS) {
      const client = await connect();
      own.set(client, await serverProcess(client));
      await refuseIfReadOnly(async (text) => (await client.query<object>(text)).rows);
    }
    for (const client of [...own.keys(), ...[...own.keys()].reverse()])
      if ((await serverProcess(client)) !== own.get(client)) return false;
    return new Set(own.values()).size === own.size;
  });
}

/**
 * A pooler in session mode lets any number of clients in, and leaves those beyond its pool waiting for as long as the
 * others stay. So the pools are cut to what it gives. `listeners` is nothing if the queues are not in Postgres.
 */
export async function fitPools(url: string, listeners: number | undefined): Promise<PoolSizes & { warning?: string }> {
  const totalOf = ({ own, queue }: PoolSizes): number => own + (listeners === undefined ? 0 : queue + listeners);
  const room = await roomAtPooler(url, totalOf(FULL_POOLS));
  if (room === totalOf(FULL_POOLS)) return FULL_POOLS;
  const found = `The pooler at ${new URL(url).host} has room for ${room} connections, and this process would use ${totalOf(FULL_POOLS)}.`;
  const advice = 'Raise its default_pool_size to that much for each process.';
  if (room < totalOf(SMALLEST))
    throw new StartError(`${found} It cannot work with under ${totalOf(SMALLEST)}. ${advice}`);
  const queue = Math.min(SMALLEST.queue + Math.floor((room - totalOf(SMALLEST)) / 4), QUEUE_POOL_SIZE);
  const own = Math.min(room - totalOf({ own: 0, queue }), POOL_SIZE);
  return { own, queue, warning: `${found} It makes do, but leaves none for another. ${advice}` };
}

/** `wanted` also where there is no pooler: Postgres itself refuses what it cannot take, and nothing waits. */
function roomAtPooler(url: string, wanted: number): Promise<number> {
  return withClients(url, async (connect) => {
    const held: pg.Client[] = [];
    while (held.length < wanted) {
      try {
        const client: pg.Client & { processID?: number } = await connect();
        // A pooler tells its client a process id of its own making.
        if ((await serverProcess(client)) === client.processID) break;
        held.push(client);
      } catch (error) {
        // A pooler that is only full goes on serving the clients that it has.
        if (held[0] && (await serverProcess(held[0]).catch(() => undefined))) return held.length;
        throw unusable(url, error);
      }
    }
    return wanted;
  });
}

async function withClients<T>(url: string, work: (connect: () => Promise<pg.Client>) => Promise<T>): Promise<T> {
  const timeouts = { connectionTimeoutMillis: CONNECT_TIMEOUT_MS, query_timeout: CONNECT_TIMEOUT_MS };
  const clients: pg.Client[] = [];
  try {
    return await work(async () => {
      const client = new pg.Client({ connectionString: url, ...timeouts }).on('error', () => undefined);
      clients.push(client);
      await client.connect();
      return client;
    });
  } finally {
    for (const client of clients) client.end().catch(() => undefined);
  }
}

async function serverProcess(client: pg.Client): Promise<number | undefined> {
  return (await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')).rows[0]?.pid;
}
