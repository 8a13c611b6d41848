import type { OrderItem } from '../order/content.js';
import type { Order } from '../order/order.js';
import { sitesOf } from './sites.js';

/**
 * A value that two open orders share mostly by mistake, so that the second gets a warning. `path` is where this order
 * has it.
 */
export interface OpenKey {
  key: string;
  kind: 'externalId' | 'address';
  path: string;
  /** For an address, as `sitesOf` gives it. */
  site?: string;
}

/** An order that has ended has no keys. */
export function openKeysOf({ plan, progress }: Pick<Order, 'plan' | 'progress'>): OpenKey[] {
  if (progress.status.final) return [];
  const { externalId, productOrderItem } = plan.content;
  const isNewLine = plan.orderType === 'new' || plan.orderType === 'switch';
  const keys = isNewLine ? addressKeys(productOrderItem, '') : [];
  if (externalId !== undefined) keys.unshift({ key: `x:${externalId}`, kind: 'externalId', path: '/externalId' });
  return keys.filter(({ key }, index) => keys.findIndex((other) => other.key === key) === index);
}

function addressKeys(items: readonly OrderItem[] | undefined, parent: string): OpenKey[] {
  return (items ?? []).flatMap(({ product, productOrderItem }, index) => {
    const item = `${parent}/productOrderItem/${index}`;
    const own = (product?.place ?? []).flatMap((place, position): OpenKey[] => {
      const [site] = sitesOf(place);
      return site ? [{ key: `a:${site}`, kind: 'address', site, path: `${item}/product/place/${position}` }] : [];
    });
    return [...own, ...addressKeys(productOrderItem, item)];
  });
}
