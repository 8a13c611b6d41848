import { Injectable } from '@nestjs/common';
import { Any, ArrayOverlap } from 'typeorm';
import { isFinal, ORDER_STATES, readProgress, type JsonObject, type Order, type OrderView } from '#model';
import { columnsOf, Database, LATEST_MOVE, type Queryable, type RowOf, type Transaction } from '#platform';
import { Providers } from '#providers';
import { fetchPage, idQuery, type Page } from '#query';
import { ErasedOrderEntity } from '../entities/erased-order.entity.js';
import { OrderEntity } from '../entities/order.entity.js';
import { PRESENTED_FROM } from '../reading/presented.js';
import { KEY_PATHS } from './order-columns.js';
import { ordersAlsoFoundBy } from './order-filters.sql.js';
import { insertOrders, type DuplicateKeys, type NewRow } from './order-insert.sql.js';
import { countFromTally, pageByGroup } from './order-list.sql.js';
import { saveOrders, type OrderWrite } from './order-save.sql.js';

export interface StoredOrder extends Order, Pick<OrderEntity, 'revision'> {
  /** The database has moved since the order was last saved, so it may have left even if it shows as queued. */
  needsRecovery?: boolean;
}

const COLUMNS = columnsOf(OrderEntity, 'id', 'provider', 'origin', 'orderDate', 'revision', 'plan', 'progress');
type Row = RowOf<typeof COLUMNS> & Pick<StoredOrder, 'needsRecovery'>;
const NEEDS_RECOVERY = `coalesce((SELECT move FROM command WHERE order_id = product_order.id) < ${LATEST_MOVE}, false)`;
const DOCUMENT = columnsOf(OrderEntity, 'document', 'revision');
const FIND = `SELECT ${COLUMNS}, ${NEEDS_RECOVERY} AS "needsRecovery" FROM product_order WHERE id = $1`;
const FIND_MANY = `
  SELECT ${COLUMNS} FROM unnest($1::text[]) WITH ORDINALITY AS wanted (wanted_id, place)
  JOIN product_order ON id = wanted_id COLLATE "C" ORDER BY place`;
const LOCK = `${FIND} FOR NO KEY UPDATE`;

/**
 * The size limit for an order to share a transaction with others, in compressed bytes of `plan` and `progress`. Only an
 * order of well over a hundred items exceeds it.
 */
const SMALL_BYTES = 16_000;
const LOCK_FREE = `
  SELECT found.* FROM json_array_elements_text($1) AS wanted, LATERAL (
    SELECT ${COLUMNS} FROM product_order
    WHERE id = wanted COLLATE "C" AND pg_column_size(plan) + pg_column_size(progress) < ${SMALL_BYTES} AND NOT ${NEEDS_RECOVERY}
    FOR NO KEY UPDATE SKIP LOCKED) found`;

const LATEST_DATE = `
  SELECT coalesce((SELECT max(order_date) FROM product_order WHERE order_date < $2),
    (SELECT min(order_date) FROM product_order WHERE order_date <= $1)) AS date`;

const MENTIONING = `
  SELECT DISTINCT id FROM unnest($1::tsquery[]) AS query,
    LATERAL (SELECT order_id AS id FROM order_search WHERE terms @@ query OFFSET 0) found ORDER BY id`;

const IN_DOUBT = `
  SELECT id FROM product_order WHERE state = ANY($1) AND document->'providerOrder'->>'submission' = 'unknown'
  UNION SELECT order_id FROM order_task WHERE document->'providerTask'->>'submission' = 'unknown'`;

// The revision jumps ahead, or an ETag that was given out in the lost time could match another version of the order.
const MARK_RECOVERED = `
  WITH marked AS (UPDATE command SET move = ${LATEST_MOVE} WHERE order_id = $1 AND move < ${LATEST_MOVE} RETURNING move)
  UPDATE product_order SET revision = revision + 10000 FROM marked WHERE id = $1 RETURNING move`;

const firstAnswer = (key: 'idempotency_key' | 'repeat_key'): string => `
  SELECT id, fingerprint, coalesce(
    (SELECT resource FROM order_event WHERE order_id = o.id AND type = 'ProductOrderCreateEvent' ORDER BY seq LIMIT 1),
    document::json) AS resource
  FROM product_order o WHERE ${key} = $1
  UNION ALL SELECT id, NULL, NULL FROM erased_order WHERE ${key} = $1`;

/** An order that came to nothing has given up its `repeat_key`. Once erased it has one again, so that its customer stays erased. */
const ERASE = `
  WITH gone AS (DELETE FROM product_order WHERE id = $1 RETURNING *),
    commands AS (DELETE FROM command WHERE order_id = $1),
    searchable AS (DELETE FROM order_search WHERE order_id = $1),
    entries AS (DELETE FROM timeline_entry WHERE order_id = $1),
    events AS (DELETE FROM order_event WHERE order_id = $1)
  INSERT INTO erased_order (id, provider, provider_order_id, idempotency_key, repeat_key, erased_by)
  SELECT id, provider, provider_order_id, idempotency_key,
    CASE WHEN external_id IS NULL THEN repeat_key ELSE fingerprint END, $2 FROM gone`;

/**
 * Reads and writes orders. One statement writes an order with its tasks, command, events and timeline entries. Only
 * `OrderStore` may call `insert` and `save`, because it adds everything else that must commit with a change.
 */
@Injectable()
export class OrderRepository {
  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
  ) {}

  /** Returns, for each row, whether it was stored. A row is skipped if another order holds one of its unique keys. */
  insert(db: Queryable, rows: readonly NewRow[]): Promise<boolean[]> {
    return insertOrders(db, rows);
  }

  /**
   * The orders must be locked, and belong to one provider. Returns the ids of the orders whose last job had crashed.
   */
  save(transaction: Transaction, writes: readonly OrderWrite[]): Promise<Set<string>> {
    return saveOrders(transaction, writes);
  }

  async find(db: Queryable, id: string): Promise<StoredOrder | undefined> {
    return (await db.prepared<Row>(FIND, [id])).map(toOrder)[0];
  }

  async lock(transaction: Transaction, id: string): Promise<StoredOrder | undefined> {
    return (await transaction.prepared<Row>(LOCK, [id])).map(toOrder)[0];
  }

  async lockFree(transaction: Transaction, ids: readonly string[]): Promise<Map<string, StoredOrder>> {
    const rows = await transaction.prepared<Row>(LOCK_FREE, [JSON.stringify([...new Set(ids)])]);
    return new Map(rows.map((row) => [row.id, toOrder(row)]));
  }

  /** Makes patches that add a dependency between orders take turns, so that two of them cannot close a circle together. */
  async lockDependencies(transaction: Transaction): Promise<void> {
    await transaction.query("SELECT pg_advisory_xact_lock(hashtextextended('order dependencies', 0))");
  }

  async findDocument(id: string): Promise<RowOf<typeof DOCUMENT> | undefined> {
    return (
      await this.database.prepared<RowOf<typeof DOCUMENT>>(`SELECT ${DOCUMENT} FROM product_order WHERE id = $1`, [id])
    )[0];
  }

  findFingerprint(id: string): Promise<Pick<OrderEntity, 'fingerprint' | 'document'> | null> {
    return this.database.manager.findOne(OrderEntity, {
      select: { id: true, fingerprint: true, document: true },
      where: { id },
    });
  }

  /** The date of the newest order from at least `marginMs` before this time. If there is none, that of the oldest before it. */
  async findLatestOrderDate(before: Date, marginMs: number): Promise<Date | undefined> {
    const [found] = await this.database.query<{ date: Date | null }>(LATEST_DATE, [
      before,
      new Date(before.getTime() - marginMs),
    ]);
    return found?.date ?? undefined;
  }

  /** The open orders whose outcome is unknown, and the orders that have such a task. */
  async findIdsInDoubt(): Promise<string[]> {
    const open = ORDER_STATES.filter((state) => !isFinal(state));
    return (await this.database.query<{ id: string }>(IN_DOUBT, [open])).map(({ id }) => id);
  }

  /** Marks a locked order as recovered, and returns the number of the move. Returns nothing if that was done already. */
  async markRecovered(transaction: Transaction, id: string): Promise<number | undefined> {
    return (await transaction.query<{ move: number }>(MARK_RECOVERED, [id]))[0]?.move;
  }

  /** Returns the orders in the same sequence as `ids`. */
  async findMany(ids: readonly string[], db: Queryable = this.database): Promise<StoredOrder[]> {
    return (await db.prepared<Row>(FIND_MANY, [ids])).map(toOrder);
  }

  /** The orders that have one of these as an id of any kind, such as a party's or a product's. Oldest first. */
  async findIdsMentioning(db: Queryable, ids: readonly string[]): Promise<string[]> {
    return (await db.query<{ id: string }>(MENTIONING, [ids.map(idQuery)])).map(({ id }) => id);
  }

  /** With `q`, it also has the orders that mention one of `alsoIds`. */
  page(query: JsonObject, present: (document: OrderView) => object, alsoIds: readonly string[] = []): Promise<Page> {
    return fetchPage(
      this.database,
      {
        resource: ordersAlsoFoundBy(alsoIds),
        accounts: this.providers.all,
        from: 'product_order',
        present,
        needs: PRESENTED_FROM,
        page: pageByGroup,
        count: countFromTally,
      },
      query,
    );
  }

  /**
   * Finds the order that holds the idempotency key or, if none is given, the repeat key. `resource` is what its POST
   * was answered with, taken from the create event. Once that event has expired, it is the order's current document.
   * For a deleted order it is null.
   */
  async findFirstAnswer({
    idempotencyKey,
    repeatKey,
  }: DuplicateKeys): Promise<(Pick<OrderEntity, 'id' | 'fingerprint'> & { resource: OrderView | null }) | undefined> {
    const statement = firstAnswer(idempotencyKey ? 'idempotency_key' : 'repeat_key');
    return (await this.database.query(statement, [idempotencyKey ?? repeatKey]))[0];
  }

  /** Orders, at any provider, that name one of these products or have one of these provider order ids. */
  async findRelated(
    { manager }: Queryable,
    productIds: readonly string[],
    providerOrderIds: readonly string[],
  ): Promise<Pick<Order, 'id' | 'provider' | 'progress'>[]> {
    const keys = ArrayOverlap(productIds.map((id) => KEY_PATHS['productOrderItem.product.id'] + id));
    const rows = await manager.find(OrderEntity, {
      select: { id: true, provider: true, progress: true },
      where: [{ keys }, { providerOrderId: Any(providerOrderIds) }],
    });
    return rows.map(({ id, provider, progress }) => ({ id, provider, progress: readProgress(progress) }));
  }

  /** Deletes an order and all that this library stores about it. Its ids are kept in `erased_order`. */
  async erase(
    transaction: Transaction,
    { id, provider, progress: { providerOrderId } }: Order,
    actor: string,
  ): Promise<void> {
    // An order that was deleted earlier may hold the same provider id, through a wrong link. The id is unique, so free
    // it.
    if (providerOrderId !== undefined)
      await transaction.manager.update(ErasedOrderEntity, { provider, providerOrderId }, { providerOrderId: null });
    await transaction.query(ERASE, [id, actor]);
  }
}

function toOrder(row: Row): StoredOrder {
  return { ...row, orderDate: row.orderDate.toISOString(), progress: readProgress(row.progress) };
}
