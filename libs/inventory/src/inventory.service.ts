import { Injectable } from '@nestjs/common';
import { Conflict, same, type Order } from '#model';
import type { Queryable, Transaction } from '#platform';
import { mergeProduct, withoutCustomer, withoutOrder, type InstalledProduct } from './installed-product.js';
import { fromOrder } from './product-updates.js';
import { ProductRepository } from './product.repository.js';

/** Every provider's installed products. It is fed in the same commit as the order or notification that tells of them. */
@Injectable()
export class InventoryService {
  constructor(private readonly products: ProductRepository) {}

  /** Takes in what an order has delivered or ended, or takes that back if it did not complete after all. */
  async recordOrder(transaction: Transaction, before: Order, after: Order): Promise<void> {
    const [was, is] = [before, after].map(({ progress }) => progress.status.final?.state === 'completed');
    if (was && !is) await this.undo(transaction, after, await this.products.idsTouchedBy(transaction, after.id));
    // Product ids may come in a notification that is later than the completion.
    if (!is || (was && same(before.progress.items, after.progress.items))) return;
    const updates = fromOrder(after);
    const [earlier, ruling] = [before, after].map(({ progress }) => progress.status.final?.ruling);
    if (ruling && !same(ruling, earlier)) await this.checkUnowned(transaction, before, updates);
    if (after.plan.orderType === 'terminate')
      updates.push(...(await this.endedWith(transaction, after.provider, updates)));
    // An id that was typed in may since have been corrected.
    if (was && ruling) {
      const dropped = fromOrder(before).filter(({ id }) => !updates.some((product) => product.id === id));
      await this.undo(
        transaction,
        after,
        dropped.map(({ id }) => id),
      );
    }
    await this.merge(transaction, after.provider, updates);
  }

  /** Returns the products as they now are. */
  async merge(
    transaction: Transaction,
    provider: string,
    updates: readonly InstalledProduct[],
  ): Promise<InstalledProduct[]> {
    if (updates.length === 0) return [];
    const held = await this.products.lock(
      transaction,
      provider,
      updates.map(({ id }) => id),
    );
    for (const product of updates) held.set(product.id, mergeProduct(held.get(product.id), product));
    await this.products.save(transaction, provider, [...held.values()]);
    return [...held.values()];
  }

  /** A live line that has its customer from another order keeps them until that one is deleted too. */
  async eraseCustomer(
    transaction: Transaction,
    { id, provider }: Order,
    productIds: readonly string[],
    namesCustomer: (json: string) => boolean,
  ): Promise<void> {
    const ids = [...productIds, ...(await this.products.idsTouchedBy(transaction, id))];
    const held = [...(await this.products.lock(transaction, provider, ids)).values()];
    const isKept = held.some(({ status, parties }) => status !== 'terminated' && (parties?.orderId ?? id) !== id);
    const forgotten = held.filter(({ status }) => !isKept || status === 'terminated');
    await this.products.save(
      transaction,
      provider,
      forgotten.map((product) => withoutCustomer(product, namesCustomer)),
    );
  }

  /** A termination may name only the root; its parts end with it. */
  private async endedWith(
    db: Queryable,
    provider: string,
    updates: readonly InstalledProduct[],
  ): Promise<InstalledProduct[]> {
    const ended = updates.filter(({ status }) => status === 'terminated');
    const parts = await this.products.findWithParts(
      db,
      provider,
      ended.map(({ id }) => id),
    );
    const { terminationDate, orders, at } = ended[0] ?? {};
    return parts.map(({ id }) => ({ id, status: 'terminated', terminationDate, orders, at }));
  }

  /** A mistyped id must not hand another customer's line to this order. The provider's own ids are not in doubt. */
  private async checkUnowned(
    transaction: Transaction,
    { id, provider, progress }: Order,
    updates: readonly InstalledProduct[],
  ): Promise<void> {
    const known = new Set(progress.items?.map(({ productId }) => productId?.value));
    const added = updates.filter(({ orders }) => orders?.[0]?.orderItemAction === 'add').map((product) => product.id);
    const typed = added.filter((productId) => !known.has(productId));
    for (const product of (await this.products.lock(transaction, provider, typed)).values()) {
      const owner = product.orders?.find(({ productOrderId }) => productOrderId !== id)?.productOrderId;
      if (!owner && (!product.parties || product.parties.orderId === id)) continue;
      const message = `Product ${product.id} is already in the inventory, from ${owner ? `order ${owner}` : 'an import'}.`;
      throw new Conflict('productIdTaken', message, '/products');
    }
  }

  /** Takes back what an order did to these products. */
  private async undo(transaction: Transaction, { id, provider }: Order, ids: readonly string[]): Promise<void> {
    const held = [...(await this.products.lock(transaction, provider, ids)).values()];
    const kept = held.flatMap((product) => withoutOrder(product, id) ?? []);
    const gone = held.filter((product) => !kept.some((other) => other.id === product.id)).map((product) => product.id);
    await this.products.delete(transaction, provider, gone);
    await this.products.save(transaction, provider, kept);
  }
}
