import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What all workers know of a provider. It lives in Postgres, so that it survives a wiped Redis. */
@Entity('provider_state')
export class ProviderState {
  @PrimaryColumn('text') provider!: string;
  @Column('text', { name: 'paused_by', nullable: true }) pausedBy!: string | null;
  /** Requests in a row that have failed. */
  @Column('int') failures!: number;
  /** Set while the breaker is open. When it has passed, one request may try. */
  @Column('timestamptz', { name: 'open_until', nullable: true }) openUntil!: Date | null;
  @Column('text', { nullable: true }) problem!: string | null;
  @Column('text', { name: 'hub_id', nullable: true }) hubId!: string | null;
  @Column('text', { name: 'hub_fingerprint', nullable: true }) hubFingerprint!: string | null;
}
