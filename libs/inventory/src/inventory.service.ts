import { Injectable } from '@nestjs/common';
import { Conflict, providerItems, same, type Order } from '#model';
import type { Transaction } from '#platform';
import { Providers } from '#providers';
import {
  isLive,
  lastOrderOf,
  namesOf,
  withoutCustomer,
  withoutOrder,
  type InstalledProduct,
  type ProductUpdate,
} from './installed-product.js';
import { LineReferenceService } from './line-reference.service.js';
import { deliversNewLine, fromOrder, isDelivered } from './order-updates.js';
import { namesIn, ProductSet } from './product-set.js';
import { ProductRepository } from './product.repository.js';

/** Every provider's installed products. It is fed in the same commit as the order or notification that tells of them. */
@Injectable()
export class InventoryService {
  constructor(
    private readonly products: ProductRepository,
    private readonly references: LineReferenceService,
    private readonly providers: Providers,
  ) {}

  /** Takes in what one provider's orders have delivered or ended, or takes that back if one did not complete after all. */
  async recordOrders(transaction: Transaction, changes: readonly { before: Order; after: Order }[]): Promise<void> {
    const delivered = changes.filter(({ before, after }) => !isDelivered(before) && deliversNewLine(after));
    const added = await this.addUnrelated(
      transaction,
      delivered.map(({ after }) => after),
    );
    for (const { before, after } of changes) if (!added.has(after)) await this.recordOrder(transaction, before, after);
  }

  /** Returns the products that the updates were about, as they now are. */
  async merge(
    transaction: Transaction,
    provider: string,
    updates: readonly ProductUpdate[],
  ): Promise<InstalledProduct[]> {
    if (updates.length === 0) return [];
    const products = new ProductSet(await this.products.lockWithNeighbours(transaction, provider, namesIn(updates)));
    const merged = products.apply(updates);
    await this.products.delete(transaction, provider, products.removed);
    await this.products.save(transaction, provider, products.changed);
    return merged;
  }

  /** A live line that has its customer from another order keeps them until that one is deleted too. */
  async eraseCustomer(
    transaction: Transaction,
    { id, provider }: Order,
    productIds: readonly string[],
    namesCustomer: (json: string) => boolean,
  ): Promise<void> {
    const ids = [...productIds, ...(await this.products.idsTouchedBy(transaction, id))];
    const held = await this.products.lock(transaction, provider, ids);
    const isKept = held.some((product) => isLive(product) && (product.parties?.orderId ?? id) !== id);
    const forgotten = held.filter((product) => !isKept || !isLive(product));
    await this.products.save(
      transaction,
      provider,
      forgotten.map((product) => withoutCustomer(product, namesCustomer)),
    );
  }

  /** Lines that have no name in common with a stored product, or with each other, are written together. Returns their orders. */
  private async addUnrelated(transaction: Transaction, orders: readonly Order[]): Promise<Set<Order>> {
    const provider = orders[0]?.provider;
    if (orders.length < 2 || provider === undefined) return new Set();
    const rules = this.providers.find(provider)?.dialect.lines ?? {};
    const lines = orders
      .map((order) => ({ order, updates: fromOrder(order, rules) }))
      .map((line) => ({ ...line, names: namesIn(line.updates) }));
    const held = await this.products.lockWithNeighbours(
      transaction,
      provider,
      lines.flatMap(({ names }) => names),
    );
    const taken = new Set(namesIn(held));
    const unrelated = lines.filter(({ names }) => {
      const isFree = !names.some((name) => taken.has(name));
      for (const name of names) taken.add(name);
      return isFree;
    });
    const products = unrelated.flatMap(({ updates }) => {
      const line = new ProductSet([]);
      line.apply(updates);
      return line.changed;
    });
    await this.products.save(transaction, provider, products);
    return new Set(unrelated.map(({ order }) => order));
  }

  private async recordOrder(transaction: Transaction, before: Order, after: Order): Promise<void> {
    const [was, is] = [before, after].map(isDelivered);
    if (was && !is) await this.undo(transaction, after, await this.products.idsTouchedBy(transaction, after.id));
    if (was && is && before.plan !== after.plan) await this.correctParties(transaction, after);
    // Ids, dates and agreements may come in a notification that is later than the completion.
    const told = ({ progress: { items, attributes, dates } }: Order): unknown => [items, attributes, dates];
    if (!is || (was && same(told(before), told(after)))) return;

    const rules = this.providers.find(after.provider)?.dialect.lines ?? {};
    const [earlier, ruling] = [before, after].map(({ progress }) => progress.status.final?.ruling);
    // An id that the provider replaces is another name for the product. One that was typed in may simply have been wrong.
    const formerIds = new Map(before.progress.items?.map(({ wireId, productId }) => [wireId, productId?.value]));
    const updates = fromOrder(after, rules, {
      former: was && !ruling ? formerIds : undefined,
      found: await this.references.findProducts(transaction, after),
    });
    if (ruling && !same(ruling, earlier)) await this.checkUnowned(transaction, before, updates);
    if (was && ruling) {
      const names = updates.flatMap(namesOf);
      const dropped = fromOrder(before, rules).flatMap(({ id }) => (names.includes(id) ? [] : id));
      await this.undo(transaction, after, dropped);
    }
    const merged = await this.merge(transaction, after.provider, updates);
    if (after.plan.orderType === 'terminate') await this.endParts(transaction, after, merged);
    await this.endFormerParts(transaction, after, merged);
  }

  /** The CRM may still edit what the provider never got, as France never gets the customer. */
  private async correctParties(transaction: Transaction, order: Order): Promise<void> {
    const lines = fromOrder(order, this.providers.find(order.provider)?.dialect.lines ?? {}).filter(
      ({ parties }) => parties,
    );
    const held = await this.products.lock(
      transaction,
      order.provider,
      lines.map(({ id }) => id),
    );
    const corrected = held.flatMap((product) => {
      const { parties } = lines.find(({ id }) => namesOf(product).includes(id)) ?? {};
      return product.parties?.orderId === order.id && !product.erased && !same(parties, product.parties)
        ? { ...product, parties }
        : [];
    });
    await this.products.save(transaction, order.provider, corrected);
  }

  /** A termination may name only the root. Its parts end with it, but not one that the provider has refused to end. */
  private async endParts(transaction: Transaction, order: Order, merged: readonly InstalledProduct[]): Promise<void> {
    const ended = merged.filter((product) => product.ended?.orderId === order.id && !isLive(product));
    const refused = providerItems(order, 'completed').flatMap(({ state, current }) =>
      state === 'completed' ? [] : (current.product?.id ?? []),
    );
    for (const { id, terminationDate, assumed, orders = [], ended: when } of ended) {
      const parts = await this.products.findWithParts(transaction, order.provider, [id]);
      const ending = {
        status: 'terminated' as const,
        assumed: { terminationDate: terminationDate ?? assumed?.terminationDate },
        orders: orders.filter(({ productOrderId }) => productOrderId === order.id),
        ended: when,
        at: when?.at,
      };
      // Those that it has ended already follow a date that comes late.
      const following = parts.filter((part) =>
        isLive(part)
          ? !refused.includes(part.id)
          : part.ended?.orderId === order.id && !ended.some((own) => own.id === part.id),
      );
      await this.merge(
        transaction,
        order.provider,
        following.map((part) => ({ id: part.id, ...ending })),
      );
    }
  }

  /** A line whose id is used again does not get the parts that the earlier one still had. */
  private async endFormerParts(
    transaction: Transaction,
    order: Order,
    merged: readonly InstalledProduct[],
  ): Promise<void> {
    for (const { id, began, ended, parent } of merged) {
      if (parent || !ended || began?.orderId !== order.id) continue;
      const parts = await this.products.findWithParts(transaction, order.provider, [id]);
      const former = parts.filter(
        (part) =>
          isLive(part) &&
          (lastOrderOf(part) ?? '') < order.id &&
          (part.began?.noticedAt ?? 0) < Date.parse(order.orderDate) &&
          part.id !== id,
      );
      const ending = { status: 'terminated' as const, ended };
      await this.merge(
        transaction,
        order.provider,
        former.map((part) => ({ id: part.id, ...ending })),
      );
    }
  }

  /** A mistyped id must not hand another customer's line to this order. The provider's own ids are not in doubt. */
  private async checkUnowned(
    transaction: Transaction,
    { id, provider, progress }: Order,
    updates: readonly ProductUpdate[],
  ): Promise<void> {
    const known = new Set(progress.items?.map(({ productId }) => productId?.value));
    const added = updates.filter(({ orders }) => orders?.[0]?.orderItemAction === 'add').map((product) => product.id);
    const typed = added.filter((productId) => !known.has(productId));
    for (const product of await this.products.lock(transaction, provider, typed)) {
      const owner = product.orders?.find(({ productOrderId }) => productOrderId !== id)?.productOrderId;
      if (!owner && (!product.parties || product.parties.orderId === id)) continue;
      const message = `Product ${product.id} is already in the inventory, from ${owner ? `order ${owner}` : 'an import'}.`;
      throw new Conflict('productIdTaken', message, {
        path: '/products',
        params: { productId: product.id, orderId: owner },
      });
    }
  }

  /** Takes back what an order did to these products. */
  private async undo(transaction: Transaction, { id, provider }: Order, ids: readonly string[]): Promise<void> {
    const held = await this.products.lock(transaction, provider, ids);
    const kept = held.flatMap((product) => withoutOrder(product, id) ?? []);
    const gone = held.filter((product) => !kept.some((other) => other.id === product.id)).map((product) => product.id);
    await this.products.delete(transaction, provider, gone);
    await this.products.save(transaction, provider, kept);
  }
}
