import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Params } from '#model';

/**
 * `ignored` means that the notification is about a deleted order, a discarded duplicate of an order at the provider, or
 * a product that is not ours.
 */
export const NOTIFICATION_STATUSES = ['received', 'applied', 'unmatched', 'unreadable', 'ignored'] as const;

@Entity('notification')
export class NotificationEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text') provider!: string;
  /** The provider's id and a hash of the body. Its unique index is what drops a duplicate. It becomes the row's id if the same bytes may be another event. */
  @Column('text') hash!: string;
  /** The last segment of `/listener/{event}`, if the provider used one. */
  @Column('text', { nullable: true }) listener!: string | null;
  @Column('text', { nullable: true }) trace!: string | null;
  @Column('timestamptz', { name: 'received_at' }) receivedAt!: Date;
  @Column('text', { name: 'content_type', nullable: true }) contentType!: string | null;
  /** The raw request body. Set to null after the retention period. */
  @Column('bytea', { nullable: true }) body!: Buffer | null;
  @Column('text') status!: (typeof NOTIFICATION_STATUSES)[number];
  @Column('text', { name: 'order_id', nullable: true }) orderId!: string | null;
  @Column('text', { name: 'event_id', nullable: true }) eventId!: string | null;
  @Column('text', { name: 'event_type', nullable: true }) eventType!: string | null;
  @Column('text', { nullable: true }) problem!: string | null;
  /** Null, like `problemParams`, if the notification was last processed by release 0.3.0 or earlier. */
  @Column('text', { name: 'problem_code', nullable: true }) problemCode!: string | null;
  @Column('jsonb', { name: 'problem_params', nullable: true }) problemParams!: Params | null;
  @Column('text', { name: 'attention_id', nullable: true }) attentionId!: string | null;
  /** Keys made from the ids that the notification names, by which it is found again. See `awaited-keys.ts`. */
  @Column('text', { array: true, nullable: true }) awaits!: string[] | null;
  /** The words of a body that is tied to no order or product, by which it is found when a customer is erased. */
  @Column('text', { array: true, nullable: true }) terms!: string[] | null;
  /** How often it has been processed. */
  @Column('int') tries!: number;
  /** When the notification is next to be processed. Null if no processing is pending. */
  @Column('timestamptz', { name: 'due_at', nullable: true }) dueAt!: Date | null;
}
