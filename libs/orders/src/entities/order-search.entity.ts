import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What a search finds an order by. It changes far less often than the order, so it has a row of its own. */
@Entity('order_search')
export class OrderSearchEntity {
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
  @Column('tsvector') terms!: string;
}
