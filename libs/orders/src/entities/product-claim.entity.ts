import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Records which open order holds an installed product. The primary key allows only one at a time. */
@Entity('product_claim')
export class ProductClaimEntity {
  @PrimaryColumn('text') provider!: string;
  @PrimaryColumn('text', { name: 'product_id' }) productId!: string;
  @Column('text', { name: 'order_id' }) orderId!: string;
}
