import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { DeliveryRepository } from '#hub';
import { IdempotentReplyRepository } from '#idempotency';
import { NotificationErasureService } from '#intake';
import { LineErasureService, linesOfOrder, type ErasedLines } from '#inventory';
import {
  Conflict,
  identifiersOf,
  isOpenTask,
  mentions,
  stateOf,
  viewOrder,
  type Order,
  type OrderView,
  type Party,
} from '#model';
import { noSuchOrder, OrderStore } from '#orders';
import { Database, type Transaction } from '#platform';
import { AssumptionRepository, UnmappedRepository } from '#providers';
import { customerFormsOf, idsOf, productIdsOf } from './personal-data.js';

/** What is to be erased at one provider. */
export interface ErasedAtProvider {
  provider: string;
  /** They must be locked. */
  orders: readonly Order[];
  lines: ErasedLines;
  /** Every name of the customer's own lines, such as a contract number. */
  references?: readonly string[];
}

/** Deletes finished orders and all records with their personal data. Their ids are kept, so that they cannot be recreated. */
@Injectable()
export class ErasureService {
  constructor(
    private readonly store: OrderStore,
    private readonly lines: LineErasureService,
    private readonly notifications: NotificationErasureService,
    private readonly deliveries: DeliveryRepository,
    private readonly replies: IdempotentReplyRepository,
    private readonly unmapped: UnmappedRepository,
    private readonly assumptions: AssumptionRepository,
    private readonly attention: AttentionService,
    private readonly database: Database,
  ) {}

  eraseOrder(id: string, actor: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const order = (await this.store.lock(transaction, id)) ?? noSuchOrder();
      refuseIfOpen(order);
      const lines = linesOfOrder(id, productIdsOf(order));
      await this.erase(
        transaction,
        [{ provider: order.provider, orders: [order], lines }],
        customerFormsOf(order),
        actor,
      );
    });
  }

  /** This is everything that is erased with an order or a customer. Add a call here for any new table that holds personal data. */
  async erase(
    transaction: Transaction,
    all: readonly ErasedAtProvider[],
    known: readonly Party[],
    actor: string,
  ): Promise<void> {
    const person = identifiersOf(known);
    const everyId: string[] = [];
    for (const { provider, orders, lines, references = [] } of all) {
      const orderIds = orders.map(({ id }) => id);
      const products = [...references, ...orders.flatMap(productIdsOf)];
      // One provider's ids mean nothing at another.
      const own = { ...person, ids: [...products, ...orders.flatMap(idsOf)] };
      everyId.push(...own.ids);
      await this.lines.eraseCustomer(transaction, provider, lines, { orderIds, known, actor });
      await this.notifications.erase(transaction, provider, { orderIds, products }, own);
      await this.unmapped.eraseOrders(transaction, provider, orderIds, (text) => mentions(text, own));
      await this.assumptions.eraseOrders(transaction, provider, orderIds);
    }

    const isPersonal = (text: string): boolean => mentions(text, { ...person, ids: everyId });
    await this.replies.deleteMatching(transaction, isPersonal);
    await this.attention.eraseTexts(transaction, isPersonal);
    for (const order of all.flatMap(({ orders }) => orders)) {
      await this.deliveries.deleteOfOrder(transaction, order.id);
      await this.attention.eraseOrder(transaction, order.id);
      await this.store.erase(transaction, order, remains(viewOrder(order)), actor);
    }
  }
}

export function refuseIfOpen({ id: orderId, progress }: Order): void {
  if (progress.status.final && !progress.tasks.some(isOpenTask)) return;
  const state = stateOf(progress);
  const [variant, why] = progress.status.final
    ? ['taskUnderWay', 'has a task under way']
    : ['orderOpen', `is ${state}`];
  const message = `Only a finished order can be deleted, and order ${orderId} ${why}.`;
  throw new Conflict('notFinished', message, { params: { variant, state, orderId } });
}

/** What is kept of an erased order: enough for a subscriber to identify it, and to satisfy TMF622's schema. */
function remains(view: OrderView): OrderView {
  const { id, externalId, provider, providerOrder, orderType, origin, orderDate, state } = view;
  return {
    ...{ id, '@type': view['@type'], externalId, provider, providerOrder, orderType, origin, orderDate, state },
    ...{ requiredAction: [], milestone: [], alert: [], warning: [] },
    productOrderItem: view.productOrderItem.map((item) => ({ id: item.id, action: item.action, state: item.state })),
  };
}
