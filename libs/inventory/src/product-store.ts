import { Injectable } from '@nestjs/common';
import { Conflict, same, type Order } from '#model';
import { EraseOrder, namesCustomer, OrderStore, type Traces } from '#orders';
import { Database, type Sql, type Transaction } from '#platform';
import { mergeProduct, withoutCustomer, withoutOrder, type InstalledProduct } from './installed-product.js';
import { documentOf, KEY_PATHS } from './product-document.js';
import { fromOrder } from './product-news.js';

/** The products of `start` and all below them. UNION ends the walk even if a provider's data has a loop. */
const withParts = (start: string): string => `
  below (id) AS (${start} UNION SELECT part.id FROM product part JOIN below ON part.parent_id = below.id WHERE part.provider = $1)
  SELECT record FROM product WHERE provider = $1 AND id = ANY(ARRAY(SELECT id FROM below)) AND status <> 'terminated' ORDER BY id`;

const LINE = `
  WITH RECURSIVE above (id, parent_id) AS (
    SELECT id, parent_id FROM product WHERE provider = $1 AND id = $2
    UNION SELECT p.id, p.parent_id FROM product p JOIN above ON p.id = above.parent_id WHERE p.provider = $1
  ), ${withParts('SELECT id FROM above')}`;

const PARTS = `WITH RECURSIVE ${withParts('SELECT unnest($2::text[]) COLLATE "C"')}`;

const SAVE = `
  INSERT INTO product (id, provider, status, parent_id, start_date, keys, record, document)
  SELECT id, $1, document->>'status', document->>'parentId', (document->>'startDate')::timestamptz, keys, record, document
  FROM json_to_recordset($2::json) AS given (id text, keys text[], record json, document jsonb)
  ON CONFLICT (id, provider) DO UPDATE SET status = excluded.status, parent_id = excluded.parent_id, start_date = excluded.start_date,
    keys = excluded.keys, record = excluded.record, document = excluded.document`;

/** Every provider's installed products. It is fed in the same commit as the order or notification that tells of them. */
@Injectable()
export class ProductStore {
  constructor(
    private readonly database: Database,
    orders: OrderStore,
    eraser: EraseOrder,
  ) {
    orders.onChange(async (transaction, before, after) => {
      const [was, is] = [before, after].map(({ progress }) => progress.status.final?.state === 'completed');
      if (was && !is) await this.undo(transaction, after, await this.touchedBy(transaction, after.id));
      // Product ids may come in a notification that is later than the completion.
      if (!is || (was && same(before.progress.items, after.progress.items))) return;
      const news = fromOrder(after);
      const [earlier, ruling] = [before, after].map(({ progress }) => progress.status.final?.ruling);
      if (ruling && !same(ruling, earlier)) await this.checkUnowned(transaction, before, news);
      if (after.plan.orderType === 'terminate') news.push(...(await this.endedWith(transaction, after.provider, news)));
      // An id that was typed in may since have been corrected.
      if (was && ruling) {
        const dropped = fromOrder(before).filter(({ id }) => !news.some((product) => product.id === id));
        await this.undo(
          transaction,
          after,
          dropped.map(({ id }) => id),
        );
      }
      await this.learn(transaction, after.provider, news);
    });
    eraser.onErase((transaction, order, traces) => this.forgetPeople(transaction, order, traces));
  }

  /** Returns the products as they now are. */
  async learn(
    transaction: Transaction,
    provider: string,
    news: readonly InstalledProduct[],
  ): Promise<InstalledProduct[]> {
    if (news.length === 0) return [];
    const held = await this.lock(
      transaction,
      provider,
      news.map(({ id }) => id),
    );
    for (const product of news) held.set(product.id, mergeProduct(held.get(product.id), product));
    await this.save(transaction, provider, [...held.values()]);
    return [...held.values()];
  }

  /** Products with these ids, at any provider. */
  find(ids: readonly string[]): Promise<{ provider: string; record: InstalledProduct }[]> {
    return this.database.query('SELECT provider, record FROM product WHERE id = ANY($1)', [ids]);
  }

  /** The live products of the line that a product belongs to. */
  async line(provider: string, id: string): Promise<InstalledProduct[]> {
    return (await this.database.query<{ record: InstalledProduct }>(LINE, [provider, id])).map(({ record }) => record);
  }

  /** A termination may name only the root; its parts end with it. */
  private async endedWith(sql: Sql, provider: string, news: readonly InstalledProduct[]): Promise<InstalledProduct[]> {
    const ended = news.filter(({ status }) => status === 'terminated');
    const parts = await sql.query<{ record: InstalledProduct }>(PARTS, [provider, ended.map(({ id }) => id)]);
    const { terminationDate, orders, at } = ended[0] ?? {};
    return parts.map(({ record: { id } }) => ({ id, status: 'terminated', terminationDate, orders, at }));
  }

  /** A mistyped id must not hand another customer's line to this order. The provider's own ids are not in doubt. */
  private async checkUnowned(
    sql: Sql,
    { id, provider, progress }: Order,
    news: readonly InstalledProduct[],
  ): Promise<void> {
    const known = new Set(progress.items?.map(({ productId }) => productId?.value));
    const added = news.filter(({ orders }) => orders?.[0]?.orderItemAction === 'add').map((product) => product.id);
    const typed = added.filter((productId) => !known.has(productId));
    for (const product of (await this.lock(sql, provider, typed)).values()) {
      const owner = product.orders?.find(({ productOrderId }) => productOrderId !== id)?.productOrderId;
      if (!owner && (!product.parties || product.parties.orderId === id)) continue;
      const message = `Product ${product.id} is already in the inventory, from ${owner ? `order ${owner}` : 'an import'}.`;
      throw new Conflict('productIdTaken', message, '/products');
    }
  }

  /** Takes back what an order did to these products. */
  private async undo(transaction: Transaction, { id, provider }: Order, ids: readonly string[]): Promise<void> {
    const held = [...(await this.lock(transaction, provider, ids)).values()];
    const kept = held.flatMap((product) => withoutOrder(product, id) ?? []);
    const gone = held.filter((product) => !kept.some((other) => other.id === product.id)).map((product) => product.id);
    await transaction.query('DELETE FROM product WHERE provider = $1 AND id = ANY($2)', [provider, gone]);
    await this.save(transaction, provider, kept);
  }

  /** A live line that has its customer from another order keeps them until that one is deleted too. */
  private async forgetPeople(transaction: Transaction, { id, provider }: Order, traces: Traces): Promise<void> {
    const ids = [...traces.products, ...(await this.touchedBy(transaction, id))];
    const held = [...(await this.lock(transaction, provider, ids)).values()];
    const isKept = held.some(({ status, parties }) => status !== 'terminated' && (parties?.orderId ?? id) !== id);
    const forgotten = held.filter(({ status }) => !isKept || status === 'terminated');
    await this.save(
      transaction,
      provider,
      forgotten.map((product) => withoutCustomer(product, (json) => namesCustomer(json, traces))),
    );
  }

  private async touchedBy(sql: Sql, orderId: string): Promise<string[]> {
    const key = KEY_PATHS['productOrderItem.productOrderId'] + orderId;
    return (await sql.query<{ id: string }>('SELECT id FROM product WHERE keys && $1::text[]', [[key]])).map(
      ({ id }) => id,
    );
  }

  /** Locks by id, in one order, since some of the rows may not exist yet. */
  private async lock(sql: Sql, provider: string, ids: readonly string[]): Promise<Map<string, InstalledProduct>> {
    const sorted = [...new Set(ids)].sort();
    await sql.prepared(
      `SELECT pg_advisory_xact_lock(hashtextextended('product ' || $1 || id, 0)) FROM unnest($2::text[]) AS id`,
      [provider, sorted],
    );
    const rows = await sql.prepared<{ record: InstalledProduct }>(
      'SELECT record FROM product WHERE provider = $1 AND id = ANY($2)',
      [provider, sorted],
    );
    return new Map(rows.map(({ record }) => [record.id, record]));
  }

  private async save(sql: Sql, provider: string, products: readonly InstalledProduct[]): Promise<void> {
    await sql.prepared(SAVE, [
      provider,
      JSON.stringify(products.map((record) => ({ id: record.id, record, ...documentOf(provider, record) }))),
    ]);
  }
}
