import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { decodeAnyway } from '#input';
import { mentions, termSets, type Identifiers } from '#model';
import type { Transaction } from '#platform';
import { productKey } from './awaited-keys.js';
import { NotificationRepository, type NotificationBody } from './notification.repository.js';

/** Erases the notifications of deleted orders, also those that were never matched to one or could not be read. */
@Injectable()
export class NotificationErasureService {
  constructor(
    private readonly notifications: NotificationRepository,
    private readonly attention: AttentionService,
  ) {}

  async erase(
    transaction: Transaction,
    provider: string,
    { orderIds, products }: Record<'orderIds' | 'products', readonly string[]>,
    identifiers: Identifiers,
  ): Promise<void> {
    const keys = products.map((productId) => productKey(provider, productId));
    const loose = await this.notifications.findLoose(transaction, provider, termSets(identifiers), (notification) =>
      mentions(textOf(notification), identifiers),
    );
    await this.attention.eraseMembers(transaction, await this.notifications.erase(transaction, orderIds, keys, loose));
  }

  /** For an order that stays. */
  eraseBodies(transaction: Transaction, orderId: string, isPersonal: (text: string) => boolean): Promise<void> {
    return this.notifications.eraseMatchingBodies(transaction, orderId, (each) => isPersonal(textOf(each)));
  }
}

function textOf({ body, contentType }: NotificationBody): string {
  return body ? decodeAnyway(body, contentType ?? undefined) : '';
}
