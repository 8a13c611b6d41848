import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { z } from 'zod';
import { readOidc, type OidcSettings } from './oidc-settings.js';
import type { SettingsReader } from './settings-reader.js';
import { readDatabaseUrl, readRedis, type RedisSettings } from './store-settings.js';

/** From the least to the most trusted; each may do all that those before it may. */
export const ROLES = ['viewer', 'crm', 'operator'] as const;
export type Role = (typeof ROLES)[number];

interface ApiKey {
  name: string;
  role: Role;
  secret: string;
}

export class Settings {
  host!: string;
  port!: number;
  /** With no slash at its end. */
  publicUrl!: string;
  role!: 'all' | 'api' | 'worker';
  databaseUrl?: string;
  databaseWaitMs!: number;
  dataDir!: string;
  redis?: RedisSettings;
  apiKeys!: ApiKey[];
  oidc?: OidcSettings;
  /** Requests a second for each caller. */
  apiRateLimit?: number;
  maxInFlight!: number;
  catalogFile?: string;
  hubAllowedCidrs!: string[];
  sweepMs!: number;
  leaseMs!: number;
  concurrency!: number;
  retentionDays?: number;
  eventRetentionDays?: number;
  attentionRetentionDays?: number;
  logLevel!: string;
  otlpEndpoint?: string;
}

export function readSettings(read: SettingsReader): Settings {
  const host = read.text('HOST') ?? '127.0.0.1';
  const port = read.number('PORT', 1, 65_535) ?? 3000;
  const ownHost = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : isIP(host) === 6 ? `[${host}]` : host;
  return {
    host,
    port,
    publicUrl: (read.url('PUBLIC_URL') ?? `http://${ownHost}:${port}`).replace(/\/+$/, ''),
    role: read.choice('ROLE', ['all', 'api', 'worker']) ?? 'all',
    databaseUrl: readDatabaseUrl(read),
    databaseWaitMs: read.millis('DATABASE_WAIT_MS', 0) ?? 60_000,
    dataDir: resolve(read.text('DATA_DIR') ?? '.data'),
    redis: readRedis(read),
    apiKeys: readApiKeys(read),
    oidc: readOidc(read),
    apiRateLimit: read.number('API_RATE_LIMIT', 1, 1_000_000),
    maxInFlight: read.number('API_MAX_IN_FLIGHT', 2, 100_000) ?? 2000,
    catalogFile: read.text('CATALOG_FILE'),
    hubAllowedCidrs: readCidrs(read),
    sweepMs: read.millis('SWEEP_MS') ?? 1000,
    leaseMs: read.millis('LEASE_MS', 100) ?? 30_000,
    concurrency: read.number('CONCURRENCY', 1, 200) ?? 8,
    retentionDays: read.number('RETENTION_DAYS', 1, 36_500),
    eventRetentionDays: read.number('EVENT_RETENTION_DAYS', 1, 36_500),
    attentionRetentionDays: read.number('ATTENTION_RETENTION_DAYS', 1, 36_500),
    logLevel: read.choice('LOG_LEVEL', ['debug', 'info', 'warn', 'error', 'silent']) ?? 'info',
    otlpEndpoint: read.url('OTEL_EXPORTER_OTLP_ENDPOINT'),
  };
}

function readApiKeys(read: SettingsReader): ApiKey[] {
  const keys: ApiKey[] = [];
  read.list('API_KEYS').forEach((entry, index) => {
    const [, name, said = '', secret] = /^([^:]+?)\s*:\s*([^:]+?)\s*:\s*([!-~]+)$/.exec(entry) ?? [];
    const role = ROLES.find((known) => known === said.toLowerCase());
    const where = `API_KEYS, entry ${index + 1},`;
    if (!name || !secret) read.faults.push(`${where} must be name:role:secret, with no space or accent in the secret.`);
    else if (!role) read.faults.push(`${where} must have one of the roles ${ROLES.join(', ')}.`);
    else if (keys.some((key) => key.secret === secret))
      read.faults.push(`${where} has the secret of an earlier entry.`);
    else keys.push({ name, role, secret });
  });
  return keys;
}

function readCidrs(read: SettingsReader): string[] {
  const cidr = z.union([z.cidrv4(), z.cidrv6()]);
  return read.list('HUB_ALLOWED_CIDRS').map((entry) => {
    const range = isIP(entry) ? `${entry}/${isIP(entry) === 4 ? 32 : 128}` : entry;
    if (!cidr.safeParse(range).success)
      read.faults.push(`HUB_ALLOWED_CIDRS has "${entry}", which is not like 10.1.0.0/16.`);
    return range;
  });
}
