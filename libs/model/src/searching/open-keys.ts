import type { OrderItem, Place } from '../order/content.js';
import type { Order } from '../order/order.js';
import { withoutUmlauts, wordsOf } from './words.js';

/**
 * A value that two open orders share mostly by mistake, so that the second gets a warning. `path` is where this order
 * has it.
 */
export interface OpenKey {
  key: string;
  kind: 'externalId' | 'address';
  path: string;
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
      const site = place.role === 'shippingAddress' ? undefined : siteOf(place);
      return site ? [{ key: `a:${site}`, kind: 'address', path: `${item}/product/place/${position}` }] : [];
    });
    return [...own, ...addressKeys(productOrderItem, item)];
  });
}

/**
 * A key for the address that is the same however it is spelt. If the place has the provider's id, that replaces the
 * street.
 */
function siteOf(place: Place): string | undefined {
  const { id, postcode, streetName, streetNr, streetNrSuffix = '' } = place;
  const letters = (text: string): string => wordsOf(withoutUmlauts(text)).join('');
  // A dash or slash before a digit is kept, because number 1-3 is not 13, and floor -1 is not floor 1.
  const numbered = (text = ''): string =>
    text
      .toLowerCase()
      .replace(/\s|[-/#]+$|[-/](?=\D)/g, '')
      .replace(/(?<!\d)0+(?=\d)/g, '');
  const street = postcode &&
    streetName &&
    streetNr && [
      letters(postcode),
      letters(streetName).replace(/strasse$/, 'str'),
      numbered(streetNr + streetNrSuffix),
    ];
  const house = id === undefined ? street : [numbered(id)];
  const within = [place.building, place.staircase, place.floor, place.apartmentNumber].map(numbered);
  return (
    house &&
    Array.from([...house, ...within].join('|'))
      .slice(0, 300)
      .join('')
  );
}
