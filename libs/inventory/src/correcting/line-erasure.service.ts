import { Injectable } from '@nestjs/common';
import { Conflict, NotFound } from '#model';
import { Clock, Database, type Transaction } from '#platform';
import { erasureOf, namesCustomer, reachOf, rewritten, type Deletion } from '../lines/erasure.js';
import { factId, type Fact } from '../lines/fact.js';
import { lineWith, linesOf, type FoldedLine } from '../lines/fold-line.js';
import { namesOf } from '../lines/installed-product.js';
import { LineResolver } from '../reading/line.resolver.js';
import { LineEventRepository } from '../storing/line-event.repository.js';
import type { Leads } from '../storing/line.repository.js';
import { LineStore } from '../storing/line.store.js';
import { ProductClaimRepository } from '../storing/product-claim.repository.js';

export interface ErasedLines {
  leads: Leads;
  select: (lines: readonly FoldedLine[]) => FoldedLine[];
}

/** The lines that an order has delivered to. If there is none, those of the products that it names. */
export function linesOfOrder(orderId: string, names: readonly string[]): ErasedLines {
  const select = (lines: readonly FoldedLine[]): FoldedLine[] => {
    const delivered = lines.filter(({ entries }) => entries.some(({ fact }) => fact.orderId === orderId));
    return delivered.length > 0 ? delivered : [...new Set(names.flatMap((name) => lineWith(name, lines) ?? []))];
  };
  return { leads: { names, factIds: [factId('order', orderId)] }, select };
}

/** Removes a line's customer, or a whole imported line, from the facts and the events. */
@Injectable()
export class LineErasureService {
  constructor(
    private readonly store: LineStore,
    private readonly resolver: LineResolver,
    private readonly events: LineEventRepository,
    private readonly claims: ProductClaimRepository,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** Removes the customer from those lines that `select` picks, of all that the leads give. */
  async eraseCustomer(
    transaction: Transaction,
    provider: string,
    { leads, select }: ErasedLines,
    deletion: Deletion,
  ): Promise<void> {
    const held = await this.store.lock(transaction, provider, leads);
    const lines = select(linesOf(held.facts));
    // One order's fact can be about several lines, so each line is erased from what the one before has left.
    const revision = new Map<string, Fact>();
    for (const line of lines) {
      const facts = held.facts.map((fact) => revision.get(fact.id) ?? fact);
      for (const fact of erasureOf(line, facts, deletion, this.clock.now())) revision.set(fact.id, fact);
    }
    await this.store.save(transaction, provider, held, [...revision.values()]);

    for (const line of lines) {
      const reach = reachOf(line, deletion);
      if (reach === 'copy') continue;
      // If the line's id has been used again since, its later events are about another customer.
      const isWhole = reach === 'all' && line.products.includes(line.root);
      const rootIds = line.entries.flatMap(({ mention: { id, aliases = [] } }) => [id ?? [], aliases].flat());
      await this.events.erase(transaction, provider, rootIds, isWhole ? () => true : namesCustomer(line, deletion));
    }
  }

  /** Removes an imported line with its parts and its customer. The provider is not told. */
  async forget(provider: string, name: string): Promise<void> {
    await this.database.transaction(async (transaction) => {
      const [named] = await this.resolver.findProducts([name], provider, transaction);
      const id = named?.product.id ?? name;
      const held = await this.store.lock(transaction, provider, { names: [id] });
      const line = lineWith(id, linesOf(held.facts));
      if (!line) throw new NotFound('This provider has no product with this id in the inventory.');
      const { root, entries } = line;
      if (root.id !== id) {
        const message = `This is a part of product ${root.id}. Name the line itself.`;
        throw new Conflict('notALine', message, { params: { lineId: root.id } });
      }
      const made = entries.find(({ fact, mention }) => fact.source === 'order' && mention.isLine)?.fact.orderId;
      if (made) {
        const message = `Order ${made} made this line, so it is not forgotten. Terminate it instead.`;
        throw new Conflict('notImported', message, { params: { orderId: made } });
      }
      const [open] = await this.claims.find(transaction, provider, line.products.flatMap(namesOf));
      if (open) {
        const message = `Order ${open.orderId} is still open on this line. Wait for it to end, or cancel it.`;
        throw new Conflict('productBusy', message, { params: { orderId: open.orderId } });
      }
      await this.store.save(
        transaction,
        provider,
        held,
        rewritten(held.facts, line, () => []),
      );
    });
  }
}
