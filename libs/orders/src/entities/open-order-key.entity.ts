import { Entity, PrimaryColumn } from 'typeorm';

/** One of `openKeysOf` an order, for as long as that is open. */
@Entity('open_order_key')
export class OpenOrderKeyEntity {
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
  @PrimaryColumn('text') key!: string;
}
