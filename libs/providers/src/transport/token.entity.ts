import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A provider's OAuth token, which all workers share. */
@Entity('provider_token')
export class TokenEntity {
  @PrimaryColumn('text') provider!: string;
  /** Encrypted with the client's credentials. */
  @Column('bytea') sealed!: Buffer;
  @Column('timestamptz', { name: 'renew_at' }) renewAt!: Date;
  /** Fetches since a token last worked. */
  @Column('int') fetches!: number;
  @Column('timestamptz', { name: 'fetch_after', nullable: true }) fetchAfter!: Date | null;
  /** The wait until `fetchAfter` is one that the token server asked for. */
  @Column('boolean') busy!: boolean;
  /** Why the last fetch gave no token. */
  @Column('text', { nullable: true }) problem!: string | null;
}
