import { numeric, object, text, type ProviderReply } from '#adapter';
import { retryAfterOf } from '#platform';
import type { Account, Credentials } from '../accounts.js';
import { masked } from '../executor/secrets.js';
import { clientCredentials, formEncoded } from './basic-credentials.js';
import type { HttpClient } from './http-client.js';
import { MAX_TOKEN_WAIT_MS, NoToken, type Token } from './shared-token.js';

/** Others wait for the token under a lock, so its request gets less time than an order's. */
const MAX_TIMEOUT_MS = 10_000;
/** For a token that does not say how long it lasts. A 401 renews it sooner. */
const DEFAULT_LIFETIME_S = 3600;
/** For a token server that throttles us, and does not say for how long. */
const DEFAULT_WAIT_MS = 2000;

type OAuth = Credentials & { kind: 'oauth' };

/** Fetches tokens with OAuth's client credentials. */
export class TokenRequest {
  /** Each form of the credentials is tried, and the one that last worked comes first. */
  private headers: string[];

  constructor(
    private readonly account: Account,
    private readonly credentials: OAuth,
    private readonly client: HttpClient,
  ) {
    this.headers = clientCredentials(credentials).map((credential) => `Basic ${credential}`);
  }

  /** Throws `NoToken` if the server refuses us or asks us to wait. */
  async fetch(): Promise<Token> {
    const asked = performance.now();
    const [usual = '', other] = this.headers;
    let reply = await this.post(usual);
    if (other !== undefined && !tokenIn(reply) && !this.isBusy(reply)) {
      reply = await this.post(other);
      if (tokenIn(reply)) this.headers = [other, usual];
    }
    const value = tokenIn(reply);
    if (value === undefined) throw this.whyNone(reply);
    const stated = numeric(object(reply.body).expires_in) ?? 0;
    const lifetimeMs = Math.min(stated > 0 ? stated : DEFAULT_LIFETIME_S, 365 * 86_400) * 1000;
    return { value, renewAt: asked + lifetimeMs - Math.min(lifetimeMs / 10, 60_000) };
  }

  private async post(authorization: string): Promise<ProviderReply> {
    const { tokenUrl, scope } = this.credentials;
    const exchange = await this.client.exchange({
      method: 'POST',
      url: tokenUrl,
      fixedHeaders: {
        Authorization: authorization,
        Accept: 'application/json',
        'Content-Type': 'application/x-www-form-urlencoded',
      },
      body: new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }).toString(),
      timeoutMs: Math.min(this.account.timeoutMs, MAX_TIMEOUT_MS),
    });
    if (exchange.result !== 'replied') throw new Error(`no token came, because ${exchange.problem}`);
    return exchange.reply;
  }

  private isBusy(reply: ProviderReply): boolean {
    return [429, 503].includes(reply.status) || (this.account.dialect.isBusy?.(reply) ?? false);
  }

  private whyNone(reply: ProviderReply): Error {
    const { clientSecret } = this.credentials;
    const { adjustments } = this.account;
    const secrets = [clientSecret, formEncoded(clientSecret), ...this.headers.map((header) => header.slice(6))];
    const said = masked(text(object(reply.body).error), [...secrets, ...Object.values(adjustments.headers)]);
    const problem = `the token server answered ${reply.status} (${said?.slice(0, 40) ?? 'no token'})`;
    if (this.isBusy(reply))
      return new NoToken(problem, false, retryAfterOf(reply.headers, MAX_TOKEN_WAIT_MS) ?? DEFAULT_WAIT_MS);
    return reply.status < 500 ? new NoToken(problem, true) : new Error(problem);
  }
}

function tokenIn({ status, body }: ProviderReply): string | undefined {
  const value = text(object(body).access_token);
  return status < 300 && value !== undefined && !/[^!-~]/.test(value) ? value : undefined;
}
