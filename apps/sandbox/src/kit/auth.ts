import { randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { FaultPlan } from './faults.js';
import { KitProblem, type Call, type Reply } from './http.js';

export interface Token {
  scopes: string[];
  expiresAt: number;
}

export interface Client {
  id: string;
  secret: string;
  scopes: readonly string[];
  lifetimeMs: number;
}

function hasBasic(headers: IncomingHttpHeaders, user: string, password: string): boolean {
  const encoded = /^Basic +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  return Buffer.from(encoded, 'base64').toString() === `${user}:${password}`;
}

export function requireBasic(headers: IncomingHttpHeaders, user: string, password: string): void {
  if (!headers.authorization) throw new KitProblem('missingCredentials', 'The Authorization header is missing');
  if (!hasBasic(headers, user, password)) throw new KitProblem('invalidCredentials', 'Wrong user name or password');
}

function oauthError(status: number, error: string, description: string): Reply {
  return { status, body: { error, error_description: description } };
}

/** OAuth 2 client credentials (RFC 6749, section 4.4). */
export class Tokens {
  constructor(
    private readonly tokens: Map<string, Token>,
    private readonly faults: FaultPlan,
  ) {}

  /** The handler of a token route that `accepts: FORM`. The client authenticates with Basic. */
  grant({ headers, body }: Call, client: Client): Reply {
    const form = body instanceof URLSearchParams ? body : new URLSearchParams();
    if (!hasBasic(headers, client.id, client.secret)) {
      return oauthError(401, 'invalid_client', 'Unknown client or wrong secret');
    }
    if (!form.has('grant_type')) return oauthError(400, 'invalid_request', 'grant_type is missing');
    if (form.get('grant_type') !== 'client_credentials') {
      return oauthError(400, 'unsupported_grant_type', 'grant_type must be client_credentials');
    }
    const scopes = (form.get('scope') ?? '').split(' ').filter(Boolean);
    if (scopes.length === 0 || scopes.some((scope) => !client.scopes.includes(scope))) {
      return oauthError(400, 'invalid_scope', `scope must be among: ${client.scopes.join(' ')}`);
    }
    const lifetimeMs = this.faults.settings.tokenLifetimeMs ?? client.lifetimeMs;
    const token = randomBytes(24).toString('base64url');
    this.tokens.set(token, { scopes, expiresAt: Date.now() + lifetimeMs });
    return {
      status: 200,
      headers: { 'cache-control': 'no-store' },
      body: {
        token_type: 'Bearer',
        access_token: token,
        expires_in: Math.ceil(lifetimeMs / 1000),
        scope: scopes.join(' '),
      },
    };
  }

  /** A guard: the Bearer token must be live and carry one of `scopes`. */
  require(headers: IncomingHttpHeaders, ...scopes: string[]): void {
    if (!headers.authorization) throw new KitProblem('missingCredentials', 'The Authorization header is missing');
    const bearer = /^Bearer +(\S+)$/i.exec(headers.authorization)?.[1];
    if (bearer === undefined) throw new KitProblem('invalidCredentials', 'A Bearer token is expected');
    // Dead tokens are not kept, so one that is unknown cannot be told from one that has expired.
    const token = this.tokens.get(bearer);
    if (!token || token.expiresAt <= Date.now()) {
      this.tokens.delete(bearer);
      throw new KitProblem('expiredCredentials', 'The token has expired or is unknown');
    }
    if (!scopes.some((scope) => token.scopes.includes(scope))) {
      throw new KitProblem('forbidden', `The token lacks the scope ${scopes.join(' or ')}`);
    }
  }

  countLive(): number {
    for (const [bearer, { expiresAt }] of this.tokens) if (expiresAt <= Date.now()) this.tokens.delete(bearer);
    return this.tokens.size;
  }

  expireAll(): void {
    this.tokens.clear();
  }
}
