import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The API at whose hub a subscription was made. It gets the events of orders, or of lines. */
export type HubApi = 'ordering' | 'inventory';

@Entity('subscription')
export class SubscriptionEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text') api!: HubApi;
  @Column('text') callback!: string;
  @Column('text', { nullable: true }) query!: string | null;
  /** The query, read. Null admits all. */
  @Column('text', { name: 'event_types', array: true, nullable: true }) eventTypes!: string[] | null;
  @Column('text', { array: true, nullable: true }) providers!: string[] | null;
  @Column('text', { array: true, nullable: true }) states!: string[] | null;
  @Column('text') secret!: string;
  @Column('text', { name: 'old_secret', nullable: true }) oldSecret!: string | null;
  @Column('timestamptz', { name: 'rotated_at', nullable: true }) rotatedAt!: Date | null;
  @Column('text', { name: 'created_by' }) createdBy!: string;
  /** Only its maker or an operator may change it. Those from before release 0.3.0 are open to every CRM key. */
  @Column('boolean', { name: 'is_owned' }) isOwned!: boolean;
  @Column('timestamptz', { name: 'created_at' }) createdAt!: Date;
  /** The end of a worker's lease. No other takes it up before this. */
  @Column('timestamptz', { name: 'busy_until', nullable: true }) busyUntil!: Date | null;
  /** Nothing is posted before this, because the subscriber is down or has asked for a pause. */
  @Column('timestamptz', { name: 'paused_until', nullable: true }) pausedUntil!: Date | null;
  /** Deliveries in a row that have failed for a reason that is not the event's. */
  @Column('int') failures!: number;
  @Column('text', { nullable: true }) problem!: string | null;
}
