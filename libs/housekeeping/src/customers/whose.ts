import { isLive, type FoldedLine } from '#inventory';
import { isHolder, isSameCustomer, viewOrder, type Order, type Party } from '#model';
import { partiesIn, productIdsOf } from '../personal-data.js';

// Says which orders and lines are one customer's. A line can pass from one customer to another, its id can be used
// again after it has ended, and many orders name only their line.

export interface KnownLine extends FoldedLine {
  provider: string;
  /** All that an order may name it by: its products' ids, and references such as a contract number. */
  names: string[];
}

/** The customers that a line has had, oldest first, each with the time at which we learnt of them. */
export function holdersOf({ entries }: FoldedLine): { party: Party; since: number }[] {
  return entries.flatMap(({ fact, mention }) => {
    const party = (mention.parties ?? mention.ofLine?.parties)?.list.find(isHolder);
    return party ? { party, since: fact.noticedAt } : [];
  });
}

/** The customers that an order names itself, or else those that its line had when it was placed. */
export function customersOn(order: Order): Party[] {
  const own = partiesIn(viewOrder(order)).filter(isHolder);
  return own.length > 0 ? own : (order.plan.onLine?.relatedParty?.filter(isHolder) ?? []);
}

export class Customer {
  /** `known` are the parties, on orders and lines, that have the customer's id. */
  constructor(
    readonly id: string,
    readonly known: readonly Party[],
  ) {}

  /** For a party on one of the customer's lines. One with no id, as from an import, is known by its name. */
  is(party: Party | undefined): boolean {
    return party !== undefined && (party.id === this.id || isSameCustomer(party, this.known));
  }

  hasHeld(line: FoldedLine): boolean {
    return holdersOf(line).some(({ party }) => this.is(party));
  }

  owns(order: Order, lines: readonly KnownLine[]): boolean {
    const named = customersOn(order);
    if (named.some(({ id }) => id === this.id)) return true;
    const line = lineOf(order, lines);
    if (!line || !this.hasHeld(line)) return false;
    // On an order that it opens, a provider names the customer by an id and in a spelling of its own.
    if (named.length > 0 && order.origin === 'crm') return named.some((party) => this.is(party));
    const holders = holdersOf(line);
    return this.is((holders.findLast(({ since }) => since <= Date.parse(order.orderDate)) ?? holders[0])?.party);
  }
}

/** The line that an order has delivered to, or else the one that it named and that had not yet ended. */
function lineOf(order: Order, all: readonly KnownLine[]): KnownLine | undefined {
  const lines = all.filter(({ provider }) => provider === order.provider);
  const delivered = lines.find(({ entries }) => entries.some(({ fact }) => fact.orderId === order.id));
  if (delivered) return delivered;
  const { agreement = [], productOrderItem } = viewOrder(order);
  const values = productOrderItem.flatMap(({ product }) => product?.productCharacteristic ?? []);
  const names = new Set<unknown>([
    ...productIdsOf(order),
    ...agreement.map(({ id }) => id),
    ...values.map(({ value }) => value),
  ]);
  return lines
    .filter((line) => line.names.some((name) => names.has(name)) && endOf(line) >= Date.parse(order.orderDate))
    .sort((a, b) => endOf(a) - endOf(b))[0];
}

/** When we learnt that the line had ended. */
function endOf({ root, entries }: FoldedLine): number {
  if (isLive(root)) return Number.MAX_SAFE_INTEGER;
  return (entries.findLast(({ mention }) => mention.status === 'terminated') ?? entries.at(-1))?.fact.noticedAt ?? 0;
}
