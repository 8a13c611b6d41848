import { Injectable } from '@nestjs/common';
import { isCustomer, same, sentContent, viewOrder, type Order, type Party } from '#model';
import { Database } from '#platform';
import { OrderStore } from '../storing/order.store.js';
import { OrderRepository } from '../repositories/order.repository.js';

const customersOf = ({ plan }: Order): Party[] => sentContent(plan).relatedParty?.filter(isCustomer) ?? [];

/** Later orders on a line are found by the customer of the order that made it, so they follow a correction of that. */
@Injectable()
export class LineCustomerService {
  constructor(
    private readonly store: OrderStore,
    private readonly orders: OrderRepository,
    private readonly database: Database,
  ) {}

  /** Each has a transaction of its own, because whoever completes one locks it before the line. */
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
