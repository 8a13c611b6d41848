import { createCipheriv, createDecipheriv, hash, randomBytes } from 'node:crypto';
import { backoff, type Database } from '#platform';

export interface Token {
  value: string;
  /** By `performance.now()`. */
  renewAt: number;
}

/** The token server judged our credentials and said no. */
export class TokenRefused extends Error {}

/** No new token may be fetched yet. */
export class TokenRationed extends Error {}

interface Row {
  sealed: Buffer;
  fetches: number;
  problem: string | null;
  lasts_ms: number;
  rationed: boolean | null;
}

const FIRST_WAIT_MS = 10_000;
const MAX_WAIT_MS = 15 * 60_000;

const READ = `
  SELECT sealed, fetches, problem, fetch_after > clock_timestamp() AS rationed,
    extract(epoch FROM renew_at - clock_timestamp())::float8 * 1000 AS lasts_ms
  FROM provider_token WHERE provider = $1`;

const WRITE = `
  INSERT INTO provider_token (provider, sealed, renew_at, fetches, fetch_after, problem)
  VALUES ($1, $2, clock_timestamp() + make_interval(secs => $3), $4, clock_timestamp() + make_interval(secs => $5), $6)
  ON CONFLICT (provider) DO UPDATE SET sealed = $2, renew_at = excluded.renew_at, fetches = $4,
    fetch_after = excluded.fetch_after, problem = $6`;

/**
 * The one token that all workers share. It is sealed with the client's credentials, so a copy of the database holds no
 * usable token, and new credentials never pick up an old one.
 */
export class TokenStore {
  private readonly key: Buffer;

  constructor(
    private readonly database: Database,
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
    const result = await this.database.transaction(async (transaction) => {
      await transaction.query('SELECT pg_advisory_xact_lock(hashtext($1))', [`token ${this.provider}`]);
      const [row] = await transaction.query<Row>(READ, [this.provider]);
      const value = row && this.unseal(row.sealed);
      const own = value === undefined ? undefined : row;
      if (own && value && value !== rejected && own.lasts_ms > 0)
        return { value, renewAt: performance.now() + own.lasts_ms };
      if (own?.rationed) throw new TokenRationed(own.problem ?? 'the last tokens were turned away');

      const fetched = await fetch().catch((error: unknown) => {
        if (error instanceof TokenRefused) return error;
        throw error;
      });
      const fetches = (own?.fetches ?? 0) + 1;
      const waitMs = fetches < 2 ? 0 : backoff(fetches - 1, FIRST_WAIT_MS, MAX_WAIT_MS);
      // A refusal is sealed too, as an empty token, so that it holds for these credentials only.
      const [token, problem] =
        fetched instanceof TokenRefused ? [{ value: '', renewAt: 0 }, fetched.message] : [fetched, null];
      const lasts = (token.renewAt - performance.now()) / 1000;
      await transaction.query(WRITE, [this.provider, this.seal(token.value), lasts, fetches, waitMs / 1000, problem]);
      return fetched;
    });
    if (result instanceof TokenRefused) throw result;
    return result;
  }

  async endRationing(): Promise<void> {
    await this.database.query(
      'UPDATE provider_token SET fetches = 0, fetch_after = NULL WHERE provider = $1 AND fetches > 0',
      [this.provider],
    );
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
