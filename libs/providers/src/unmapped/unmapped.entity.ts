import { Column, Entity, PrimaryColumn } from 'typeorm';

/** An attribute that a provider sends and its adapter does not know. Its values are on the orders, never here. */
@Entity('unmapped_attribute')
export class UnmappedEntity {
  @PrimaryColumn('text') provider!: string;
  @PrimaryColumn('text') path!: string;
  @Column('bigint') count!: string;
  @Column('timestamptz', { name: 'last_seen' }) lastSeen!: Date;
  @Column('text', { name: 'order_id', nullable: true }) orderId!: string | null;
}
