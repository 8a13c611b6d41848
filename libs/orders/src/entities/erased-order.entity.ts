import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The ids of a deleted order, so that neither a notification nor a repeated request can bring it back. */
@Entity('erased_order')
export class ErasedOrderEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text') provider!: string;
  @Column('text', { name: 'provider_order_id', nullable: true }) providerOrderId!: string | null;
  @Column('text', { name: 'idempotency_key', nullable: true }) idempotencyKey!: string | null;
  /** A hash of the request, from which nothing of it can be read. */
  @Column('text', { name: 'repeat_key', nullable: true }) repeatKey!: string | null;
  @Column('text', { name: 'erased_by' }) erasedBy!: string;
  @Column('timestamptz', { name: 'erased_at' }) erasedAt!: Date;
}
