import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';

/** A request, reply or decision, or the summary of an event that has expired. */
@Entity('timeline_entry')
export class TimelineEntryEntity {
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) seq!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') kind!: 'request' | 'reply' | 'decision' | 'event';
  @Column('text') summary!: string;
  @Column('text', { nullable: true }) actor!: string | null;
  @Column('text', { name: 'task_id', nullable: true }) taskId!: string | null;
  /** A request's or reply's is gone after the retention period. */
  @Column('json', { nullable: true }) detail!: unknown;
}
