import { numeric, object, text } from '#adapter';
import type { Account, Credentials } from '../accounts.js';
import type { HttpClient } from './http-client.js';
import { SharedToken, TokenRefused, type Token } from './shared-token.js';
import type { TokenRepository } from './token.repository.js';

/** Others wait for the token under a lock, so its request gets less time than an order's. */
const MAX_TOKEN_WAIT_MS = 10_000;
/** For a token that does not say how long it lasts. A 401 renews it sooner. */
const DEFAULT_LIFETIME_S = 3600;

/** Gives the `Authorization` header for an account. */
export class Authorizer {
  private readonly shared?: SharedToken;
  private token?: Token;
  /** The header that the provider last took. */
  private proven?: string;
  private fetching?: Promise<Token>;

  constructor(
    private readonly account: Account,
    private readonly client: HttpClient,
    tokens: TokenRepository | undefined,
  ) {
    this.shared = tokens && new SharedToken(tokens, account.id, account.credentials);
  }

  /** `rejected` is a header that has just been answered with 401. Throws if no token is to be had. */
  async header(rejected?: string): Promise<string | undefined> {
    const { credentials } = this.account;
    if (credentials.kind === 'none') return undefined;
    if (credentials.kind === 'basic') return basic(credentials.username, credentials.password);
    if (credentials.kind === 'bearer') return `Bearer ${credentials.token}`;

    const stale = rejected?.slice('Bearer '.length);
    if (!this.token || this.token.value === stale || this.token.renewAt <= performance.now()) {
      const fetch = (): Promise<Token> => this.fetch(credentials);
      this.fetching ??= (this.shared?.obtain(stale, fetch) ?? fetch()).finally(() => (this.fetching = undefined));
      this.token = await this.fetching;
    }
    return `Bearer ${this.token.value}`;
  }

  /** Told of a header that was not answered with 401. Never fails, because a reply is waiting to be recorded. */
  async worked(header: string | undefined): Promise<void> {
    if (this.account.credentials.kind !== 'oauth' || header === this.proven) return;
    this.proven = header;
    await this.endThrottling().catch(() => (this.proven = undefined));
  }

  async endThrottling(): Promise<void> {
    await this.shared?.endThrottling();
  }

  private async fetch(credentials: Credentials & { kind: 'oauth' }): Promise<Token> {
    const { tokenUrl, clientId, clientSecret, scope } = credentials;
    const asked = performance.now();
    const exchange = await this.client.exchange({
      method: 'POST',
      url: tokenUrl,
      fixedHeaders: {
        Authorization: basic(clientId, clientSecret),
        Accept: 'application/json',
        'Content-Type': 'application/x-www-form-urlencoded',
      },
      body: new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }).toString(),
      timeoutMs: Math.min(this.account.timeoutMs, MAX_TOKEN_WAIT_MS),
      secrets: [clientSecret],
    });
    if (exchange.result !== 'replied') throw new Error(`no token came, because ${exchange.problem}`);
    const { status } = exchange.reply;
    const body = object(exchange.reply.body);
    const value = text(body.access_token);
    if (status >= 300 || !value || /[^!-~]/.test(value)) {
      const problem = `the token server answered ${status} (${text(body.error)?.slice(0, 40) ?? 'no token'})`;
      throw status < 500 ? new TokenRefused(problem) : new Error(problem);
    }
    const stated = numeric(body.expires_in) ?? 0;
    const lifetimeMs = Math.min(stated > 0 ? stated : DEFAULT_LIFETIME_S, 365 * 86_400) * 1000;
    return { value, renewAt: asked + lifetimeMs - Math.min(lifetimeMs / 10, 60_000) };
  }
}

function basic(name: string, secret: string): string {
  return `Basic ${Buffer.from(`${name}:${secret}`).toString('base64')}`;
}
