import { Injectable } from '@nestjs/common';
import { factId, LineKnowledgeService, LineRepository, linesOf, namesOf, referencesOfLine } from '#inventory';
import { Conflict, customersEverOn, distinct, NotFound, type Order, type Party } from '#model';
import { OrderRepository } from '#orders';
import type { Queryable } from '#platform';
import { customerFormsOf, productIdsOf } from '../personal-data.js';
import { Customer, customersOn, holdersOf, type KnownLine } from './whose.js';

/** They are erased in one transaction, which locks every name of every line. */
const MAX_RECORDS = 500;

export interface CustomerRecords {
  customer: Customer;
  /** Oldest first. */
  orders: Order[];
  /** Those that the customer has, or once had. */
  lines: KnownLine[];
  /** Other customers' orders that name this one too: as their line's earlier customer, or until a correction. */
  others: Order[];
  /** The customer, in every form that those records have. */
  known: Party[];
}

/** Finds a customer's orders, then the lines that those and the inventory lead to, and then the other orders on those lines. */
@Injectable()
export class CustomerFinderService {
  constructor(
    private readonly orders: OrderRepository,
    private readonly lines: LineRepository,
    private readonly knowledge: LineKnowledgeService,
  ) {}

  async find(db: Queryable, id: string): Promise<CustomerRecords> {
    const hasId = (party: Party): boolean => party.id === id;
    const mentioning = await this.ordersMentioning(db, [id]);
    const partiesOn = (order: Order): Party[] => [...customersOn(order), ...customersEverOn(order)];
    const named = mentioning.filter((order) => partiesOn(order).some(hasId));
    const candidates = await this.linesOf(db, id, named);
    const holders = candidates.flatMap(holdersOf).map(({ party }) => party);
    const customer = new Customer(id, distinct([...named.flatMap(partiesOn), ...holders].filter(hasId)));

    const lines = candidates.filter((line) => customer.hasHeld(line));
    const orderIds = lines.flatMap(({ entries }) => entries.flatMap(({ fact }) => fact.orderId ?? []));
    const onLines = await this.ordersMentioning(db, [id, ...orderIds, ...lines.flatMap(({ names }) => names)]);
    const orders = onLines.filter((order) => customer.owns(order, candidates));
    const others = onLines.filter(
      (order) => !orders.includes(order) && partiesOn(order).some((party) => customer.is(party)),
    );
    if (orders.length + others.length + lines.length === 0)
      throw new NotFound('No order or line has a customer with this id.');
    const onOwnLines = lines.flatMap(holdersOf).flatMap(({ party }) => (customer.is(party) ? party : []));
    const known = distinct([
      ...customer.known,
      ...orders.filter(({ origin }) => origin === 'crm').flatMap(customerFormsOf),
      ...onOwnLines,
    ]);
    return { customer, orders, lines, others, known };
  }

  private async ordersMentioning(db: Queryable, ids: readonly string[]): Promise<Order[]> {
    return this.orders.findMany(withinLimit(await this.orders.findIdsMentioning(db, distinct(ids))), db);
  }

  private async linesOf(db: Queryable, id: string, orders: readonly Order[]): Promise<KnownLine[]> {
    const facts = withinLimit(await this.lines.findFactsOfParty(db, id));
    const found: KnownLine[] = [];
    for (const provider of new Set([...orders, ...facts].map((each) => each.provider))) {
      const isHere = (each: { provider: string }): boolean => each.provider === provider;
      const own = orders.filter(isHere);
      const factIds = [
        ...own.map((order) => factId('order', order.id)),
        ...facts.filter(isHere).map((fact) => fact.id),
      ];
      const held = await this.lines.find(db, provider, { names: own.flatMap(productIdsOf), factIds });
      for (const line of linesOf(held.facts)) {
        const references = referencesOfLine(line.root, this.knowledge.of(provider).rules).map(({ value }) => value);
        found.push({ ...line, provider, names: [...[line.root, ...line.products].flatMap(namesOf), ...references] });
      }
    }
    return found;
  }
}

function withinLimit<T>(records: T[]): T[] {
  if (records.length <= MAX_RECORDS) return records;
  const message = `This id leads to more than ${MAX_RECORDS} orders or lines. List them by relatedParty.id, and delete them one by one.`;
  throw new Conflict('tooMany', message, { params: { limit: MAX_RECORDS } });
}
