import { Column, Entity, PrimaryColumn } from 'typeorm';

/**
 * One row about this database as a whole. A move is a failover, a restore or anything else after which the database may
 * lack its last commits.
 */
@Entity('installation')
export class InstallationEntity {
  /** Random. It tells this database's queues from another gateway's on the same Redis. */
  @PrimaryColumn('text') id!: string;
  /** Where the gateway last found this database: its cluster, timeline and object id. */
  @Column('text', { nullable: true }) location!: string | null;
  /** The transaction in which the gateway last wrote this row. */
  @Column('text', { name: 'written_by', nullable: true }) writtenBy!: string | null;
  /** The number of the latest move, counted from 1. */
  @Column('int') move!: number;
  /** When a move was noticed, for as long as some open order has yet to be recovered from it. */
  @Column('timestamptz', { name: 'moved_at', nullable: true }) movedAt!: Date | null;
}
