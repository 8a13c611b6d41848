import { Column, Entity, PrimaryColumn } from 'typeorm';
import { ORDER_ATTENTION_KINDS, type Params } from '#model';

export const ATTENTION_KINDS = [
  ...ORDER_ATTENTION_KINDS,
  'processingFailed',
  'providerUnavailable',
  'providerMisconfigured',
  'providerRemoved',
  'providerClock',
  'providerDiffers',
  'hubRegistration',
  'workStuck',
  'databaseRestored',
  'notificationUnreadable',
  'notificationUnmatched',
  'subscriberFailing',
  'lineInDoubt',
] as const;
export type AttentionKind = (typeof ATTENTION_KINDS)[number];

@Entity('attention')
export class AttentionEntity {
  @PrimaryColumn('text') id!: string;
  /** Identifies the cause. A cause has only one open item, however often it is seen. */
  @Column('text') key!: string;
  @Column('text') kind!: AttentionKind;
  /** Null, like `params`, if release 0.3.0 or earlier raised the item, or if its message has been erased. */
  @Column('text', { nullable: true }) code!: string | null;
  @Column('jsonb', { nullable: true }) params!: Params | null;
  @Column('text') message!: string;
  /** A hash of what is wrong. A dismissal hides the item only for as long as this stays the same. */
  @Column('text', { nullable: true }) fault!: string | null;
  /** For an item that stands for a group of notifications: how many are still in it. */
  @Column('int', { nullable: true }) members!: number | null;
  @Column('text', { nullable: true }) provider!: string | null;
  @Column('text', { name: 'order_id', nullable: true }) orderId!: string | null;
  @Column('text', { name: 'task_id', nullable: true }) taskId!: string | null;
  @Column('text', { name: 'notification_id', nullable: true }) notificationId!: string | null;
  @Column('text', { name: 'subscription_id', nullable: true }) subscriptionId!: string | null;
  @Column('timestamptz', { name: 'opened_at' }) openedAt!: Date;
  /** When the cause went away. */
  @Column('timestamptz', { name: 'closed_at', nullable: true }) closedAt!: Date | null;
  /** A dismissed item is hidden but not closed, so that the same fault does not raise it again. */
  @Column('timestamptz', { name: 'dismissed_at', nullable: true }) dismissedAt!: Date | null;
  @Column('text', { name: 'dismissed_by', nullable: true }) dismissedBy!: string | null;
  @Column('text', { nullable: true }) note!: string | null;
}
