import { Injectable } from '@nestjs/common';
import { isCustomer, same, sentContent, viewOrder, type Order, type Party } from '#model';
import { Database } from '#platform';
import { OrderStore } from '../storing/order.store.js';
import { OrderRepository } from '../repositories/order.repository.js';

const customersOf = ({ plan }: Order): Party[] => sentContent(plan).relatedParty?.filter(isCustomer) ?? [];

/**
 * Later orders on a line keep a copy of its customer in `plan.onLine`, so that a search for the customer finds them.
 * When a patch corrects the customer of the order that created the line, this service updates those copies.
 */
@Injectable()
export class LineCustomerService {
  constructor(
    private readonly store: OrderStore,
    private readonly orders: OrderRepository,
    private readonly database: Database,
  ) {}

  /**
   * Updates each later order in a transaction of its own. Completing an order locks the order and then its line, so
   * locking these orders in the patch's transaction, which may hold the line's lock, could deadlock.
   */
  async follow(before: Order, after: Order): Promise<void> {
    const [was, relatedParty] = [customersOf(before), customersOf(after)];
    if (same(was, relatedParty)) return;
    const lines = viewOrder(after).productOrderItem.flatMap(({ action, product }) =>
      action === 'add' ? (product?.id ?? []) : [],
    );
    for (const { id } of await this.orders.findRelated(this.database, lines, [])) {
      await this.store.change(id, ({ provider, plan }) => {
        const isTheirs =
          id > after.id && provider === after.provider && plan.onLine && same(plan.onLine.relatedParty ?? [], was);
        return isTheirs
          ? { updates: [{ type: 'edited', plan: { ...plan, onLine: { ...plan.onLine, relatedParty } } }] }
          : undefined;
      });
    }
  }
}
