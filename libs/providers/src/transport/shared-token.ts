import { createCipheriv, createDecipheriv, hash, randomBytes } from 'node:crypto';
import { backoff } from '#platform';
import type { TokenRepository } from './token.repository.js';

export interface Token {
  value: string;
  /** By `performance.now()`. */
  renewAt: number;
}

/** The token server gave us none. Unless it refused our credentials, it is only busy, and says how long to wait. */
export class NoToken extends Error {
  constructor(
    problem: string,
    readonly isRefusal: boolean,
    readonly retryAfterMs?: number,
  ) {
    super(problem);
  }
}

/** The token server was not asked, because the wait after an earlier fetch is not over. */
export class TokenFetchHeld extends NoToken {}

const FIRST_WAIT_MS = 10_000;
export const MAX_TOKEN_WAIT_MS = 15 * 60_000;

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
   * ration tokens, so after two fetches that led to nothing, each further one waits twice as long as the last. If
   * the token server asks for a wait, all workers keep to that.
   */
  async obtain(rejected: string | undefined, fetch: () => Promise<Token>): Promise<Token> {
    const result = await this.tokens.withLock(this.provider, async (transaction, row) => {
      const value = row && this.unseal(row.sealed);
      const own = value === undefined ? undefined : row;
      if (own && value && value !== rejected && own.lastsMs > 0)
        return { value, renewAt: performance.now() + own.lastsMs };
      if (own && own.waitMs > 0) {
        const problem = own.problem ?? 'the last tokens were turned away';
        throw new TokenFetchHeld(problem, !own.busy, own.busy ? own.waitMs : undefined);
      }

      const fetched = await fetch().catch((error: unknown) => {
        if (error instanceof NoToken) return error;
        throw error;
      });
      const [token, none] = fetched instanceof NoToken ? [{ value: '', renewAt: 0 }, fetched] : [fetched, undefined];
      const busy = none?.isRefusal === false;
      const fetches = (own?.fetches ?? 0) + (busy ? 0 : 1);
      await this.tokens.save(transaction, this.provider, {
        // A refusal is sealed too, as an empty token, so that it holds for these credentials only.
        sealed: this.seal(token.value),
        lastsMs: token.renewAt - performance.now(),
        fetches,
        waitMs: none?.retryAfterMs ?? (fetches < 2 ? 0 : backoff(fetches - 1, FIRST_WAIT_MS, MAX_TOKEN_WAIT_MS)),
        problem: none?.message ?? null,
        busy,
      });
      return fetched;
    });
    if (result instanceof NoToken) throw result;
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
