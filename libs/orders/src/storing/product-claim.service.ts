import { Injectable } from '@nestjs/common';
import { Conflict, distinct, productsOf, same, type ItemProgress, type Order } from '#model';
import { locateItems } from '#planning';
import type { Transaction } from '#platform';
import { Providers } from '#providers';
import { ProductClaimRepository } from '../repositories/product-claim.repository.js';

/**
 * Allows one open order for each installed product. Each claim is a row with a unique key, so two concurrent requests
 * cannot both get it.
 */
@Injectable()
export class ProductClaimService {
  constructor(
    private readonly claims: ProductClaimRepository,
    private readonly providers: Providers,
  ) {}

  /** An order frees its products when it ends, and holds them again if an operator revives it. */
  async update(transaction: Transaction, before: Order, after: Order): Promise<void> {
    const { final } = after.progress.status;
    if (after.origin === 'provider') return this.followProvider(transaction, before, after);
    if (!final === !before.progress.status.final || productsOf(after).length === 0) return;
    if (final) await this.claims.release(transaction, after.id);
    // A reopened order exists at the provider, so it cannot be refused. It claims only those of its products that are
    // free.
    else await this.claims.claimFree(transaction, after, productsOf(after));
  }

  /** The open order on one of these products, if there is one. */
  holderOf(transaction: Transaction, provider: string, productIds: readonly string[]): Promise<string | undefined> {
    return this.claims.findHolder(transaction, provider, productIds);
  }

  /** Claims the products that the order names. Throws if another open order holds one of them. */
  async claim(transaction: Transaction, order: Order): Promise<void> {
    // An adopted order already exists at the provider, so it cannot be refused. It claims only the free products.
    if (order.plan.adopted) return this.claims.claimFree(transaction, order, productsOf(order));
    await this.claims.release(transaction, order.id);
    const claims = await this.claims.claim(transaction, order, productsOf(order));
    const taken = claims.filter(({ orderId }) => orderId !== order.id);
    const items = locateItems(order.plan.content.productOrderItem);
    const naming = (productId: string): string | undefined =>
      items.find(({ item }) => item.product?.id === productId)?.path;
    // A product is claimed under each of its names. Report the name that the CRM used.
    const claim = taken.find(({ productId }) => naming(productId)) ?? taken[0];
    if (!claim) return;
    const item = naming(claim.productId);
    const message = `Order ${claim.orderId} is still open on product ${claim.productId}. Wait for it to end, or cancel it.`;
    throw new Conflict('productBusy', message, {
      path: item ? `${item}/product/id` : '/productOrderItem',
      params: { orderId: claim.orderId, productId: claim.productId },
    });
  }

  /**
   * An order that the provider opened has no products in its plan. So it claims the products that it terminates,
   * according to the provider's reports.
   */
  private async followProvider(transaction: Transaction, before: Order, after: Order): Promise<void> {
    const { identifiedBy = [] } = this.providers.find(after.provider)?.dialect.lines ?? {};
    const namesIn = ({ productId, characteristics = [] }: ItemProgress): string[] => [
      ...(productId ? [productId.value] : []),
      ...characteristics.flatMap(({ key, value: { value } }) =>
        identifiedBy.includes(key) && typeof value === 'string' ? value : [],
      ),
    ];
    const [was, is] = [before, after].map(({ progress: { status, items = [] } }) =>
      status.final ? [] : distinct(items.filter(({ added }) => added?.value.action === 'delete').flatMap(namesIn)),
    );
    if (same(was, is)) return;
    await this.claims.release(transaction, after.id);
    await this.claims.claimFree(transaction, after, is ?? []);
  }
}
