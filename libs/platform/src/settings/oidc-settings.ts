import type { SettingsReader } from './settings-reader.js';

export interface OidcSettings {
  issuer: string;
  audience: string;
  rolesClaim: string;
  /** The console's client. */
  clientId?: string;
  /** What the console asks for, where the issuer needs more than the usual. */
  scope?: string;
  proxyUrl?: string;
}

/** Whoever could alter the issuer's keys on their way could make tokens of their own. */
export function isSafeForKeys(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' || (protocol === 'http:' && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname));
}

export function readOidc(read: SettingsReader): OidcSettings | undefined {
  const [issuer, audience] = [read.url('OIDC_ISSUER'), read.text('OIDC_AUDIENCE')];
  const rest = {
    rolesClaim: read.text('OIDC_ROLES_CLAIM') ?? 'roles',
    clientId: read.text('OIDC_CLIENT_ID'),
    scope: read.text('OIDC_SCOPE'),
    proxyUrl: read.proxyUrl('OIDC_PROXY_URL'),
  };
  if (!read.text('OIDC_ISSUER')) {
    if (audience ?? rest.clientId) read.faults.push('OIDC_ISSUER must be set beside the other OIDC settings.');
  } else if (!audience) read.faults.push('OIDC_AUDIENCE must be set beside OIDC_ISSUER.');
  if (rest.scope?.split(' ').includes('openid') === false) read.faults.push('OIDC_SCOPE must include openid.');
  if (issuer && !isSafeForKeys(issuer))
    read.faults.push('OIDC_ISSUER must start with https://, unless it is on loopback.');
  if (issuer && /^[^/]*\/\/[^/]*@|\?|\/\.well-known\//.test(issuer))
    read.faults.push('OIDC_ISSUER must be the "iss" of the tokens, with no credentials, query or /.well-known/.');
  return issuer && audience ? { issuer, audience, ...rest } : undefined;
}
