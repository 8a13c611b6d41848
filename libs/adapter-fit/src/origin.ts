import { wordTable } from '#adapter';
import type { JsonObject } from '#model';

/** The guide's category, then the wiki's older ones. */
const isTermination = wordTable({
  termination: true,
  terminationByProvider: true,
  terminationBySeller: true,
  terminationProviderChange: true,
});

/** Who opened an order. A sparse event shows neither our reference nor a category. */
type Origin = 'buyer' | 'seller' | 'unknown';

/** What a reader needs to tell the seller's own word from an echo of what we sent. */
export interface Context {
  origin: Origin;
  /** Whether the event says that the seller changed this attribute. */
  hasChanged(attribute: string): boolean;
  /** Whether this attribute of the order is the seller's word: on its own order, or where it says that it changed it. */
  isSellersWord(attribute: string): boolean;
}

export function originOf(order: JsonObject, reference: string | undefined): Origin {
  if (reference !== undefined) return 'buyer';
  return isTermination(order.category) ? 'seller' : 'unknown';
}

export function contextOf(origin: Origin, changedPaths: readonly string[]): Context {
  const hasChanged = (attribute: string): boolean =>
    changedPaths.some((path) => path.toLowerCase().includes(attribute.toLowerCase()));
  return { origin, hasChanged, isSellersWord: (attribute) => origin === 'seller' || hasChanged(attribute) };
}
