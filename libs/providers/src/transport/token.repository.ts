import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Database, type Transaction } from '#platform';
import { TokenEntity } from './token.entity.js';

/** Times cross as durations, so that only Postgres's clock counts. */
type StoredToken = Pick<TokenEntity, 'sealed' | 'fetches' | 'problem' | 'busy'> & { lastsMs: number; waitMs: number };

const READ = `
  SELECT sealed, fetches, problem, busy,
    coalesce(extract(epoch FROM fetch_after - clock_timestamp())::float8 * 1000, 0) AS "waitMs",
    extract(epoch FROM renew_at - clock_timestamp())::float8 * 1000 AS "lastsMs"
  FROM provider_token WHERE provider = $1`;

const WRITE = `
  INSERT INTO provider_token (provider, sealed, renew_at, fetches, fetch_after, problem, busy)
  VALUES ($1, $2, clock_timestamp() + make_interval(secs => $3), $4, clock_timestamp() + make_interval(secs => $5), $6, $7)
  ON CONFLICT (provider) DO UPDATE SET sealed = $2, renew_at = excluded.renew_at, fetches = $4,
    fetch_after = excluded.fetch_after, problem = $6, busy = $7`;

@Injectable()
export class TokenRepository {
  constructor(private readonly database: Database) {}

  /** Runs `work` on the stored token, while other workers wait for their turn. */
  withLock<T>(provider: string, work: (transaction: Transaction, token?: StoredToken) => Promise<T>): Promise<T> {
    return this.database.transaction(async (transaction) => {
      await transaction.query('SELECT pg_advisory_xact_lock(hashtext($1))', [`token ${provider}`]);
      const [token] = await transaction.query<StoredToken>(READ, [provider]);
      return work(transaction, token);
    });
  }

  async save(transaction: Transaction, provider: string, token: StoredToken): Promise<void> {
    const { sealed, lastsMs, fetches, waitMs, problem, busy } = token;
    await transaction.query(WRITE, [provider, sealed, lastsMs / 1000, fetches, waitMs / 1000, problem, busy]);
  }

  async endThrottling(provider: string): Promise<void> {
    await this.database.manager.update(
      TokenEntity,
      [
        { provider, fetches: MoreThan(0) },
        { provider, busy: true },
      ],
      { fetches: 0, fetchAfter: null, busy: false },
    );
  }
}
