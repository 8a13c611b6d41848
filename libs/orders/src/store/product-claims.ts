import { Injectable } from '@nestjs/common';
import { Conflict, openQuestions, sentContent, type Order } from '#model';
import type { Transaction } from '#platform';
import { locateItems } from '../plan/items.js';
import { OrderStore } from './order-store.js';
import { KEY_PATHS } from './rows.js';

/** The installed products that an order acts on. */
export function productsOf({ plan }: Order): string[] {
  const named = sentContent(plan).productOrderItem.flatMap(({ product }) => product?.id ?? []);
  return [...new Set([...named, ...(plan.lines ?? []).flatMap(({ rootId }) => rootId ?? [])])].sort();
}

/** One open order for each installed product. A row for each makes that hold under concurrent requests too. */
@Injectable()
export class ProductClaims {
  constructor(private readonly store: OrderStore) {
    store.onChange(async (transaction, before, after) => {
      const { final } = after.progress.status;
      if (final && !before.progress.status.final) await this.release(transaction, after, final.state === 'completed');
    });
  }

  async claim(transaction: Transaction, order: Order): Promise<void> {
    const products = productsOf(order);
    await transaction.query('DELETE FROM product_claim WHERE order_id = $1', [order.id]);
    // The idle update makes a claim that is already there come back with its holder.
    const claims = await transaction.query<{ product_id: string; order_id: string }>(
      `INSERT INTO product_claim SELECT $1, unnest($2::text[]), $3
       ON CONFLICT (provider, product_id) DO UPDATE SET provider = $1 RETURNING product_id, order_id`,
      [order.provider, products, order.id],
    );
    const taken = claims.find((claim) => claim.order_id !== order.id);
    if (taken) {
      const item = locateItems(order.plan.content.productOrderItem).find(
        ({ item }) => item.product?.id === taken.product_id,
      );
      const message = `Order ${taken.order_id} is still open on product ${taken.product_id}. Wait for it to end, or cancel it.`;
      throw new Conflict('productBusy', message, item ? `${item.path}/product/id` : '/productOrderItem');
    }
    const awaitsFollowUp = ({ progress }: Order): boolean =>
      openQuestions(progress).some(({ value }) => value.kind === 'followUpOrder');
    await this.setFollowUp(transaction, order, awaitsFollowUp, order.id);
  }

  private async release(transaction: Transaction, order: Order, delivered: boolean): Promise<void> {
    if (productsOf(order).length === 0) return;
    await transaction.query('DELETE FROM product_claim WHERE order_id = $1', [order.id]);
    if (!delivered)
      await this.setFollowUp(transaction, order, ({ progress }) => progress.followUpId === order.id, undefined);
  }

  /** An order on the same product answers an earlier order's `followUpOrder`, unless it comes to nothing. */
  private async setFollowUp(
    transaction: Transaction,
    order: Order,
    wanted: (earlier: Order) => boolean,
    orderId: string | undefined,
  ): Promise<void> {
    const candidates = await transaction.query<Pick<Order, 'id' | 'provider' | 'progress'>>(
      'SELECT id, provider, progress FROM product_order WHERE keys && $1::text[]',
      [productsOf(order).map((id) => KEY_PATHS['productOrderItem.product.id'] + id)],
    );
    for (const candidate of candidates) {
      if (candidate.provider !== order.provider || !wanted({ ...order, ...candidate })) continue;
      const earlier = await this.store.lock(transaction, candidate.id);
      if (earlier) await this.store.save(transaction, earlier, { updates: [{ type: 'followedUp', orderId }] });
    }
  }
}
