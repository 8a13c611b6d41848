import { Injectable } from '@nestjs/common';
import type { Concern, Order, Report } from '#model';
import { Database, type Sql } from '#platform';

/** Finds orders by what a provider knows them by. */
@Injectable()
export class OrderFinder {
  constructor(private readonly database: Database) {}

  /** By the provider's id for the order; failing that by our reference, or by a task. */
  async match(
    sql: Sql,
    provider: string,
    { providerOrderId, reference, task }: Report,
  ): Promise<{ id: string; erased: boolean } | undefined> {
    const [found] = await sql.prepared<{ id: string; erased: boolean }>(
      `SELECT id, false AS erased FROM product_order WHERE provider_order_id = $2 AND provider = $1
       UNION ALL SELECT id, false FROM product_order WHERE id = $3 AND provider = $1
       UNION ALL SELECT order_id, false FROM order_task WHERE id = $4 AND provider = $1
       UNION ALL SELECT order_id, false FROM order_task WHERE provider_task_id = $5 AND provider = $1 AND type = $6 AND $2 IS NULL
       UNION ALL SELECT id, true FROM erased_order WHERE provider = $1 AND (provider_order_id = $2 OR id = $3)
       LIMIT 1`,
      [provider, providerOrderId, reference, task?.reference, task?.providerTaskId, task?.type],
    );
    return found;
  }

  /** The order that has one of these as our id or the provider's. Ours is surer, and a live order loses nothing by a mistake. */
  async mentioned(sql: Sql, provider: string, ids: string[]): Promise<{ id: string; erased: boolean } | undefined> {
    const among = (table: string): string =>
      `FROM ${table} WHERE provider = $1 AND (id = ANY($2) OR provider_order_id = ANY($2))`;
    const [found] = await sql.query<{ id: string; erased: boolean }>(
      `SELECT * FROM (SELECT id, false AS erased ${among('product_order')} UNION ALL SELECT id, true ${among('erased_order')}) AS found
       ORDER BY id = ANY($2) DESC, erased LIMIT 1`,
      [provider, ids],
    );
    return found;
  }

  /** The concern for an order whose provider id names, by this report, another order of ours. */
  async wrongLink(
    sql: Sql,
    { id, provider }: Order,
    { providerOrderId, reference }: Report,
  ): Promise<Concern | undefined> {
    if (providerOrderId === undefined || reference === undefined || reference === id) return undefined;
    const owner = await this.match(sql, provider, { reference });
    if (!owner || owner.erased) return undefined;
    const message =
      `This order is linked to ${providerOrderId}, but the provider says that ${providerOrderId} is our order ${owner.id}, so ` +
      'what it reports is not applied. Ask it for this order’s own id, and resolve the order with "link".';
    return { kind: 'wrongLink', subject: owner.id, message };
  }

  /** The id of an order, or of a task of this type, that the provider is known to hold; preferably one from before `settled`. */
  async known(provider: string, type: 'order' | 'cancel' | 'change', settled: Date): Promise<string | undefined> {
    const recent =
      type === 'order'
        ? `SELECT id, order_date AS at FROM product_order WHERE provider = $1 AND origin = 'crm' AND provider_order_id IS NOT NULL`
        : `SELECT id, request_date AS at FROM order_task WHERE provider = $1 AND type = '${type}' AND provider_task_id IS NOT NULL`;
    const [found] = await this.database.query<{ id: string }>(
      `SELECT id FROM (${recent} ORDER BY id DESC LIMIT 1000) recent ORDER BY at < $2 DESC, CASE WHEN at < $2 THEN id END DESC, id LIMIT 1`,
      [provider, settled],
    );
    return found?.id;
  }
}
