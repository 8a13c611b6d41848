import { Redis } from 'ioredis';
import pg from 'pg';
import { KEEP_ALIVE } from '../database/database.js';
import type { RedisSettings } from '../settings/store-settings.js';

// The connections under BullMQ.

const TIMEOUT_MS = 5000;

export function openRedis({ url, sentinels, sentinelPassword, ca }: RedisSettings): Redis {
  const tls = url.startsWith('rediss:') ? { ca } : undefined;
  const retryStrategy = (tries: number): number => Math.min(tries * 100, 1000);
  return new Redis(url, {
    maxRetriesPerRequest: null,
    retryStrategy,
    // A server that hangs still takes connections, and one made to it just as it is replaced would wait for ever.
    // A worker's blocking read lasts a second.
    socketTimeout: TIMEOUT_MS,
    // After a failover the old primary still answers, as a replica. A new connection finds the new one.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
    ...(tls && { tls }),
    ...(sentinels.length > 0 && {
      sentinels,
      name: new URL(url).hostname,
      sentinelPassword,
      sentinelRetryStrategy: retryStrategy,
      sentinelCommandTimeout: TIMEOUT_MS,
      // So that we leave the old primary as soon as the sentinels do.
      failoverDetector: true,
      ...(tls && { sentinelTLS: tls, enableTLSForSentinelMode: true }),
    }),
  });
}

export function openPool(databaseUrl: string, max: number): pg.Pool {
  const pool = new pg.Pool({
    ...KEEP_ALIVE,
    connectionString: databaseUrl,
    // Not as `options`, which those in the URL would replace. A lost job is put back by the sweeper, so the queue need
    // not wait for the disk.
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, though its types do not say so
    onConnect: (client) => client.query('SET search_path = bullmq; SET synchronous_commit = off'),
    application_name: 'order-gateway-queue',
    connectionTimeoutMillis: TIMEOUT_MS,
    query_timeout: TIMEOUT_MS,
    // Only in this mode does a timeout close the connection. BullMQ would go on trying to LISTEN on a dead one.
    pipeline: true,
    max,
  });
  // Every queue and every worker listens to it.
  pool.setMaxListeners(0);
  // A client that breaks while it is lent out reports to nobody else, and would end the process.
  pool.on('connect', (client) => client.on('error', () => undefined));
  return pool;
}
