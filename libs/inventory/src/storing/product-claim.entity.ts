import { Entity, PrimaryColumn } from 'typeorm';

/**
 * Records that an open order acts on a product, or on a part below it. A product can have several claims, as when the
 * provider opens an order of its own while ours is open.
 */
@Entity('product_claim')
export class ProductClaimEntity {
  @PrimaryColumn('text') provider!: string;
  @PrimaryColumn('text', { name: 'product_id' }) productId!: string;
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
}
