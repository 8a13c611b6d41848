import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import pg from 'pg';
import { KEEP_ALIVE } from '../database/database.js';
import { prepareSession } from '../database/session.js';
import type { RedisSettings } from '../settings/store-settings.js';

// The connections under BullMQ.

const TIMEOUT_MS = 5000;

export function openRedis({ url, sentinels, sentinelPassword, ca }: RedisSettings): Redis {
  const { protocol, hostname } = new URL(url);
  const tls = protocol === 'rediss:' ? { ca } : undefined;
  // A Redis behind a shared address is chosen by the server name, which ioredis does not send by itself. With
  // sentinels, the URL's host is no server's name.
  const servername = sentinels.length > 0 || isIP(hostname.replace(/^\[|\]$/g, '')) ? undefined : hostname;
  const retryStrategy = (tries: number): number => Math.min(tries * 100, 1000);
  return new Redis(url, {
    maxRetriesPerRequest: null,
    retryStrategy,
    // A server that hangs still takes connections, and one made to it just as it is replaced would wait for ever.
    // A worker's blocking read lasts a second.
    socketTimeout: TIMEOUT_MS,
    // After a failover the old primary still answers, as a replica. A new connection finds the new one.
    reconnectOnError: ({ message }) => message.includes('READONLY'),
    ...(tls && { tls: { ...tls, servername } }),
    ...(sentinels.length > 0 && {
      sentinels,
      name: hostname,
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
    // A lost job is put back by the sweeper, so the queue need not wait for the disk.
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, though its types do not say so
    onConnect: (client) => prepareSession(client, ['SET search_path = bullmq', 'SET synchronous_commit = off']),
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
