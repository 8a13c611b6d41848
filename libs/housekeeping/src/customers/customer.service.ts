import { Injectable } from '@nestjs/common';
import { documentOf, namesOf, presentedProduct } from '#inventory';
import { Conflict, distinct, same, viewOrder, viewTask, type JsonObject, type Order } from '#model';
import { OrderStore, presented } from '#orders';
import { Database, Settings, type Transaction } from '#platform';
import { Providers } from '#providers';
import { ErasureService, refuseIfOpen, type ErasedAtProvider } from '../erasure.service.js';
import { CustomerFinderService, type CustomerRecords } from './customer-finder.service.js';
import type { CustomerErasure, CustomerExport, LineName } from './customer.dto.js';
import { isHolder, type KnownLine } from './whose.js';

/** Exports and erases all orders and lines of one customer. */
@Injectable()
export class CustomerService {
  constructor(
    private readonly finder: CustomerFinderService,
    private readonly erasure: ErasureService,
    private readonly store: OrderStore,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  async export(id: string): Promise<Record<keyof CustomerExport, unknown>> {
    const { customer, orders, lines } = await this.finder.find(this.database, id);
    const { publicUrl } = this.settings;
    // A line that has passed on shows its next customer, who is not part of this export.
    const held = lines.filter(({ root }) => customer.is(root.parties?.list.find(isHolder)));
    const tasks = orders.flatMap((order) =>
      order.progress.tasks.map((task) => presented(publicUrl, viewTask(order, task))),
    );
    return {
      id,
      orders: orders.map((order) => presented(publicUrl, viewOrder(order))),
      cancellations: tasks.filter(({ kind }) => !kind),
      changes: tasks.filter(({ kind }) => kind),
      lines: held.map((line) => this.present(line)),
      formerLines: lines.filter((line) => !held.includes(line)).map(nameOf),
    };
  }

  erase(id: string, actor: string, dryRun = false): Promise<CustomerErasure> {
    return this.database.transaction(async (transaction) => {
      const records = await this.findLocked(transaction, id);
      const { orders, lines, people } = records;
      orders.forEach(refuseIfOpen);
      if (!dryRun) {
        await this.eraseFromSuccessors(transaction, records);
        // At every provider, since any may have sent a notification that names the customer.
        const used = [...orders, ...lines].map(({ provider }) => provider);
        const providers = distinct([...this.providers.all.map((each) => each.id), ...used]).sort();
        const all = providers.map((provider) => erasedAt(provider, records));
        await this.erasure.erase(transaction, all, people, actor);
      }
      return { id, dryRun, orders: orders.map((order) => order.id), lines: lines.map(nameOf) };
    });
  }

  /** Finds the records again once their orders are locked, since one may have been placed or changed meanwhile. */
  private async findLocked(transaction: Transaction, id: string): Promise<CustomerRecords> {
    const idsIn = ({ orders, successors }: CustomerRecords): string[] =>
      [...orders, ...successors].map((order) => order.id).sort();
    const ids = idsIn(await this.finder.find(transaction, id));
    for (const orderId of ids) await this.store.lock(transaction, orderId);
    const records = await this.finder.find(transaction, id);
    if (same(idsIn(records), ids)) return records;
    throw new Conflict('concurrentRequest', 'The customer’s orders are changing at this moment. Try again.');
  }

  private async eraseFromSuccessors(transaction: Transaction, { successors }: CustomerRecords): Promise<void> {
    for (const order of successors) {
      const plan: Order['plan'] = { ...order.plan, onLine: { ...order.plan.onLine, relatedParty: undefined } };
      await this.store.save(transaction, order, { updates: [{ type: 'edited', plan }] });
    }
  }

  private present({ provider, root, products }: KnownLine): JsonObject {
    const [line, ...parts] = [root, ...products.filter((product) => product !== root)].map((product) =>
      presentedProduct(this.settings.publicUrl, documentOf(provider, product)),
    );
    return { ...line, product: parts };
  }
}

function erasedAt(provider: string, { customer, orders, lines }: CustomerRecords): ErasedAtProvider {
  const products = lines.flatMap((line) => (line.provider === provider ? [line.root, ...line.products] : []));
  return {
    provider,
    orders: orders.filter((order) => order.provider === provider),
    lines: {
      leads: { names: products.flatMap(namesOf) },
      select: (found) => found.filter((line) => customer.hasHeld(line)),
    },
  };
}

function nameOf({ provider, root }: KnownLine): LineName {
  return { provider, id: root.id };
}
