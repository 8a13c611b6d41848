import { resolve } from 'node:path';
import type { SettingsReader } from './settings-reader.js';

// Where Postgres and Redis are, and how they are reached.

export interface RedisSettings {
  /** With `sentinels`, its host is the name under which they watch the primary. */
  url: string;
  sentinels: { host: string; port: number }[];
  sentinelPassword?: string;
  ca?: Buffer;
}

const SENTINEL_PORT = 26_379;

/** The authority goes into the URL, so that every connection has it: ours, TypeORM's and BullMQ's. */
export function readDatabaseUrl(read: SettingsReader): string | undefined {
  const given = read.url('DATABASE_URL', ['postgres', 'postgresql']);
  if (!read.authority('DATABASE_TLS_CA_FILE') || !given) return given;
  const url = new URL(given);
  if (!['verify-full', 'verify-ca', 'require', null].includes(url.searchParams.get('sslmode')))
    read.faults.push('DATABASE_TLS_CA_FILE has the certificate verified, so take sslmode out of DATABASE_URL.');
  url.searchParams.set('sslmode', 'verify-full');
  url.searchParams.set('sslrootcert', resolve(read.text('DATABASE_TLS_CA_FILE') ?? ''));
  return url.href;
}

export function readRedis(read: SettingsReader): RedisSettings | undefined {
  const url = read.url('REDIS_URL', ['redis', 'rediss']);
  const sentinels = read.list('REDIS_SENTINELS').flatMap((entry, index) => {
    const [, bracketed, name, port = SENTINEL_PORT] =
      /^(?:\[([\da-f:]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i.exec(entry) ?? [];
    const host = bracketed ?? name;
    if (host && Number(port) < 65_536) return { host, port: Number(port) };
    read.faults.push(`REDIS_SENTINELS, entry ${index + 1}, must be host:port.`);
    return [];
  });
  const [sentinelPassword, ca] = [read.text('REDIS_SENTINEL_PASSWORD'), read.authority('REDIS_TLS_CA_FILE')];
  if (sentinels.length > 0 && !read.text('REDIS_URL'))
    read.faults.push(
      'REDIS_SENTINELS needs REDIS_URL, with the primary’s name as its host: redis://:password@mymaster.',
    );
  if (ca && !url?.startsWith('rediss:'))
    read.faults.push('REDIS_TLS_CA_FILE needs a REDIS_URL that starts with rediss://.');
  return url === undefined ? undefined : { url, sentinels, sentinelPassword, ca };
}
