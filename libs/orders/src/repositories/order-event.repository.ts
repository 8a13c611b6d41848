import { Injectable } from '@nestjs/common';
import type { OrderView } from '#model';
import { columnsOf, Database, newId, type Columns, type RowOf, type Transaction } from '#platform';
import { OrderEventEntity } from '../entities/order-event.entity.js';

type EventKey = Pick<OrderEventEntity, 'orderId' | 'seq'>;

/**
 * A subquery with which the hub's repository selects events inside its own statements. A replay or an expiry can cover
 * millions of events, too many to pass between repositories. No other table is exposed to another library.
 */
export const EVENT_INDEX = '(SELECT order_id AS subject, seq, at, type, provider, state FROM order_event)';

const WITH_KEYS = 'FROM order_event WHERE (order_id, seq) IN (SELECT * FROM unnest($1::text[], $2::bigint[]))';

const MOVE_TO_TIMELINE = `
  WITH events AS (DELETE ${WITH_KEYS} RETURNING *)
  INSERT INTO timeline_entry (order_id, at, kind, summary, actor, task_id, detail)
  SELECT order_id, at, 'event', summary, actor, CASE WHEN type NOT LIKE 'ProductOrder%' THEN resource->>'id' END,
    json_strip_nulls(json_build_object('eventId', id, 'eventType', type, 'state', state, 'fieldPath', field_path))
  FROM events WHERE type <> 'ProductOrderDeleteEvent' ORDER BY seq`;

const HEAD = columnsOf(OrderEventEntity, 'seq', 'id', 'type', 'at');
const WHOLE = columnsOf(OrderEventEntity, 'seq', 'id', 'type', 'at', 'orderId', 'summary', 'fieldPath', 'resource');
export type StoredEvent = RowOf<typeof WHOLE>;

/** The attributes of an order that are small, and whose changes a person wants to read. */
const FACTS = [
  ...['stateReason', 'providerOrder', 'providerDetails', 'requiredAction', 'milestone', 'alert', 'note', 'externalId'],
  ...['expectedCompletionDate', 'requestedCompletionDate', 'providerDocument'],
];

export interface EventFacts {
  seq: string;
  facts: Partial<OrderView> & { items: number };
}

/**
 * One change makes up to three events, each holding the order as it was afterwards. So the query also reads the three
 * events before the first one wanted: one of them holds the order as it was before that change.
 */
const FIND_FACTS = `
  WITH wanted AS (SELECT min(seq) AS first, max(seq) AS last FROM unnest($2::bigint[]) AS seq),
    own AS NOT MATERIALIZED (SELECT seq, resource FROM order_event WHERE order_id = $1 AND type LIKE 'ProductOrder%')
  SELECT seq, jsonb_strip_nulls(to_jsonb(facts)) || jsonb_build_object('items', json_array_length(resource->'productOrderItem')) AS facts FROM (
    (SELECT own.* FROM own, wanted WHERE seq < first ORDER BY seq DESC LIMIT 3)
    UNION ALL SELECT own.* FROM own, wanted WHERE seq BETWEEN first AND last
  ) event, json_to_record(resource) AS facts (${FACTS.map((name) => `"${name}" json`).join(', ')}) ORDER BY event.seq`;

const FIND_PLACERS = `
  SELECT order_id AS id, actor FROM order_event WHERE order_id = ANY($1) AND type = 'ProductOrderCreateEvent' AND actor IS NOT NULL`;

/** Reads and expires events. `OrderRepository` writes them, together with the change that they describe. */
@Injectable()
export class OrderEventRepository {
  constructor(private readonly database: Database) {}

  /** Returns the events by their `seq`. */
  findMany(keys: readonly EventKey[]): Promise<Map<string, StoredEvent>> {
    return this.select(WHOLE, keys);
  }

  /** As `findMany`, without the orders or tasks that the events carry. */
  findHeads(keys: readonly EventKey[]): Promise<Map<string, RowOf<typeof HEAD>>> {
    return this.select(HEAD, keys);
  }

  /**
   * The `FACTS` attributes from the order's events (not its tasks'), from the lowest of `seqs` to the highest, and from
   * the three events before those. Oldest first.
   */
  findFacts(orderId: string, seqs: readonly string[]): Promise<EventFacts[]> {
    return this.database.query(FIND_FACTS, [orderId, seqs]);
  }

  /** Who placed each of these orders, by its id, as long as its create event is kept. */
  async findPlacers(orderIds: readonly string[]): Promise<Map<string, string>> {
    const rows = await this.database.query<{ id: string; actor: string }>(FIND_PLACERS, [orderIds]);
    return new Map(rows.map(({ id, actor }) => [id, actor]));
  }

  /** The keys of the order's events whose JSON `matches`. */
  async findMatching(
    transaction: Transaction,
    orderId: string,
    matches: (json: string) => boolean,
  ): Promise<EventKey[]> {
    const rows = await transaction.query<{ seq: string; json: string }>(
      'SELECT seq, resource::text AS json FROM order_event WHERE order_id = $1',
      [orderId],
    );
    return rows.filter(({ json }) => matches(json)).map(({ seq }) => ({ orderId, seq }));
  }

  /** Writes the delete event. It is the only event that `OrderRepository` does not write, since its order is gone. */
  async insertDeletion(transaction: Transaction, remains: OrderView, actor: string): Promise<void> {
    await transaction.query(
      `INSERT INTO order_event (order_id, id, type, provider, state, summary, actor, resource)
       VALUES ($1, $2, 'ProductOrderDeleteEvent', $3, $4, 'The order was deleted.', $5, $6)`,
      [remains.id, newId(), remains.provider, remains.state, actor, JSON.stringify(remains)],
    );
  }

  /** Deletes events, and copies their summaries to `timeline_entry`, so that each order's history stays complete. */
  async moveToTimeline(transaction: Transaction, keys: readonly EventKey[]): Promise<void> {
    await transaction.query(MOVE_TO_TIMELINE, asArrays(keys));
  }

  private async select<Row extends { seq: string }>(
    columns: Columns<Row>,
    keys: readonly EventKey[],
  ): Promise<Map<string, Row>> {
    const rows =
      keys.length > 0 ? await this.database.query<Row>(`SELECT ${columns} ${WITH_KEYS}`, asArrays(keys)) : [];
    return new Map(rows.map((row) => [row.seq, row]));
  }
}

function asArrays(keys: readonly EventKey[]): string[][] {
  return [keys.map(({ orderId }) => orderId), keys.map(({ seq }) => seq)];
}
