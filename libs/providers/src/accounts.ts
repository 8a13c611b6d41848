import { createSecureContext, type SecureContextOptions } from 'node:tls';
import type { Dialect } from '#adapter';
import { fingerprint, messageOf, type SettingsReader } from '#platform';
import { readAdjustments, type Adjustments } from './adjustments/adjustments-file.js';

export type Credentials =
  | { kind: 'oauth'; tokenUrl: string; clientId: string; clientSecret: string; scope?: string }
  | { kind: 'basic'; username: string; password: string }
  | { kind: 'bearer'; token: string }
  | { kind: 'none' };

export const ENVIRONMENTS = ['production', 'test'] as const;

/** One provider's settings. */
export interface Account {
  id: string;
  dialect: Dialect;
  /** A trial orders only at a provider's test environment. */
  environment: (typeof ENVIRONMENTS)[number];
  /** A hash of the URLs, dialect's settings and adjustments. What traffic has shown holds only while this stays the same. */
  setup: string;
  /** `BASE_URL` and the dialect's own settings, without the prefix. */
  values: Record<string, string | undefined>;
  credentials: Credentials;
  tls: SecureContextOptions;
  proxyUrl?: string;
  webhookSecrets: string[];
  /** The OpenID Connect client whose tokens may post its notifications. */
  webhookClient?: string;
  timeoutMs: number;
  settleMs: number;
  pollMs?: number;
  rateLimit?: number;
  adjustments: Adjustments;
}

const CREDENTIAL_SETS = [['TOKEN_URL', 'CLIENT_ID', 'CLIENT_SECRET'], ['USERNAME', 'PASSWORD'], ['BEARER_TOKEN']];

export function readAccounts(read: SettingsReader, dialects: readonly Dialect[]): Account[] {
  const names = dialects.map(({ name }) => name).join(', ');
  const entries = read.list('PROVIDERS');
  if (entries.length === 0) read.faults.push(`PROVIDERS must name at least one provider. The dialects are: ${names}.`);
  const accounts: Account[] = [];
  for (const entry of entries) {
    const [id = '', name = id, ...rest] = entry.toLowerCase().split(/\s*:\s*/);
    const dialect = dialects.find((known) => known.name === name);
    if (!/^[a-z][a-z0-9-]{0,39}$/.test(id) || rest.length > 0) {
      read.faults.push(`PROVIDERS has "${entry}". Write id or id:dialect, in letters, digits and hyphens.`);
    } else if (!dialect) read.faults.push(`PROVIDERS has "${entry}", but the dialects are: ${names}.`);
    else if (accounts.some((account) => account.id === id)) read.faults.push(`PROVIDERS has "${id}" twice.`);
    else accounts.push(readAccount(read, id, dialect, dialects));
  }
  return accounts;
}

export function settingsPrefix(id: string): string {
  return `${id.toUpperCase().replaceAll('-', '_')}_`;
}

function readAccount(read: SettingsReader, id: string, dialect: Dialect, dialects: readonly Dialect[]): Account {
  const prefix = settingsPrefix(id);
  const values: Account['values'] = {};
  const rules: Dialect['settings'] = { BASE_URL: { required: true, format: 'url' }, ...dialect.settings };
  for (const [key, { required, format, maxLength = Infinity }] of Object.entries(rules)) {
    const name = prefix + key;
    const value = format === 'url' ? read.url(name)?.replace(/\/+$/, '') : read.text(name);
    if (required && !read.text(name)) read.faults.push(`${name} is required.`);
    if (value && value.length > maxLength) read.faults.push(`${name} must be at most ${maxLength} characters.`);
    if (value && format === 'url' && /^[^/]*\/\/[^/]*@|[?#]/.test(value)) {
      read.faults.push(`${name} must hold no credentials and no query string.`);
    }
    values[key] = value;
  }
  const tls = readTls(read, prefix);
  const credentials = readCredentials(read, prefix, dialect, tls.cert !== undefined);
  const adjustments = readAdjustments(read, `${prefix}ADJUSTMENTS_FILE`, dialects);
  return {
    id,
    dialect,
    environment: read.choice(`${prefix}ENVIRONMENT`, ENVIRONMENTS) ?? 'production',
    setup: setupOf(values, credentials, adjustments),
    values,
    credentials,
    tls,
    proxyUrl: read.proxyUrl(`${prefix}PROXY_URL`),
    ...readWebhookAccess(read, prefix, () => dialect.adapter(values).hub !== undefined),
    timeoutMs: read.millis(`${prefix}TIMEOUT_MS`) ?? 30_000,
    settleMs: read.millis(`${prefix}SETTLE_MS`) ?? 300_000,
    pollMs: read.millis(`${prefix}POLL_MS`),
    rateLimit: read.number(`${prefix}RATE_LIMIT`, 0.01, 100_000, { whole: false }),
    adjustments,
  };
}

/** Secrets are left out, so that rotating one changes nothing. */
function setupOf(values: Account['values'], credentials: Credentials, adjustments: Adjustments): string {
  const { headers, secrets, ...rules } = adjustments;
  const oauth = credentials.kind === 'oauth' ? [credentials.tokenUrl, credentials.scope] : [];
  return fingerprint({ values, oauth, rules, headers: Object.keys(headers) });
}

function readWebhookAccess(
  read: SettingsReader,
  prefix: string,
  hasHub: () => boolean,
): Pick<Account, 'webhookSecrets' | 'webhookClient'> {
  const [secret, client] = [`${prefix}WEBHOOK_SECRET`, `${prefix}WEBHOOK_CLIENT`];
  const [webhookSecrets, webhookClient] = [read.list(secret), read.text(client)];
  if (webhookClient && !read.text('OIDC_ISSUER')) read.faults.push(`${client} needs OIDC_ISSUER.`);
  if (webhookSecrets.length > 0) return { webhookSecrets, webhookClient };
  if (!webhookClient) read.faults.push(`${secret} is required.`);
  else if (read.faults.length === 0 && hasHub())
    read.faults.push(`${secret} is required: this provider's hub takes nothing but a URL, so it cannot send a token.`);
  return { webhookSecrets, webhookClient };
}

function readCredentials(read: SettingsReader, prefix: string, dialect: Dialect, hasCertificate: boolean): Credentials {
  const get = (key: string): string => read.text(prefix + key) ?? '';
  const spell = (keys: string[]): string => keys.map((key) => prefix + key).join(', ');
  const scope = read.text(`${prefix}SCOPE`) ?? dialect.oauthScope;
  // Not `some`: a name that is never asked for would be reported as misspelt.
  const begun = CREDENTIAL_SETS.filter((keys) => keys.filter(get).length > 0);
  const missing = begun.flat().filter((key) => !get(key));
  if (begun.length > 1)
    read.faults.push(`Give one kind of credentials, not all of: ${spell(begun.flat().filter(get))}.`);
  else if (missing.length > 0)
    read.faults.push(`${spell(missing)} must be set beside ${spell(begun.flat().filter(get))}.`);
  else if (begun.length === 0 && !hasCertificate) {
    const [oauth = [], ...others] = CREDENTIAL_SETS;
    const choices = dialect.oauthScope ? [oauth] : [oauth, ...others, ['TLS_CERT_FILE', 'TLS_KEY_FILE']];
    read.faults.push(`Credentials are required: ${choices.map(spell).join('; or ')}.`);
  }
  if (get('TOKEN_URL')) {
    const tokenUrl = read.url(`${prefix}TOKEN_URL`) ?? '';
    return { kind: 'oauth', tokenUrl, clientId: get('CLIENT_ID'), clientSecret: get('CLIENT_SECRET'), scope };
  }
  if (get('USERNAME')) return { kind: 'basic', username: get('USERNAME'), password: get('PASSWORD') };
  if (/[^!-~]/.test(get('BEARER_TOKEN'))) read.faults.push(`${prefix}BEARER_TOKEN must hold no space or accent.`);
  return get('BEARER_TOKEN') ? { kind: 'bearer', token: get('BEARER_TOKEN') } : { kind: 'none' };
}

function readTls(read: SettingsReader, prefix: string): SecureContextOptions {
  const faultsBefore = read.faults.length;
  const [cert, key] = ['CERT', 'KEY'].map((part) => read.file(`${prefix}TLS_${part}_FILE`));
  const ca = read.authority(`${prefix}TLS_CA_FILE`);
  if (read.faults.length > faultsBefore) return { cert: cert ?? Buffer.alloc(0) };
  if (!cert !== !key) read.faults.push(`${prefix}TLS_CERT_FILE and ${prefix}TLS_KEY_FILE must be set together.`);
  try {
    if (cert ?? ca) createSecureContext({ cert, key, ca });
  } catch (error) {
    read.faults.push(`The ${prefix}TLS files are not a PEM certificate with its key: ${messageOf(error)}.`);
  }
  return { cert, key, ca };
}
