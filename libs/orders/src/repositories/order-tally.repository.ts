import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Lateness, Rejections } from '../reading/statistics.dto.js';
import { DUE_DATE } from './order-filters.sql.js';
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

  /** Counts for each of the last 90 days. `seconds` is the completed orders' total time from placing to completion. */
  countByDay(): Promise<DayCount[]> {
    return this.database.query(
      `SELECT day::text, provider, sum(orders)::int AS orders, coalesce(sum(orders) FILTER (WHERE state = 'completed'), 0)::int AS completed,
         sum(seconds_to_complete) FILTER (WHERE state = 'completed') AS seconds
       FROM order_tally WHERE day > current_date - 90 GROUP BY 1, 2 HAVING sum(orders) > 0 ORDER BY 1, 2`,
    );
  }

  /** The fifty most frequent reasons for rejection, among the orders that the CRM placed in the last 90 days. */
  async countRejections(): Promise<Rejections[]> {
    const rows = await this.database.query<{ row: Rejections }>(
      `SELECT json_strip_nulls(json_build_object('provider', provider, 'code', code, 'text', min(text), 'orders', count(*))) AS row
       FROM product_order, jsonb_to_record(coalesce(document->'stateReason'->0, '{}')) AS reason (code text, text text)
       WHERE state = 'rejected' AND origin = 'crm' AND order_date > current_date - 90
       GROUP BY provider, code, CASE WHEN code IS NULL THEN text END ORDER BY count(*) DESC, provider, code LIMIT 50`,
    );
    return rows.map(({ row }) => row);
  }

  /** An order that is held is not late, since it could not have left. */
  countLate(): Promise<Lateness[]> {
    return this.database.query(
      `SELECT provider, least(extract(day FROM now() - ${DUE_DATE}), 90)::int AS days, count(*)::int AS orders
       FROM product_order WHERE ${DUE_DATE} <= now() - interval '1 day'
         AND NOT EXISTS (SELECT FROM command WHERE order_id = id AND kind = 'release')
       GROUP BY 1, 2 ORDER BY 2, 1`,
    );
  }

  /** Compacts the tally. For each day that has new delta rows, replaces its rows by one sum per provider and state. */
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
