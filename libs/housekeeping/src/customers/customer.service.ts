import { Injectable } from '@nestjs/common';
import { documentOf, factId, isLive, namesOf, presentedProduct, type FoldedLine } from '#inventory';
import { Conflict, distinct, isHolder, same, viewOrder, viewTask, type JsonObject } from '#model';
import { OrderStore, presented } from '#orders';
import { Database, Settings, type Transaction } from '#platform';
import { Providers } from '#providers';
import { ErasureService, refuseIfOpen, type ErasedAtProvider } from '../erasure.service.js';
import { CustomerFinderService, type CustomerRecords } from './customer-finder.service.js';
import type { CustomerErasure, CustomerExport, LineName } from './customer.dto.js';
import { RedactionService } from './redaction.service.js';
import { holdersOf, type Customer, type KnownLine } from './whose.js';

/** Exports and erases all orders and lines of one customer. */
@Injectable()
export class CustomerService {
  constructor(
    private readonly finder: CustomerFinderService,
    private readonly erasure: ErasureService,
    private readonly redaction: RedactionService,
    private readonly store: OrderStore,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  async export(id: string): Promise<Record<keyof CustomerExport, unknown>> {
    const { customer, orders, lines } = await this.finder.find(this.database, id);
    const { publicUrl } = this.settings;
    // A line that has passed on shows its next customer, who is not part of this export.
    const held = lines.filter((line) => isHeldBy(customer, line));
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
      const { orders, others, lines, known } = records;
      orders.forEach(refuseIfOpen);
      if (!dryRun) {
        for (const order of others) await this.redaction.redact(transaction, order, known, actor);
        // At every provider, since any may have sent a notification that names the customer.
        const used = [...orders, ...others, ...lines].map(({ provider }) => provider);
        const providers = distinct([...this.providers.all.map((each) => each.id), ...used]).sort();
        const all = providers.map((provider) => erasedAt(provider, records));
        await this.erasure.erase(transaction, all, known, actor);
      }
      return {
        id,
        dryRun,
        orders: orders.map((order) => order.id),
        otherOrders: others.map((order) => order.id),
        lines: lines.map(nameOf),
      };
    });
  }

  /** Finds the records again once their orders are locked, since one may have been placed or changed meanwhile. */
  private async findLocked(transaction: Transaction, id: string): Promise<CustomerRecords> {
    const idsIn = ({ orders, others }: CustomerRecords): string[] =>
      [...orders, ...others].map((order) => order.id).sort();
    const ids = idsIn(await this.finder.find(transaction, id));
    for (const orderId of ids) await this.store.lock(transaction, orderId);
    const records = await this.finder.find(transaction, id);
    if (same(idsIn(records), ids)) return records;
    throw new Conflict('concurrentRequest', 'The customer’s orders are changing at this moment. Try again.');
  }

  private present({ provider, root, products }: KnownLine): JsonObject {
    const [line, ...parts] = [root, ...products.filter((product) => product !== root)].map((product) =>
      presentedProduct(this.settings.publicUrl, documentOf(provider, product)),
    );
    return { ...line, product: parts };
  }
}

function erasedAt(provider: string, { customer, orders, others, lines }: CustomerRecords): ErasedAtProvider {
  const isHere = (each: { provider: string }): boolean => each.provider === provider;
  const names = lines.filter(isHere).flatMap(({ root, products }) => [root, ...products].flatMap(namesOf));
  const factIds = others.filter(isHere).map(({ id }) => factId('order', id));
  // A line may have events from before its order's customer was corrected.
  const isConcerned = (line: FoldedLine): boolean =>
    customer.hasHeld(line) ||
    (holdersOf(line).length > 0 && line.entries.some(({ fact }) => factIds.includes(fact.id)));
  // The references of a line that has ended or passed on may be in use for somebody else.
  const live = lines.filter((line) => isHere(line) && isLive(line.root) && isHeldBy(customer, line));
  return {
    provider,
    orders: orders.filter(isHere),
    lines: { leads: { names, factIds }, select: (found) => found.filter(isConcerned) },
    references: [...names, ...live.flatMap((line) => line.names)],
  };
}

function isHeldBy(customer: Customer, { root }: FoldedLine): boolean {
  return customer.is(root.parties?.list.find(isHolder));
}

function nameOf({ provider, root }: KnownLine): LineName {
  return { provider, id: root.id };
}
