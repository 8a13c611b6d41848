import { Injectable } from '@nestjs/common';
import { openQuestions, type Order } from '#model';
import type { Transaction } from '#platform';
import { OrderStore } from './order-store.js';
import { productsOf } from './product-claims.js';
import { KEY_PATHS } from './rows.js';

/** Whether an order names a product or another order, and so has more to store than its own row. */
export function touchesOthers(order: Order): boolean {
  return productsOf(order).length > 0 || order.plan.follows !== undefined;
}

function cameToNothing({ progress }: Order): boolean {
  return (progress.status.final?.state ?? 'completed') !== 'completed';
}

/** An order that names an earlier one, or its product, answers that one's `followUpOrder`, unless it comes to nothing. */
@Injectable()
export class FollowUps {
  constructor(private readonly store: OrderStore) {
    store.onChange(async (transaction, before, after) => {
      if (cameToNothing(before) === cameToNothing(after)) return;
      await (cameToNothing(after)
        ? this.set(transaction, after, ({ progress }) => progress.followUpId === after.id, undefined)
        : this.answerWith(transaction, after));
    });
  }

  answerWith(transaction: Transaction, order: Order): Promise<void> {
    const waits = ({ progress }: Order): boolean =>
      openQuestions(progress).some(({ value }) => value.kind === 'followUpOrder');
    return this.set(transaction, order, waits, order.id);
  }

  private async set(
    transaction: Transaction,
    order: Order,
    wanted: (earlier: Order) => boolean,
    orderId: string | undefined,
  ): Promise<void> {
    if (!touchesOthers(order)) return;
    const candidates = await transaction.query<Pick<Order, 'id' | 'provider' | 'progress'>>(
      'SELECT id, provider, progress FROM product_order WHERE keys && $1::text[] OR provider_order_id = ANY($2)',
      [productsOf(order).map((id) => KEY_PATHS['productOrderItem.product.id'] + id), order.plan.follows ?? []],
    );
    for (const candidate of candidates) {
      if (candidate.provider !== order.provider || !wanted({ ...order, ...candidate })) continue;
      const earlier = await this.store.lock(transaction, candidate.id);
      if (earlier) await this.store.save(transaction, earlier, { updates: [{ type: 'followedUp', orderId }] });
    }
  }
}
