import { allItems, fullName, sentContent, viewOrder, type Order } from '#model';
import { productsOf } from './store/product-claims.js';

/** What an order's data can be recognised by, where nothing ties it to the order. */
export interface Traces {
  /** Ours and the provider's, for the order and its tasks. */
  ids: string[];
  /** Of any length, so not all of them are fit to search a text for. */
  products: string[];
  /** The customer's names, e-mail addresses and phone numbers. */
  personal: string[];
}

/** The people who are the customer or stand for them. The rest are our own staff's and the provider's, on every order. */
const CUSTOMERS_ROLES = ['customer', 'installationContact'];
/** A phone number's last digits are the same with any prefix. */
const PHONE_DIGITS = 9;
const SHORTEST_TRACE = 5;

export function tracesOf(order: Order): Traces {
  const { providerOrderId, discardedIds = [], tasks, items = [], concerns } = order.progress;
  const copies = concerns.flatMap(({ kind, subject }) => (kind === 'duplicateOrder' ? subject : []));
  const people = [viewOrder(order), order.plan.content, sentContent(order.plan)]
    .flatMap(({ relatedParty = [], productOrderItem }) => [
      ...relatedParty,
      ...allItems(productOrderItem).flatMap(({ product }) => product?.relatedParty ?? []),
    ])
    .filter(({ role = 'customer' }) => CUSTOMERS_ROLES.includes(role));
  return {
    ids: telling([
      order.id,
      providerOrderId,
      ...discardedIds,
      ...copies,
      ...tasks.flatMap((task) => [task.id, task.providerTaskId]),
    ]),
    products: distinct([...productsOf(order), ...items.map(({ productId }) => productId?.value)]),
    personal: telling(
      people.flatMap((party) => [
        fullName(party),
        party.email,
        ...[party.phone, party.mobile].map((number) => number?.slice(-PHONE_DIGITS)),
      ]),
    ),
  };
}

/** Those that are too long to stand in another customer's data by chance. */
export function telling(values: (string | undefined)[]): string[] {
  return distinct(values).filter((text) => text.length >= SHORTEST_TRACE);
}

function distinct(values: (string | undefined)[]): string[] {
  return [...new Set(values)].filter((value) => value !== undefined);
}
