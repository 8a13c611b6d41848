import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Order, OrderState, OrderView, Plan, StoredProgress } from '#model';

/** An order. `plan` and `progress` are the truth; `document` is derived from them, and the indexed columns from that. */
@Entity('product_order')
export class OrderEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text') provider!: string;
  @Column('text') origin!: Order['origin'];
  @Column('timestamptz', { name: 'order_date' }) orderDate!: Date;
  @Column('json') plan!: Plan;
  @Column('json') progress!: StoredProgress;
  /** As the CRM reads it, without its links. */
  @Column('jsonb') document!: OrderView;
  /** Counts the changes to `document`. It is the ETag. */
  @Column('int') revision!: number;

  @Column('text') state!: OrderState;
  @Column('text', { name: 'external_id', nullable: true }) externalId!: string | null;
  @Column('text', { name: 'provider_order_id', nullable: true }) providerOrderId!: string | null;
  @Column('timestamptz', { name: 'requested_completion_date', nullable: true }) requestedCompletionDate!: Date | null;
  @Column('timestamptz', { name: 'expected_completion_date', nullable: true }) expectedCompletionDate!: Date | null;
  @Column('timestamptz', { name: 'completion_date', nullable: true }) completionDate!: Date | null;
  /** Filter values, each behind its prefix in `KEY_PATHS`. */
  @Column('text', { array: true }) keys!: string[];

  @Column('text', { name: 'idempotency_key', nullable: true }) idempotencyKey!: string | null;
  /** Of the body that created it. */
  @Column('text', { nullable: true }) fingerprint!: string | null;
  /** The fingerprint again, for as long as an identical order with no key counts as a repeat. */
  @Column('text', { name: 'repeat_key', nullable: true }) repeatKey!: string | null;
}
