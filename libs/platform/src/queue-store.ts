import { Redis } from 'ioredis';
import pg from 'pg';
import { KEEP_ALIVE } from './database.js';

// The connections under BullMQ.

const TIMEOUT_MS = 5000;

export function openRedis(url: string): Redis {
  return new Redis(url, {
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => Math.min(tries * 100, 1000),
    // After a failover the old primary still answers, as a replica. A new connection finds the new one.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
  });
}

export function openPool(databaseUrl: string): pg.Pool {
  // `options` in a URL would replace those of the pool, so ours are added to them.
  const url = new URL(databaseUrl);
  // A lost job is put back by the sweeper, so the queue need not wait for the disk.
  const ours = '-c search_path=bullmq -c synchronous_commit=off';
  url.searchParams.set('options', `${url.searchParams.get('options') ?? ''} ${ours}`.trim());
  const pool = new pg.Pool({
    ...KEEP_ALIVE,
    connectionString: url.href,
    application_name: 'order-gateway-queue',
    connectionTimeoutMillis: TIMEOUT_MS,
    query_timeout: TIMEOUT_MS,
    // Only in this mode does a timeout close the connection. BullMQ would go on trying to LISTEN on a dead one.
    pipeline: true,
    max: 8,
  });
  // Every queue and every worker listens to it.
  pool.setMaxListeners(0);
  // A client that breaks while it is lent out reports to nobody else, and would end the process.
  pool.on('connect', (client) => client.on('error', () => undefined));
  return pool;
}
