import { Injectable } from '@nestjs/common';
import { openQuestions, outcomeOf, productsOf, type Order, type OrderUpdate, type Progress } from '#model';
import type { Transaction } from '#platform';
import type { OrderWrite } from '../repositories/order-save.sql.js';
import { OrderRepository } from '../repositories/order.repository.js';

/** Whether an order names a product, a line or another order, and so has more to store than its own row. */
export function refersToOthers(order: Order): boolean {
  const { orderType, follows } = order.plan;
  if (follows !== undefined || order.progress.hold?.orders.length) return true;
  return productsOf(order).length > 0 || orderType === 'change' || orderType === 'terminate';
}

export function asksForFollowUp(progress: Progress): boolean {
  return openQuestions(progress).some(({ value }) => value.kind === 'followUpOrder');
}

function isCompleted({ progress }: Order): boolean {
  return progress.status.final?.state === 'completed';
}

function endedUncompleted({ progress }: Order): boolean {
  return (progress.status.final?.state ?? 'completed') !== 'completed';
}

/** Changes to make to other orders, by their ids. */
export type FollowUps = Map<string, OrderUpdate>;

/** Tells the orders that wait for this one how it stands: all of them if it has ended or reopened, and else one that is new. */
export function updatesForWaitingOrders({ before, after, updates }: OrderWrite): FollowUps {
  const { awaitedBy } = after.progress;
  if (!awaitedBy) return new Map();
  const [was, endedAs] = [before, after].map(outcomeOf);
  const added = updates.flatMap((update) => (update.type === 'awaitedBy' ? update.orderId : []));
  const ids = was === endedAs ? added : awaitedBy;
  return new Map(ids.toSorted().map((id) => [id, { type: 'awaitedOrderChanged', orderId: after.id, endedAs }]));
}

/**
 * A provider can ask for a follow-up order, such as an activation. An order that names the earlier order or its product
 * answers that `followUpOrder` question.
 */
@Injectable()
export class FollowUpService {
  constructor(private readonly orders: OrderRepository) {}

  answeredBy(transaction: Transaction, order: Order): Promise<FollowUps> {
    return this.find(transaction, order, asksForFollowUp, order.id);
  }

  /**
   * The updates to earlier orders that follow from this change to a follow-up order. If it ends without completing,
   * their question is open again. If an operator reopens it, their question is answered again.
   */
  async affectedBy(transaction: Transaction, before: Order, after: Order): Promise<FollowUps> {
    // A line that its provider has terminated needs no activation any more.
    if (after.origin === 'provider' && isCompleted(after) && !isCompleted(before))
      return this.answeredBy(transaction, after);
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
    const reported = order.origin === 'provider' ? (order.progress.items ?? []) : [];
    const products = [...productsOf(order), ...reported.flatMap(({ productId }) => productId?.value ?? [])];
    const related = await this.orders.findRelated(transaction, products, order.plan.follows ?? []);
    const earlier = related.filter(({ provider, progress }) => provider === order.provider && wanted(progress));
    return new Map(earlier.map(({ id }) => [id, { type: 'followedUp', orderId }]));
  }
}
