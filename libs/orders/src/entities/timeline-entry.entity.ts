import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import type { Params } from '#model';

/** A request, reply or decision, or the summary of an event that has expired. */
@Entity('timeline_entry')
export class TimelineEntryEntity {
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) seq!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') kind!: 'request' | 'reply' | 'decision' | 'event';
  @Column('text') summary!: string;
  /** Set on a decision, as its `params` are, unless release 0.3.0 or an earlier one wrote it. */
  @Column('text', { nullable: true }) code!: string | null;
  @Column('jsonb', { nullable: true }) params!: Params | null;
  @Column('text', { nullable: true }) actor!: string | null;
  @Column('text', { name: 'task_id', nullable: true }) taskId!: string | null;
  /** The detail of a request or reply is erased after the retention period. */
  @Column('json', { nullable: true }) detail!: unknown;
}
