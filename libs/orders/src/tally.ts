import { Injectable } from '@nestjs/common';
import type { JsonObject } from '#model';
import { Database } from '#platform';
import type { Filtering, Statement } from '#query';
import type { Statistics } from './dto/desk.js';

const TALLIED = /^(fields|sort|limit|offset|(state|provider|orderDate)(\.(eq|ne|gte?|lte?))?)$/;

/** Whether a list's query filters by nothing but what the tally knows. */
export function isTallied(query: JsonObject): boolean {
  return Object.keys(query).every((name) => TALLIED.test(name));
}

/**
 * A UTC day that none of the filter's time bounds splits matches whole or not at all, so the tally has its count. Only
 * the orders of the other days are counted one by one.
 */
export function countFromTally({ where, parameters }: Filtering): Statement {
  const edges = new Set(
    parameters
      .map(String)
      .filter(splitsADay)
      .map((bound) => bound.slice(0, 10)),
  );
  const days = `$${parameters.length + 1}::date[]`;
  return [
    `SELECT sum(orders) AS total FROM (
       SELECT provider, state, day::timestamp AT TIME ZONE 'UTC' AS order_date, orders FROM order_tally WHERE day <> ALL(${days})
       UNION ALL
       SELECT provider, state, order_date, 1 FROM unnest(${days}) AS day, LATERAL (
         SELECT provider, state, order_date FROM product_order
         WHERE order_date >= day::timestamp AT TIME ZONE 'UTC' AND order_date < (day + 1)::timestamp AT TIME ZONE 'UTC' OFFSET 0) AS edge
     ) AS counted WHERE ${where}`,
    [...parameters, [...edges]],
  ];
}

function splitsADay(value: string): boolean {
  const time = new Date(value);
  return (
    time.getTime() > 0 &&
    time.getUTCFullYear() < 10_000 &&
    time.toISOString() === value &&
    !value.endsWith('T00:00:00.000Z')
  );
}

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
