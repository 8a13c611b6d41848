import { Injectable } from '@nestjs/common';
import { fromReport, ProductStore } from '#inventory';
import { findTask, isDiscarded, isSecondCopy } from '#model';
import { OrderFinder, OrderStore } from '#orders';
import type { Transaction } from '#platform';
import type { Notice } from '#providers';
import { keysNamedBy } from './awaited-keys.js';
import type { StoredNotification } from './notification.entity.js';
import { openedOrder } from './opened-order.js';

export interface Result {
  status: Exclude<StoredNotification['status'], 'received'>;
  orderId?: string;
  problem?: string;
  awaits?: string[];
  /** Its order has an attention item that says it all. */
  explained?: boolean;
  /** It is about a deleted order, so its body must go too. */
  erase?: boolean;
}

/** Takes a notice to what it is about. */
@Injectable()
export class NoticeRouter {
  constructor(
    private readonly store: OrderStore,
    private readonly finder: OrderFinder,
    private readonly products: ProductStore,
  ) {}

  async route(transaction: Transaction, provider: string, notice: Notice): Promise<Result> {
    switch (notice.about) {
      case 'order':
        return this.toOrder(transaction, provider, notice);
      case 'product':
        if (!notice.product.ours) return { status: 'ignored', problem: 'It is about another operator’s product.' };
        await this.products.learn(transaction, provider, [fromReport(notice.product, notice.at)]);
        return { status: 'applied' };
      case 'unknown': {
        const found = await this.finder.match(transaction, provider, { providerOrderId: notice.providerOrderId });
        return found?.erased ? ERASED : { status: 'unreadable', orderId: found?.id, problem: notice.problem };
      }
    }
  }

  private async toOrder(
    transaction: Transaction,
    provider: string,
    { at, report, opened }: Notice & { about: 'order' },
  ): Promise<Result> {
    let found = await this.finder.match(transaction, provider, report);
    if (!found && opened && report.providerOrderId !== undefined) {
      // If another notification opens it at the same moment, this insert waits for that one and does nothing.
      await this.store.insert(openedOrder(provider, report.providerOrderId, opened), {}, undefined, transaction);
      found = await this.finder.match(transaction, provider, report);
    }
    if (found?.erased) return ERASED;
    const order = found && (await this.store.lock(transaction, found.id));
    const awaits = keysNamedBy(provider, report);
    if (!order) return { status: 'unmatched', awaits, problem: 'It names no order that the gateway knows.' };

    const orderId = order.id;
    const { progress } = await this.store.save(transaction, order, { updates: [{ type: 'notified', at, report }] });
    if (isDiscarded(progress, report.providerOrderId)) {
      return { status: 'ignored', orderId, problem: 'It is about a second copy, which the provider threw out.' };
    }
    if (isSecondCopy(progress, report)) {
      return {
        status: 'unmatched',
        orderId,
        awaits,
        explained: true,
        problem: 'It is about a second copy of the order.',
      };
    }
    if (report.task && !findTask(progress, report.task)) {
      return { status: 'unmatched', orderId, awaits, problem: 'It is about a task that the gateway did not send.' };
    }
    return { status: 'applied', orderId };
  }
}

const ERASED: Result = { status: 'ignored', erase: true, problem: 'Its order has been deleted.' };
