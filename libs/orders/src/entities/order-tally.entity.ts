import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { OrderState } from '#model';

/**
 * Counts of orders. Triggers on `product_order` append a delta row for each change, so the sum of the rows is always
 * exact. The table has no primary key. TypeORM demands one, so the columns that the sums are grouped by stand in.
 */
@Entity('order_tally')
export class OrderTallyEntity {
  @PrimaryColumn('text') provider!: string;
  @PrimaryColumn('text') state!: OrderState;
  /** The UTC day on which the orders were placed. */
  @PrimaryColumn('date') day!: string;
  @Column('bigint') orders!: string;
  @Column('double precision', { name: 'seconds_to_complete' }) secondsToComplete!: number;
  /** True if `OrderTallyRepository.fold` wrote this row as the sum of earlier rows. */
  @Column('boolean') folded!: boolean;
}
