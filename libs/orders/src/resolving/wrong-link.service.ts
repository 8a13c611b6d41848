import { Injectable } from '@nestjs/common';
import type { AttentionItem, Order, Report } from '#model';
import type { Queryable } from '#platform';
import { OrderMatchRepository } from '../repositories/order-match.repository.js';

@Injectable()
export class WrongLinkService {
  constructor(private readonly matches: OrderMatchRepository) {}

  /** The attention item for an order whose provider id names, by this report, another order of ours. */
  async check(
    db: Queryable,
    { id, provider }: Order,
    { providerOrderId, reference }: Report,
  ): Promise<AttentionItem | undefined> {
    if (providerOrderId === undefined || reference === undefined || reference === id) return undefined;
    const owner = await this.matches.match(db, provider, { reference });
    if (!owner || owner.erased) return undefined;
    const message =
      `This order is linked to ${providerOrderId}, but the provider says that ${providerOrderId} is our order ${owner.id}, so ` +
      'what it reports is not applied. Ask it for this order’s own id, and resolve the order with "link".';
    return { kind: 'wrongLink', subject: owner.id, message };
  }
}
