import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';

/** A change to a line. It is written with the change, and the inventory's hub delivers it. */
@Entity('line_event')
export class LineEventEntity {
  /** The provider and the id of the line's root, as `eventSubject` joins them. */
  @PrimaryColumn('text') subject!: string;
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) seq!: string;
  @Column('text') id!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') type!: string;
  @Column('text') provider!: string;
  /** The line's status. */
  @Column('text') state!: string;
  @Column('text') summary!: string;
  @Column('text', { name: 'field_path', nullable: true }) fieldPath!: string | null;
  /** The line's root as it was at the time of the event. */
  @Column('json') resource!: { id: string };
}
