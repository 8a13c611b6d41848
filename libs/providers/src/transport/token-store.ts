import { createCipheriv, createDecipheriv, hash, randomBytes } from 'node:crypto';
import type { Database } from '#platform';

export interface Token {
  value: string;
  renewAt: number;
}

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

  /** The stored token if it is good, else a new one. Of several workers that ask at once, only one fetches. */
  obtain(rejected: string | undefined, fetch: () => Promise<Token>): Promise<Token> {
    return this.database.transaction(async (transaction) => {
      await transaction.query('SELECT pg_advisory_xact_lock(hashtext($1))', [`token ${this.provider}`]);
      const [row] = await transaction.query<{ sealed: Buffer; renew_at: Date }>(
        'SELECT sealed, renew_at FROM provider_token WHERE provider = $1',
        [this.provider],
      );
      const value = row && this.unseal(row.sealed);
      if (row && value && value !== rejected && row.renew_at.getTime() > Date.now()) {
        return { value, renewAt: row.renew_at.getTime() };
      }
      const token = await fetch();
      await transaction.query(
        'INSERT INTO provider_token VALUES ($1, $2, $3) ON CONFLICT (provider) DO UPDATE SET sealed = $2, renew_at = $3',
        [this.provider, this.seal(token.value), new Date(token.renewAt)],
      );
      return token;
    });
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
