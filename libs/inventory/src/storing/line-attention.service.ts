import { Injectable } from '@nestjs/common';
import { AttentionService, attentionStatement } from '#attention';
import type { Order } from '#model';
import type { Transaction } from '#platform';
import type { FoldedLine } from '../lines/fold-line.js';
import { isLive, linesIn, namesOf } from '../lines/installed-product.js';
import type { Holdings, Revised } from '../lines/revise.js';
import type { LineChanges } from './line-changes.js';
import { ProductClaimRepository } from './product-claim.repository.js';

const lineKey = (provider: string, productId: string, cause: 'offer' | 'ended'): string =>
  `line:${provider}:${productId}:${cause}`;
const orderKey = (orderId: string, cause: 'unknownLine' | 'joinedLines'): string => `order:${orderId}:${cause}`;

/** Tells a person where our record of a line is in doubt, and closes those items when the doubt has gone. */
@Injectable()
export class LineAttentionService {
  constructor(
    private readonly attention: AttentionService,
    private readonly claims: ProductClaimRepository,
  ) {}

  async offerDiffers(
    transaction: Transaction,
    provider: string,
    { root }: FoldedLine,
    orderId?: string,
  ): Promise<void> {
    const params = {
      provider,
      productId: root.id,
      offerId: root.orderedOffer?.id ?? '',
      matchedOfferId: root.offer?.id,
    };
    const key = lineKey(provider, root.id, 'offer');
    await this.attention.raise(transaction, { ...attentionStatement('offerDiffers', params), key, provider, orderId });
  }

  async mayHaveEnded(
    transaction: Transaction,
    { id: orderId, provider }: Order,
    productId: string,
    reason: string,
  ): Promise<void> {
    const statement = attentionStatement('lineMayHaveEnded', { provider, productId, reason });
    await this.attention.raise(transaction, {
      ...statement,
      key: lineKey(provider, productId, 'ended'),
      provider,
      orderId,
    });
  }

  /** For a completed termination. With no `reference`, its line has been found after all. */
  async endedUnknownLine(
    transaction: Transaction,
    { id: orderId, provider }: Order,
    reference?: string,
  ): Promise<void> {
    const key = orderKey(orderId, 'unknownLine');
    if (reference === undefined) return this.attention.close(transaction, [key]);
    const statement = attentionStatement('endedLineUnknown', { provider, reference });
    await this.attention.raise(transaction, { ...statement, key, provider, orderId });
  }

  orderEnded(transaction: Transaction, orderId: string): Promise<void> {
    return this.attention.close(transaction, [orderKey(orderId, 'joinedLines')]);
  }

  /** What follows from any change to lines, whatever its source. */
  async follow(
    transaction: Transaction,
    provider: string,
    before: Holdings,
    after: Revised,
    { products }: LineChanges,
  ): Promise<void> {
    if (before.products.length === 0) return;
    const held = new Map(before.products.map((product) => [product.id, product]));
    const isGone = new Set(products.deleted.map(({ id }) => id));
    const over = [...products.saved, ...products.deleted].flatMap((product) => {
      const was = held.get(product.id);
      const hasEnded = isGone.has(product.id) || !isLive(product);
      if (!was || !isLive(was) || (was.parent && !was.offer)) return [];
      const offer = was.orderedOffer && (hasEnded || !product.orderedOffer) ? [lineKey(provider, was.id, 'offer')] : [];
      return hasEnded ? [...offer, lineKey(provider, was.id, 'ended')] : offer;
    });
    if (over.length > 0) await this.attention.close(transaction, over);

    const roots = new Set(linesIn(before.products).flatMap(({ root }) => (isLive(root) ? root.id : [])));
    for (const line of after.lines) {
      const names = line.products.flatMap(namesOf);
      if (new Set(names.filter((name) => roots.has(name))).size > 1)
        await this.joined(transaction, provider, line, names);
    }
  }

  /** Two records have proved to be one line, so an open order on one was planned without knowing of that on the other. */
  private async joined(
    transaction: Transaction,
    provider: string,
    { root }: FoldedLine,
    names: readonly string[],
  ): Promise<void> {
    const claims = await this.claims.find(transaction, provider, names);
    const [otherOrderId = '', ...later] = new Set(claims.map(({ orderId }) => orderId));
    for (const orderId of later) {
      const statement = attentionStatement('linesJoined', { productId: root.id, otherOrderId });
      await this.attention.raise(transaction, {
        ...statement,
        key: orderKey(orderId, 'joinedLines'),
        provider,
        orderId,
      });
    }
  }
}
