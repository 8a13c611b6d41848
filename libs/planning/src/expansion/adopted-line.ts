import { endedTogether, isLive, type InstalledProduct } from '#inventory';
import { Line } from './line.js';

/**
 * A provider's inventory or an import may show what an order did, before that order is adopted. This is the line without
 * that, as the order found it. Nothing if another order has ended it.
 */
export function lineBeforeAdoptedOrder(
  named: InstalledProduct,
  products: readonly InstalledProduct[],
): Line | undefined {
  const isEndedByIt = (product: InstalledProduct): boolean =>
    endedTogether(product, named) && product.orders?.at(-1)?.orderItemAction !== 'delete';
  if (!isLive(named) && !isEndedByIt(named)) return undefined;
  const before = products.map((product) => ({
    ...product,
    status: isEndedByIt(product) ? 'active' : product.status,
    // The old offer then says what its values were.
    characteristics: products.some(({ offer }) => offer) ? undefined : product.characteristics,
  }));
  return new Line(named, before);
}
