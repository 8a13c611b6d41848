import { Injectable } from '@nestjs/common';
import { openKeysOf, productsOf, type OpenKey, type Order, type Warning } from '#model';
import { OpenOrderKeyRepository, type Holders } from '../repositories/open-order-key.repository.js';

const SHARED: Record<OpenKey['kind'], { variant: string; words: string }> = {
  externalId: { variant: 'sameExternalId', words: 'has the same externalId' },
  address: { variant: 'sameAddress', words: 'is for a new line at the same address' },
};

/**
 * Warns when an order has the same `externalId` as an open order, or is for a new line where there is an open order or a
 * live line already. That may be intended, as with a second line at one address, so the order is never refused.
 */
@Injectable()
export class SimilarOrderService {
  /** The inserts that this process has in progress, by each `OpenKey` of their orders. */
  private readonly arriving = new Map<string, Promise<unknown>>();

  constructor(private readonly keys: OpenOrderKeyRepository) {}

  /** For an edited order, pass its earlier version as `before`. Only the keys that the edit added are then checked. */
  warningsFor(order: Order, before?: Order): Promise<Warning[]> {
    const had = before ? openKeysOf(before) : [];
    return this.find(
      order,
      openKeysOf(order).filter(({ key }) => !had.some((old) => old.key === key)),
    );
  }

  /**
   * Finds a new order's warnings and passes them to `store`. A similar order that arrives meanwhile, as from a double
   * click, waits until this one is stored, and so gets a warning about it.
   */
  async accept<T>(order: Order, store: (warnings: Warning[]) => Promise<T>): Promise<T> {
    const keys = openKeysOf(order);
    const first = keys.filter(({ key }) => !this.arriving.has(key));
    const stored = this.find(order, keys).then(store);
    for (const { key } of first) this.arriving.set(key, stored);
    try {
      return await stored;
    } finally {
      for (const { key } of first) this.arriving.delete(key);
    }
  }

  private async find(order: Order, keys: readonly OpenKey[]): Promise<Warning[]> {
    const warnings = keys.map(async (openKey) => {
      const wanted = { key: openKey.key, site: openKey.site, except: order.id };
      const ahead = this.arriving.get(openKey.key);
      let { orderId, line } = await this.keys.firstHolders(wanted);
      if (!orderId && ahead)
        ({ orderId, line } = await Promise.allSettled([ahead]).then(() => this.keys.firstHolders(wanted)));
      // An order that activates a line names it, or the order that built it.
      const isSecondLine = line && !productsOf(order).includes(line.productId) && !order.plan.follows;
      return [
        ...(orderId ? [similarOrder(orderId, openKey)] : []),
        ...(line && isSecondLine ? [lineAtAddress(line, openKey)] : []),
      ];
    });
    return (await Promise.all(warnings)).flat();
  }
}

function similarOrder(orderId: string, { kind, path }: OpenKey): Warning {
  const { variant, words } = SHARED[kind];
  const message = `Order ${orderId} ${words}, and was still open when this came. If one is a mistake, cancel it.`;
  return { path, code: 'similarOrder', params: { variant, orderId }, message };
}

function lineAtAddress({ provider, productId }: NonNullable<Holders['line']>, { path }: OpenKey): Warning {
  const message = `Line ${productId} at ${provider} is in service at this address. Check that a second line is wanted.`;
  return { path, code: 'lineAtAddress', params: { provider, productId }, message };
}
