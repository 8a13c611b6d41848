import { Injectable } from '@nestjs/common';
import { columnsOf, Database, type Queryable } from '#platform';
import { ProviderStateEntity } from './provider-state.entity.js';

export type HubState = Pick<ProviderStateEntity, 'hubId' | 'hubFingerprint' | 'hubRetired' | 'hubUnanswered'>;

export type ListingState = Pick<ProviderStateEntity, 'listOffset' | 'listFailures'>;

const BOOK_TURN = `
  INSERT INTO provider_state AS state (provider, next_turn) VALUES ($1, clock_timestamp() + make_interval(secs => $2))
  ON CONFLICT (provider) DO UPDATE SET next_turn = greatest(state.next_turn, clock_timestamp()) + make_interval(secs => $2)
  RETURNING (extract(epoch FROM next_turn - clock_timestamp())::float8 - $2) * 1000 AS wait`;

const START_LISTING = `
  INSERT INTO provider_state AS state (provider, listed_at) VALUES ($1, now())
  ON CONFLICT (provider) DO UPDATE SET listed_at = now() WHERE state.listed_at IS NULL`;

const CLAIM_LISTING = `
  UPDATE provider_state SET listed_at = now() WHERE provider = $1 AND listed_at <= now() - make_interval(secs => $2)
  RETURNING ${columnsOf(ProviderStateEntity, 'listOffset', 'listFailures')}`;

/** Each provider's pause switch, rate limit, hub entry, and how far its orders have been listed. */
@Injectable()
export class ProviderStateRepository {
  constructor(private readonly database: Database) {}

  /** Who paused each provider that is paused. */
  async pausedBy(): Promise<Map<string, string>> {
    const states = await this.database.manager.find(ProviderStateEntity);
    return new Map(states.flatMap(({ provider, pausedBy }) => (pausedBy === null ? [] : [[provider, pausedBy]])));
  }

  /** Prepared, because it is asked before every request. */
  async isPaused(provider: string, db: Queryable = this.database): Promise<boolean> {
    const rows = await db.prepared('SELECT FROM provider_state WHERE provider = $1 AND paused_by IS NOT NULL', [
      provider,
    ]);
    return rows.length > 0;
  }

  async save(
    provider: string,
    changes: Partial<HubState & ListingState & Pick<ProviderStateEntity, 'pausedBy'>>,
  ): Promise<void> {
    await this.database.manager.upsert(ProviderStateEntity, { provider, ...changes }, ['provider']);
  }

  /** Books the next free moment in a schedule that all workers share. Returns the milliseconds until then. */
  async bookTurn(provider: string, perSecond: number): Promise<number> {
    const [turn] = await this.database.prepared<{ wait: number }>(BOOK_TURN, [provider, 1 / perSecond]);
    return turn?.wait ?? 0;
  }

  /** Gives one worker in each period the offset to list from. The first period begins at the first call. */
  async claimListing(provider: string, periodMs: number): Promise<ListingState | undefined> {
    await this.database.query(START_LISTING, [provider]);
    const [claim] = await this.database.query<ListingState>(CLAIM_LISTING, [provider, periodMs / 1000]);
    return claim;
  }

  findHub(provider: string): Promise<HubState | null> {
    return this.database.manager.findOneBy(ProviderStateEntity, { provider });
  }

  /** The transaction only holds the lock. What `work` saves is committed beside it, so that a crash forgets no step. */
  withHubLock<T>(provider: string, work: () => Promise<T>): Promise<T> {
    return this.database.transaction(async (transaction) => {
      // Requests to the provider may take longer than an idle transaction is allowed.
      await transaction.query('SET LOCAL idle_in_transaction_session_timeout = 0');
      await transaction.query('SELECT pg_advisory_xact_lock(hashtext($1))', [`hub:${provider}`]);
      return work();
    });
  }
}
