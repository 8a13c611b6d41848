import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import type { OrderView, TaskView } from '#model';

/** A change that the CRM can see. It is written with the change, and the hub delivers it. */
@Entity('order_event')
export class OrderEventEntity {
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
  /** One sequence numbers the events of all orders. */
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) seq!: string;
  @Column('text') id!: string;
  @Column('timestamptz') at!: Date;
  @Column('text') type!: string;
  @Column('text') provider!: string;
  @Column('text') state!: string;
  @Column('text') summary!: string;
  @Column('text', { nullable: true }) actor!: string | null;
  @Column('text', { name: 'field_path', nullable: true }) fieldPath!: string | null;
  /** The order or task as it was at the time of the event. */
  @Column('json') resource!: OrderView | TaskView;
}
