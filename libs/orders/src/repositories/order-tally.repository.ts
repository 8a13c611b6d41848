import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { OrderTallyEntity } from '../entities/order-tally.entity.js';

type StateCount = Pick<OrderTallyEntity, 'provider' | 'state'> & { orders: number };
type DayCount = Pick<OrderTallyEntity, 'day' | 'provider'> & { orders: number; completed: number; seconds: number };

@Injectable()
export class OrderTallyRepository {
  constructor(private readonly database: Database) {}

  countByState(): Promise<StateCount[]> {
    return this.database.query(
      'SELECT provider, state, sum(orders)::int AS orders FROM order_tally GROUP BY 1, 2 HAVING sum(orders) > 0 ORDER BY 1, 2',
    );
  }

  /** The last 90 days. `seconds` is the sum of the completed orders' times. */
  countByDay(): Promise<DayCount[]> {
    return this.database.query(
      `SELECT day::text, provider, sum(orders)::int AS orders, coalesce(sum(orders) FILTER (WHERE state = 'completed'), 0)::int AS completed,
         sum(seconds_to_complete) FILTER (WHERE state = 'completed') AS seconds
       FROM order_tally WHERE day > current_date - 90 GROUP BY 1, 2 HAVING sum(orders) > 0 ORDER BY 1, 2`,
    );
  }

  /** Replaces the differences of each day that has new ones by their sum. */
  async fold(): Promise<void> {
    await this.database.query(
      `WITH taken AS (
         DELETE FROM order_tally
         WHERE (SELECT pg_try_advisory_xact_lock(hashtext('fold tally'))) AND day IN (SELECT day FROM order_tally WHERE NOT folded)
         RETURNING *)
       INSERT INTO order_tally SELECT provider, state, day, sum(orders), sum(seconds_to_complete), true
       FROM taken GROUP BY 1, 2, 3 HAVING sum(orders) <> 0`,
    );
  }
}
