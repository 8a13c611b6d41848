import type { Account } from '../accounts.js';
import { basicCredential } from './basic-credentials.js';
import type { HttpClient } from './http-client.js';
import { SharedToken, TokenFetchHeld, type Token } from './shared-token.js';
import { TokenRequest } from './token-request.js';
import type { TokenRepository } from './token.repository.js';

const DOUBTFUL_RENEWAL_MS = 5 * 60_000;

/** Gives the `Authorization` header for an account. */
export class Authorizer {
  private readonly shared?: SharedToken;
  private request?: TokenRequest;
  private token?: Token;
  /** The header that the provider last took. */
  private proven?: string;
  private fetching?: Promise<Token>;
  private nextDoubtfulRenewalAt = 0;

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
    if (credentials.kind === 'basic') return `Basic ${basicCredential(credentials.username, credentials.password)}`;
    if (credentials.kind === 'bearer') return `Bearer ${credentials.token}`;

    const stale = rejected?.slice('Bearer '.length);
    if (!this.token || this.token.value === stale || this.token.renewAt <= performance.now()) {
      const request = (this.request ??= new TokenRequest(this.account, credentials, this.client));
      const fetch = (): Promise<Token> => request.fetch();
      this.fetching ??= (this.shared?.obtain(stale, fetch) ?? fetch()).finally(() => (this.fetching = undefined));
      this.token = await this.fetching;
    }
    return `Bearer ${this.token.value}`;
  }

  /** Replaces a header that was answered with 401. Returns false if no other is worth trying. */
  async renew(rejected: string | undefined, mayBeOld = true): Promise<boolean> {
    if (this.account.credentials.kind !== 'oauth') return false;
    if (!mayBeOld) {
      // A token that was revoked looks like this too, so a new one is worth a try now and then.
      if (performance.now() < this.nextDoubtfulRenewalAt) return false;
      this.nextDoubtfulRenewalAt = performance.now() + DOUBTFUL_RENEWAL_MS;
    }
    try {
      await this.header(rejected);
      return true;
    } catch (error) {
      if (error instanceof TokenFetchHeld && error.isRefusal) return false;
      throw error;
    }
  }

  /** Told of a header that was not answered with 401. Never fails, because a reply is waiting to be recorded. */
  async worked(header: string | undefined): Promise<void> {
    if (this.account.credentials.kind !== 'oauth' || header === this.proven) return;
    this.proven = header;
    await this.shared?.endThrottling().catch(() => (this.proven = undefined));
  }

  async endThrottling(): Promise<void> {
    this.nextDoubtfulRenewalAt = 0;
    await this.shared?.endThrottling();
  }
}
