import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The one open order on an installed product. */
@Entity('product_claim')
export class ProductClaimEntity {
  @PrimaryColumn('text') provider!: string;
  @PrimaryColumn('text', { name: 'product_id' }) productId!: string;
  @Column('text', { name: 'order_id' }) orderId!: string;
}
