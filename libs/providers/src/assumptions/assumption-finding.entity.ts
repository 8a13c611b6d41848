import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The latest message with which a provider confirmed an assumption, or contradicted it. */
@Entity('assumption_finding')
export class AssumptionFindingEntity {
  @PrimaryColumn('text') provider!: string;
  /** The account's `setup` at the time. */
  @PrimaryColumn('text') setup!: string;
  @PrimaryColumn('text') assumption!: string;
  @PrimaryColumn('boolean') holds!: boolean;
  @Column('timestamptz', { name: 'last_seen' }) lastSeen!: Date;
  @Column('text', { name: 'order_id', nullable: true }) orderId!: string | null;
  @Column('text', { name: 'notification_id', nullable: true }) notificationId!: string | null;
}
