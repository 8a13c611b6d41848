import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { OrderState } from '#model';

/**
 * Counts of orders. Triggers on `product_order` append a difference for each change, so a sum is always exact. The
 * table has no key. TypeORM demands one, so the columns that the sums are grouped by stand in for it.
 */
@Entity('order_tally')
export class OrderTallyEntity {
  @PrimaryColumn('text') provider!: string;
  @PrimaryColumn('text') state!: OrderState;
  /** The UTC day on which the orders were placed. */
  @PrimaryColumn('date') day!: string;
  @Column('bigint') orders!: string;
  @Column('double precision', { name: 'seconds_to_complete' }) secondsToComplete!: number;
  /** It is the sum of earlier rows. */
  @Column('boolean') folded!: boolean;
}
