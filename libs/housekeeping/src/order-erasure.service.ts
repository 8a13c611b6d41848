import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { DeliveryRepository } from '#hub';
import { IdempotentReplyRepository } from '#idempotency';
import { NotificationErasureService } from '#intake';
import { LineErasureService } from '#inventory';
import { Conflict, isOpenTask, stateOf, viewOrder, type OrderView } from '#model';
import { noSuchOrder, OrderStore } from '#orders';
import { Database } from '#platform';
import { UnmappedRepository } from '#providers';
import { mentions, namesCustomer, personalDataOf } from './personal-data.js';

/**
 * Deletes a finished order and all records with its personal data. Its ids are kept, so that it cannot be recreated.
 */
@Injectable()
export class OrderErasureService {
  constructor(
    private readonly store: OrderStore,
    private readonly lines: LineErasureService,
    private readonly notifications: NotificationErasureService,
    private readonly deliveries: DeliveryRepository,
    private readonly replies: IdempotentReplyRepository,
    private readonly unmapped: UnmappedRepository,
    private readonly attention: AttentionService,
    private readonly database: Database,
  ) {}

  erase(id: string, actor: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const order = (await this.store.lock(transaction, id)) ?? noSuchOrder();
      const { status, tasks } = order.progress;
      if (!status.final || tasks.some(isOpenTask)) {
        const state = stateOf(order.progress);
        const [variant, why] = status.final ? ['taskUnderWay', 'has a task under way'] : ['orderOpen', `is ${state}`];
        const message = `Only a finished order can be deleted, and this one ${why}.`;
        throw new Conflict('notFinished', message, { params: { variant, state } });
      }
      const personalData = personalDataOf(order);
      const isPersonal = (text: string): boolean => mentions(text, personalData);

      // This is everything that is erased with an order. Add a call here for any new table that holds personal data.
      await this.lines.eraseCustomer(transaction, order, personalData.products, {
        actor,
        namesCustomer: personalData.names.length > 0 ? (json) => namesCustomer(json, personalData) : undefined,
      });
      await this.notifications.erase(transaction, order, personalData.products, isPersonal);
      await this.deliveries.deleteOfOrder(transaction, id);
      await this.replies.deleteMatching(transaction, isPersonal);
      await this.unmapped.eraseOrder(transaction, order, isPersonal);
      await this.attention.eraseOrder(transaction, id, isPersonal);
      await this.store.erase(transaction, order, remains(viewOrder(order)), actor);
    });
  }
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
