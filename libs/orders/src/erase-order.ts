import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { Conflict, isOpenTask, stateOf, viewOrder, type Order, type OrderView } from '#model';
import { Database, newId, type Transaction } from '#platform';
import { mentions, tracesOf, type Traces } from './erasure-traces.js';
import { noSuchOrder, OrderStore } from './store/order-store.js';

/** Runs in the erasing transaction, before anything is deleted. */
type EraseHook = (transaction: Transaction, order: Order, traces: Traces) => Promise<void>;

/** Deletes a finished order with everything that holds its personal data. Its ids stay, so that it cannot come back. */
@Injectable()
export class EraseOrder {
  private readonly hooks: EraseHook[] = [];

  constructor(
    private readonly store: OrderStore,
    private readonly database: Database,
    private readonly attention: AttentionDesk,
  ) {}

  onErase(hook: EraseHook): void {
    this.hooks.push(hook);
  }

  erase(id: string, actor: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const order = (await this.store.lock(transaction, id)) ?? noSuchOrder();
      const { status, tasks } = order.progress;
      if (!status.final || tasks.some(isOpenTask)) {
        const why = status.final ? 'has a task under way' : `is ${stateOf(order.progress)}`;
        throw new Conflict('notFinished', `Only a finished order can be deleted, and this one ${why}.`);
      }
      const traces = tracesOf(order);
      for (const hook of this.hooks) await hook(transaction, order, traces);
      await this.attention.eraseTexts(transaction, (text) => mentions(text, traces));
      // An order that was deleted earlier may have been linked to the same id by mistake.
      await transaction.query(
        'UPDATE erased_order SET provider_order_id = NULL WHERE provider_order_id = $1 AND provider = $2',
        [order.progress.providerOrderId, order.provider],
      );
      await transaction.query(
        `WITH gone AS (DELETE FROM product_order WHERE id = $1 RETURNING *),
           commands AS (DELETE FROM command WHERE order_id = $1),
           entries AS (DELETE FROM timeline_entry WHERE order_id = $1),
           items AS (DELETE FROM attention WHERE order_id = $1),
           events AS (DELETE FROM order_event WHERE order_id = $1)
         INSERT INTO erased_order (id, provider, provider_order_id, idempotency_key, erased_by)
         SELECT id, provider, provider_order_id, idempotency_key, $2 FROM gone`,
        [id, actor],
      );
      await transaction.query(
        `INSERT INTO order_event (order_id, id, type, provider, state, summary, actor, resource)
         VALUES ($1, $2, 'ProductOrderDeleteEvent', $3, $4, 'The order was deleted.', $5, $6)`,
        [id, newId(), order.provider, status.final.state, actor, JSON.stringify(remains(viewOrder(order)))],
      );
    });
  }
}

/** Enough for a subscriber to know which order it was, and for TMF622's schema. */
function remains(view: OrderView): OrderView {
  const { id, externalId, provider, providerOrder, orderType, origin, orderDate, state } = view;
  return {
    ...{ id, '@type': view['@type'], externalId, provider, providerOrder, orderType, origin, orderDate, state },
    ...{ requiredAction: [], milestone: [], alert: [], warning: [] },
    productOrderItem: view.productOrderItem.map((item) => ({ id: item.id, action: item.action, state: item.state })),
  };
}
