import { isLive, type InstalledProduct } from '#inventory';
import { Line } from './line.js';

const SAME_ENDING_MS = 86_400_000;

/**
 * A provider's inventory or an import may show what an order did, before that order is adopted. This is the line without
 * that, as the order found it. Nothing if another order has ended it.
 */
export function lineBeforeAdoptedOrder(
  named: InstalledProduct,
  products: readonly InstalledProduct[],
): Line | undefined {
  const endedTogether = ({ ended }: InstalledProduct): boolean =>
    !isLive(named) && !ended?.orderId && Math.abs((ended?.at ?? 0) - (named.ended?.at ?? 0)) < SAME_ENDING_MS;
  if (!isLive(named) && !endedTogether(named)) return undefined;
  const before = products.map((product) => ({
    ...product,
    status: !isLive(product) && endedTogether(product) ? 'active' : product.status,
    // The old offer then says what its values were.
    characteristics: products.some(({ offer }) => offer) ? undefined : product.characteristics,
  }));
  return new Line(named, before);
}
