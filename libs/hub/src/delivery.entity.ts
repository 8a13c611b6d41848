import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

export const DELIVERY_STATUSES = ['pending', 'delivered', 'failed'] as const;

/** One event for one subscriber. The trigger `fan_out` adds these in the commit that writes the event. */
@Entity('delivery')
export class DeliveryEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: string;
  @Column('text', { name: 'subscription_id' }) subscriptionId!: string;
  /** For the event of a line, that event's `subject`. Events with the same value are delivered in their sequence. */
  @Column('text', { name: 'order_id' }) orderId!: string;
  @Column('bigint', { name: 'event_seq' }) eventSeq!: string;
  /** Providers take turns by it. It is empty for a replay, and for what release 0.2.0 queued. */
  @Column('text') provider!: string;
  @Column('text') status!: (typeof DELIVERY_STATUSES)[number];
  @Column('int') attempts!: number;
  @Column('timestamptz', { name: 'created_at' }) createdAt!: Date;
  @Column('timestamptz', { name: 'due_at' }) dueAt!: Date;
  @Column('timestamptz', { name: 'tried_at', nullable: true }) triedAt!: Date | null;
  @Column('text', { nullable: true }) problem!: string | null;
}
