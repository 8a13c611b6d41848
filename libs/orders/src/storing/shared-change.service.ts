import { AsyncResource } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import { Database, MAX_SHARED_MS, SharedTransaction, type Transaction } from '#platform';
import { Providers } from '#providers';
import { OrderStore, type OrderChange } from './order.store.js';
import type { OrderWrite } from '../repositories/order-save.sql.js';
import type { StoredOrder } from '../repositories/order.repository.js';

/**
 * How many shared transactions may be open at once for each provider. Only a few jobs run at once, so a second
 * transaction would halve the size of the batches.
 */
const AT_A_TIME = 1;

interface Wanted {
  id: string;
  prepare(order: StoredOrder, transaction: Transaction): Promise<OrderWrite>;
}

/**
 * Does what `OrderStore.change` does, but changes that workers make to one provider's orders at the same time share a
 * commit.
 */
@Injectable()
export class SharedChangeService {
  private readonly shared = new Map<string, SharedTransaction<Wanted, boolean>>();

  constructor(
    private readonly store: OrderStore,
    providers: Providers,
    database: Database,
  ) {
    for (const { id } of providers.all)
      this.shared.set(
        id,
        new SharedTransaction(database, (transaction, all) => this.changeAll(transaction, all), AT_A_TIME),
      );
  }

  /** `decide` runs again if the shared transaction is rolled back. Only its last result is committed. False if there is no such order. */
  async change(
    provider: string,
    id: string,
    decide: (order: StoredOrder, transaction: Transaction) => OrderChange | Promise<OrderChange>,
  ): Promise<boolean> {
    // Another caller may run the batch. Binding keeps this work in the trace of the job that asked for it.
    const prepare = AsyncResource.bind(async (order: StoredOrder, transaction: Transaction) =>
      this.store.prepare(order, await decide(order, transaction)),
    );
    if (await this.shared.get(provider)?.join({ id, prepare })) return true;
    return (await this.store.change(id, decide)) !== undefined;
  }

  private async changeAll(transaction: Transaction, all: readonly Wanted[]): Promise<boolean[]> {
    const free = await this.store.lockFree(
      transaction,
      all.map(({ id }) => id),
    );
    const writes = new Map<Wanted, OrderWrite>();
    const closesAt = performance.now() + MAX_SHARED_MS;
    for (const wanted of all) {
      if (performance.now() > closesAt) break;
      const order = free.get(wanted.id);
      // A second change to the same order is left out of the batch, and then gets a transaction of its own.
      free.delete(wanted.id);
      if (order) writes.set(wanted, await wanted.prepare(order, transaction));
    }
    await this.store.saveAll(transaction, [...writes.values()]);
    return all.map((wanted) => writes.has(wanted));
  }
}
