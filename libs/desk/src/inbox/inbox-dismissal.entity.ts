import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A refused task or a leaving customer that a person has seen. Who did, and why, is on the order's timeline. */
@Entity('inbox_dismissal')
export class InboxDismissalEntity {
  @PrimaryColumn('text', { name: 'item_id' }) itemId!: string;
  @Column('timestamptz') at!: Date;
}
