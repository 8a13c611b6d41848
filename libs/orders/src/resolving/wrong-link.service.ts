import { Injectable } from '@nestjs/common';
import { orderAttention, type AttentionItem, type Order, type Report } from '#model';
import type { Queryable } from '#platform';
import { OrderMatchRepository } from '../repositories/order-match.repository.js';

@Injectable()
export class WrongLinkService {
  constructor(private readonly matches: OrderMatchRepository) {}

  /** Returns an attention item if the report says that the provider's order belongs to another order of ours. */
  async check(
    db: Queryable,
    { id, provider }: Order,
    { providerOrderId, reference }: Report,
  ): Promise<AttentionItem | undefined> {
    if (providerOrderId === undefined || reference === undefined || reference === id) return undefined;
    const owner = await this.matches.match(db, provider, { reference });
    if (!owner || owner.erased) return undefined;
    return { ...orderAttention('linkedToOtherOrder', { providerOrderId, otherOrderId: owner.id }), subject: owner.id };
  }
}
