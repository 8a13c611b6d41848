import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { z } from 'zod';

export type Env = Readonly<Record<string, string | undefined>>;

/** Stops the start with its message alone: something that the person starting it can put right. */
export class StartError extends Error {}

export function badSettings(faults: readonly string[]): StartError {
  return new StartError(
    `The settings are not valid (see .env.example):\n${faults.map((fault) => `  - ${fault}`).join('\n')}`,
  );
}

/** From the least to the most trusted; each may do all that those before it may. */
export const ROLES = ['viewer', 'crm', 'operator'] as const;
export type Role = (typeof ROLES)[number];

export interface ApiKey {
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
  dataDir!: string;
  redisUrl?: string;
  apiKeys!: ApiKey[];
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

/** Reads settings one by one and collects their faults. It never quotes a value, which may be a secret. */
export class SettingsReader {
  readonly faults: string[] = [];

  constructor(private readonly env: Env) {}

  text(name: string): string | undefined {
    return this.env[name]?.trim() || undefined;
  }

  list(name: string): string[] {
    return (this.text(name) ?? '').split(',').flatMap((entry) => entry.trim() || []);
  }

  number(name: string, min: number, max: number, { whole = true } = {}): number | undefined {
    const rule = z.coerce.number().min(min).max(max);
    return this.read(name, whole ? rule.int() : rule, `a ${whole ? 'whole ' : ''}number from ${min} to ${max}`);
  }

  millis(name: string, min = 10): number | undefined {
    return this.number(name, min, name.endsWith('POLL_MS') ? 365 * 86_400_000 : 86_400_000);
  }

  url(name: string, protocols = ['http', 'https']): string | undefined {
    const rule = z.url({ protocol: new RegExp(`^(${protocols.join('|')})$`) });
    return this.read(
      name,
      rule,
      `a URL that starts with ${protocols.map((protocol) => `${protocol}://`).join(' or ')}`,
    );
  }

  choice<T extends string>(name: string, choices: readonly [T, ...T[]]): T | undefined {
    return this.read(name, z.string().toLowerCase().pipe(z.enum(choices)), `one of: ${choices.join(', ')}`);
  }

  private read<T>(name: string, rule: z.ZodType<T>, expected: string): T | undefined {
    const said = this.text(name);
    if (said === undefined) return undefined;
    const result = rule.safeParse(said);
    if (!result.success) this.faults.push(`${name} must be ${expected}.`);
    return result.data;
  }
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
    databaseUrl: read.url('DATABASE_URL', ['postgres', 'postgresql']),
    dataDir: resolve(read.text('DATA_DIR') ?? '.data'),
    redisUrl: read.url('REDIS_URL', ['redis', 'rediss']),
    apiKeys: readApiKeys(read),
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
