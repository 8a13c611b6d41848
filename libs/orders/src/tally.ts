import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Statistics } from './dto/desk.js';

/** Counts of orders. Triggers append a difference to `order_tally` for each change, so a sum is always exact. */
@Injectable()
export class Tally {
  constructor(private readonly database: Database) {}

  async statistics(): Promise<Statistics> {
    const byState = await this.database.query<Statistics['byState'][number]>(
      'SELECT provider, state, sum(orders)::int AS orders FROM order_tally GROUP BY 1, 2 HAVING sum(orders) > 0 ORDER BY 1, 2',
    );
    const byDay = await this.database.query<{
      day: string;
      provider: string;
      orders: number;
      completed: number;
      seconds: number;
    }>(
      `SELECT day::text, provider, sum(orders)::int AS orders, coalesce(sum(orders) FILTER (WHERE state = 'completed'), 0)::int AS completed,
         sum(seconds_to_complete) FILTER (WHERE state = 'completed') AS seconds
       FROM order_tally WHERE day > current_date - 90 GROUP BY 1, 2 HAVING sum(orders) > 0 ORDER BY 1, 2`,
    );
    return {
      byState,
      byDay: byDay.map(({ seconds, ...day }) => ({
        ...day,
        meanSecondsToComplete: day.completed > 0 ? seconds / day.completed : undefined,
      })),
    };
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
