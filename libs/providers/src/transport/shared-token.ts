import { createCipheriv, createDecipheriv, hash, randomBytes } from 'node:crypto';
import { backoff } from '#platform';
import type { TokenRepository } from './token.repository.js';

export interface Token {
  value: string;
  /** By `performance.now()`. */
  renewAt: number;
}

/** The token server judged our credentials and said no. */
export class TokenRefused extends Error {}

/** No new token may be fetched yet. */
export class TokenFetchThrottled extends Error {}

const FIRST_WAIT_MS = 10_000;
const MAX_WAIT_MS = 15 * 60_000;

/**
 * The one token that all workers share. It is sealed with the client's credentials, so a copy of the database holds no
 * usable token, and new credentials never pick up an old one.
 */
export class SharedToken {
  private readonly key: Buffer;

  constructor(
    private readonly tokens: TokenRepository,
    private readonly provider: string,
    credentials: object,
  ) {
    this.key = hash('sha256', JSON.stringify(credentials), 'buffer');
  }

  /**
   * The stored token if it is good, else a new one. Of several workers that ask at once, only one fetches. Providers
   * ration tokens, so after two fetches that led to nothing, each further one waits twice as long as the last.
   */
  async obtain(rejected: string | undefined, fetch: () => Promise<Token>): Promise<Token> {
    const result = await this.tokens.withLock(this.provider, async (transaction, row) => {
      const value = row && this.unseal(row.sealed);
      const own = value === undefined ? undefined : row;
      if (own && value && value !== rejected && own.lastsMs > 0)
        return { value, renewAt: performance.now() + own.lastsMs };
      if (own?.throttled) throw new TokenFetchThrottled(own.problem ?? 'the last tokens were turned away');

      const fetched = await fetch().catch((error: unknown) => {
        if (error instanceof TokenRefused) return error;
        throw error;
      });
      const fetches = (own?.fetches ?? 0) + 1;
      const waitMs = fetches < 2 ? 0 : backoff(fetches - 1, FIRST_WAIT_MS, MAX_WAIT_MS);
      // A refusal is sealed too, as an empty token, so that it holds for these credentials only.
      const [token, problem] =
        fetched instanceof TokenRefused ? [{ value: '', renewAt: 0 }, fetched.message] : [fetched, null];
      const lastsMs = token.renewAt - performance.now();
      await this.tokens.save(transaction, this.provider, {
        sealed: this.seal(token.value),
        lastsMs,
        fetches,
        waitMs,
        problem,
      });
      return fetched;
    });
    if (result instanceof TokenRefused) throw result;
    return result;
  }

  endThrottling(): Promise<void> {
    return this.tokens.endThrottling(this.provider);
  }

  private seal(value: string): Buffer {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.key, nonce);
    const text = Buffer.concat([cipher.update(value), cipher.final()]);
    return Buffer.concat([nonce, cipher.getAuthTag(), text]);
  }

  private unseal(sealed: Buffer): string | undefined {
    try {
      const decipher = createDecipheriv('aes-256-gcm', this.key, sealed.subarray(0, 12)).setAuthTag(
        sealed.subarray(12, 28),
      );
      return Buffer.concat([decipher.update(sealed.subarray(28)), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }
}
