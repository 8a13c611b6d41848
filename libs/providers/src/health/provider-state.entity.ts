import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What all workers know of a provider. It lives in Postgres, so that it survives a wiped Redis. */
@Entity('provider_state')
export class ProviderStateEntity {
  @PrimaryColumn('text') provider!: string;
  @Column('text', { name: 'paused_by', nullable: true }) pausedBy!: string | null;
  /** The next free moment under the rate limit. */
  @Column('timestamptz', { name: 'next_turn', nullable: true }) nextTurn!: Date | null;
  /** When a worker last began to list the provider's orders, and where the next round goes on. */
  @Column('timestamptz', { name: 'listed_at', nullable: true }) listedAt!: Date | null;
  @Column('int', { name: 'list_offset' }) listOffset!: number;
  /** How many rounds of listing in a row have failed. */
  @Column('int', { name: 'list_failures' }) listFailures!: number;
  /** The hub entry in use. Its id is unknown if the reply that gave it was lost. */
  @Column('text', { name: 'hub_id', nullable: true }) hubId!: string | null;
  /** Of the callback, settings and credentials that it was made with. */
  @Column('text', { name: 'hub_fingerprint', nullable: true }) hubFingerprint!: string | null;
  /** Earlier entries that have yet to be deleted. */
  @Column('text', { name: 'hub_retired', array: true, default: '{}' }) hubRetired!: string[];
  /** The fingerprint of a registration that may have arrived without our hearing of it. */
  @Column('text', { name: 'hub_unanswered', nullable: true }) hubUnanswered!: string | null;

  // Release 0.2.0 kept its breaker here, and its processes write these until they are replaced. Nothing reads them.
  @Column('int', { select: false }) failures!: number;
  @Column('timestamptz', { name: 'open_until', nullable: true, select: false }) openUntil!: Date | null;
  @Column('text', { nullable: true, select: false }) problem!: string | null;
}
