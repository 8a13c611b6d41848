import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Order, OrderState, OrderView, Plan, StoredProgress } from '#model';

/**
 * An order. `plan` and `progress` are the source of truth. `document` is derived from them, and the indexed columns
 * from `document`.
 */
@Entity('product_order')
export class OrderEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text') provider!: string;
  @Column('text') origin!: Order['origin'];
  @Column('timestamptz', { name: 'order_date' }) orderDate!: Date;
  @Column('json') plan!: Plan;
  @Column('json') progress!: StoredProgress;
  /** The order as the CRM reads it, without the `href` and the computed attributes that `presented` adds. */
  @Column('jsonb') document!: OrderView;
  /** Counts the changes to `document`. It is the ETag. */
  @Column('int') revision!: number;

  @Column('text') state!: OrderState;
  @Column('text', { name: 'external_id', nullable: true }) externalId!: string | null;
  @Column('text', { name: 'provider_order_id', nullable: true }) providerOrderId!: string | null;
  @Column('timestamptz', { name: 'requested_completion_date', nullable: true }) requestedCompletionDate!: Date | null;
  @Column('timestamptz', { name: 'expected_completion_date', nullable: true }) expectedCompletionDate!: Date | null;
  @Column('timestamptz', { name: 'completion_date', nullable: true }) completionDate!: Date | null;
  /** The values that lists can be filtered by, each prefixed as `KEY_PATHS` says. */
  @Column('text', { array: true }) keys!: string[];

  @Column('text', { name: 'idempotency_key', nullable: true }) idempotencyKey!: string | null;
  /** A hash of the request body that created the order. */
  @Column('text', { nullable: true }) fingerprint!: string | null;
  /**
   * A unique copy of `fingerprint`. While it is set, an identical POST with no `Idempotency-Key` is treated as a
   * duplicate of this order.
   */
  @Column('text', { name: 'repeat_key', nullable: true }) repeatKey!: string | null;
}
