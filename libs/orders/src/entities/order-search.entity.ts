import { Column, Entity, PrimaryColumn } from 'typeorm';

/** An order's search terms. They change far less often than the order, so they have a table of their own. */
@Entity('order_search')
export class OrderSearchEntity {
  @PrimaryColumn('text', { name: 'order_id' }) orderId!: string;
  @Column('tsvector') terms!: string;
}
