import { Entity, PrimaryColumn } from 'typeorm';

/**
 * An order's `externalId`, or the address of its new line, as `openKeysOf` gives them. It is kept while the order is
 * open, so that a similar order gets a warning.
 */
@Entity('open_order_key')
export class OpenOrderKeyEntity {
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
  @PrimaryColumn('text') key!: string;
}
