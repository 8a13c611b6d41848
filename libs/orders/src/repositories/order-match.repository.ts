import { Injectable } from '@nestjs/common';
import { storableJson } from '#input';
import type { Report } from '#model';
import { Database, type Queryable } from '#platform';
import type { OrderEntity } from '../entities/order.entity.js';

interface Match {
  id: OrderEntity['id'];
  erased: boolean;
}

// `provider || ''` stops the planner from using an index on the `provider` column, which it prefers while its
// statistics say that the table is empty. That plan reads all of the provider's orders. The lookups must use the unique
// index on `provider_order_id` and the primary key.
const MATCH = `
  SELECT index, found.* FROM json_to_recordset($2::json)
    AS named (index int, their_id text, our_id text, our_task_id text, their_task_id text, task_type text), LATERAL (
    SELECT id, false AS erased FROM product_order WHERE provider_order_id = their_id AND provider || '' = $1
    UNION ALL SELECT id, false FROM product_order WHERE id = our_id AND provider || '' = $1
    UNION ALL SELECT order_id, false FROM order_task WHERE id = our_task_id AND provider = $1
    UNION ALL SELECT order_id, false FROM order_task
      WHERE provider_task_id = their_task_id AND provider = $1 AND type = task_type AND their_id IS NULL
    UNION ALL SELECT id, true FROM erased_order WHERE provider = $1 AND (provider_order_id = their_id OR id = our_id)
    LIMIT 1) found`;

/** Finds orders, including deleted ones, by the ids that a provider uses for them. */
@Injectable()
export class OrderMatchRepository {
  constructor(private readonly database: Database) {}

  /**
   * Finds a report's order by the provider's order id; failing that by our order id (`reference`), or by a task's id.
   */
  async match(db: Queryable, provider: string, report: Report): Promise<Match | undefined> {
    return (await this.matchAll(db, provider, [report]))[0];
  }

  /** As `match`, for many reports in one query. The results are in the order of `reports`. */
  async matchAll(db: Queryable, provider: string, reports: readonly Report[]): Promise<(Match | undefined)[]> {
    const named = reports.map(({ providerOrderId, reference, task }, index) => ({
      index,
      their_id: providerOrderId,
      our_id: reference,
      our_task_id: task?.reference,
      their_task_id: task?.providerTaskId,
      task_type: task?.type,
    }));
    const found = await db.prepared<Match & { index: number }>(MATCH, [provider, storableJson(named)]);
    const byIndex = new Map(found.map(({ index, id, erased }) => [index, { id, erased }]));
    return reports.map((_, index) => byIndex.get(index));
  }

  /**
   * Finds the order whose id, ours or the provider's, is among `ids`: the id-like strings in an unreadable
   * notification.
   *
   * If several orders match, a match on our id wins, because it is less likely to be a coincidence. After that, an
   * existing order wins over a deleted one. A notification that is wrongly matched to a deleted order is erased,
   * whereas a wrong match to an existing order loses nothing.
   */
  async mentioned(db: Queryable, provider: string, ids: string[]): Promise<Match | undefined> {
    const among = (table: string): string =>
      `FROM ${table} WHERE provider = $1 AND (id = ANY($2) OR provider_order_id = ANY($2))`;
    const [found] = await db.query<Match>(
      `SELECT * FROM (SELECT id, false AS erased ${among('product_order')} UNION ALL SELECT id, true ${among('erased_order')}) AS found
       ORDER BY id = ANY($2) DESC, erased LIMIT 1`,
      [provider, ids],
    );
    return found;
  }

  /**
   * Our id for an order, or for a task of this type, that the provider is known to have. A look-up tests the provider's
   * search filter with it. One placed before `settled` is preferred, because the provider may not list a newer one yet.
   */
  async findKnownId(provider: string, type: 'order' | 'cancel' | 'change', settled: Date): Promise<string | undefined> {
    // The CASE hides the `IS NULL` test from the planner. It would expect few rows to pass that test, and so parse the
    // `plan` JSON of all the provider's orders and sort the matches, instead of stopping at the first match in id
    // order.
    const known =
      type === 'order'
        ? `SELECT id, order_date AS at FROM product_order WHERE provider = $1 AND origin = 'crm' AND provider_order_id IS NOT NULL
           AND CASE WHEN plan->'adopted' IS NULL THEN true END`
        : `SELECT id, request_date AS at FROM order_task WHERE provider = $1 AND type = '${type}' AND provider_task_id IS NOT NULL`;
    const [found] = await this.database.query<{ id: string | null }>(
      `SELECT coalesce((SELECT id FROM (${known}) known WHERE at < $2 ORDER BY id DESC LIMIT 1),
         (SELECT id FROM (${known}) known ORDER BY id LIMIT 1)) AS id`,
      [provider, settled],
    );
    return found?.id ?? undefined;
  }
}
