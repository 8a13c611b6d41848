import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The answer to a POST with an `Idempotency-Key`, kept to be given again. Orders and tasks hold their keys themselves. */
@Entity('idempotent_reply')
export class IdempotentReplyEntity {
  /** A hash of the caller, the URL and the header. */
  @PrimaryColumn('text') key!: string;
  /** Of the body. */
  @Column('text') fingerprint!: string;
  @Column('timestamptz', { name: 'started_at' }) startedAt!: Date;
  /** Null while the first request runs. */
  @Column('json', { nullable: true }) reply!: { body?: object; location?: string } | null;
}
