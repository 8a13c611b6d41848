import { Injectable } from '@nestjs/common';
import { Conflict, sentContent, type Order } from '#model';
import type { Transaction } from '#platform';
import { locateItems } from '../plan/items.js';
import { OrderStore } from './order-store.js';

/** The installed products that an order acts on. */
export function productsOf({ plan }: Order): string[] {
  const named = sentContent(plan).productOrderItem.flatMap(({ product }) => product?.id ?? []);
  return [...new Set([...named, ...(plan.lines ?? []).flatMap(({ rootId }) => rootId ?? [])])].sort();
}

/** One open order for each installed product. A row for each makes that hold under concurrent requests too. */
@Injectable()
export class ProductClaims {
  constructor(store: OrderStore) {
    store.onChange(async (transaction, before, after) => {
      const { final } = after.progress.status;
      if (!final === !before.progress.status.final || productsOf(after).length === 0) return;
      // An order that is revived exists at the provider, so another's claim on its product cannot refuse it.
      await (final
        ? transaction.query('DELETE FROM product_claim WHERE order_id = $1', [after.id])
        : transaction.query('INSERT INTO product_claim SELECT $1, unnest($2::text[]), $3 ON CONFLICT DO NOTHING', [
            after.provider,
            productsOf(after),
            after.id,
          ]));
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
  }
}
