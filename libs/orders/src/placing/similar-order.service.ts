import { Injectable } from '@nestjs/common';
import { openKeysOf, type OpenKey, type Order, type Warning } from '#model';
import { OpenOrderKeyRepository } from '../repositories/open-order-key.repository.js';

const SHARED: Record<OpenKey['kind'], { variant: string; words: string }> = {
  externalId: { variant: 'sameExternalId', words: 'has the same externalId' },
  address: { variant: 'sameAddress', words: 'is for a new line at the same address' },
};

/**
 * Warns when an order has the same `externalId` or new-line address as an open order. That may be intended, as with a
 * second line at one address, so the order is never refused.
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
      order.id,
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
    const stored = this.find(order.id, keys).then(store);
    for (const { key } of first) this.arriving.set(key, stored);
    try {
      return await stored;
    } finally {
      for (const { key } of first) this.arriving.delete(key);
    }
  }

  private async find(orderId: string, keys: readonly OpenKey[]): Promise<Warning[]> {
    const warnings = keys.map(async (openKey) => {
      const { key } = openKey;
      const ahead = this.arriving.get(key);
      let id = await this.keys.firstHolder(key, orderId);
      if (!id && ahead) id = await Promise.allSettled([ahead]).then(() => this.keys.firstHolder(key, orderId));
      return id ? similarOrder(id, openKey) : [];
    });
    return (await Promise.all(warnings)).flat();
  }
}

function similarOrder(orderId: string, { kind, path }: OpenKey): Warning {
  const { variant, words } = SHARED[kind];
  const message = `Order ${orderId} ${words}, and was still open when this came. If one is a mistake, cancel it.`;
  return { path, code: 'similarOrder', params: { variant, orderId }, message };
}
