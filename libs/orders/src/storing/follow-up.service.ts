import { Injectable } from '@nestjs/common';
import { openQuestions, productsOf, type Order, type OrderUpdate, type Progress } from '#model';
import type { Transaction } from '#platform';
import { OrderRepository } from '../repositories/order.repository.js';

/** Whether an order names a product, a line or another order, and so has more to store than its own row. */
export function refersToOthers(order: Order): boolean {
  const { orderType, follows } = order.plan;
  return productsOf(order).length > 0 || orderType === 'change' || orderType === 'terminate' || follows !== undefined;
}

function endedUncompleted({ progress }: Order): boolean {
  return (progress.status.final?.state ?? 'completed') !== 'completed';
}

/** Changes to make to earlier orders, by their ids. */
export type FollowUps = Map<string, OrderUpdate>;

/**
 * A provider can ask for a follow-up order, such as an activation. An order that names the earlier order or its product
 * answers that `followUpOrder` question.
 */
@Injectable()
export class FollowUpService {
  constructor(private readonly orders: OrderRepository) {}

  answeredBy(transaction: Transaction, order: Order): Promise<FollowUps> {
    const waits = (progress: Progress): boolean =>
      openQuestions(progress).some(({ value }) => value.kind === 'followUpOrder');
    return this.find(transaction, order, waits, order.id);
  }

  /**
   * The updates to earlier orders that follow from this change to a follow-up order. If it ends without completing,
   * their question is open again. If an operator reopens it, their question is answered again.
   */
  async affectedBy(transaction: Transaction, before: Order, after: Order): Promise<FollowUps> {
    if (endedUncompleted(before) === endedUncompleted(after)) return new Map();
    if (!endedUncompleted(after)) return this.answeredBy(transaction, after);
    return this.find(transaction, after, ({ followUpId }) => followUpId === after.id, undefined);
  }

  private async find(
    transaction: Transaction,
    order: Order,
    wanted: (earlier: Progress) => boolean,
    orderId: string | undefined,
  ): Promise<FollowUps> {
    if (!refersToOthers(order)) return new Map();
    const related = await this.orders.findRelated(transaction, productsOf(order), order.plan.follows ?? []);
    const earlier = related.filter(({ provider, progress }) => provider === order.provider && wanted(progress));
    return new Map(earlier.map(({ id }) => [id, { type: 'followedUp', orderId }]));
  }
}
