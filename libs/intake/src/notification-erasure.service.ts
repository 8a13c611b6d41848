import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { decodeAnyway } from '#input';
import type { Order } from '#model';
import type { Transaction } from '#platform';
import { productKey } from './awaited-keys.js';
import { NotificationRepository } from './notification.repository.js';

/** Erases a deleted order's notifications, also those that were never matched to it or could not be read. */
@Injectable()
export class NotificationErasureService {
  constructor(
    private readonly notifications: NotificationRepository,
    private readonly attention: AttentionService,
  ) {}

  async erase(
    transaction: Transaction,
    { id, provider }: Order,
    productIds: readonly string[],
    isPersonal: (text: string) => boolean,
  ): Promise<void> {
    const keys = productIds.map((productId) => productKey(provider, productId));
    const loose = await this.notifications.findLoose(
      transaction,
      provider,
      ({ body, contentType }) => body !== null && isPersonal(decodeAnyway(body, contentType ?? undefined)),
    );
    await this.attention.eraseMembers(transaction, await this.notifications.erase(transaction, id, keys, loose));
  }
}
