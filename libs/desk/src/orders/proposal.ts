import type { Catalog } from '#catalog';
import { allItems, isObject, type OrderView, type Place } from '#model';
import type { Provider } from '#providers';
import { siteIn } from '../describe.js';

/** What a provider suggests in place of an order. An adapter reports it in `providerDetails`, under these names. */
export interface Suggested {
  /** The provider's own offering, and our offer if one is built on it. */
  offering?: string;
  offerId?: string;
  place?: Place;
  retryDate?: string;
}

export function suggestedFor(view: OrderView, provider: Provider | undefined, catalog: Catalog): Suggested {
  const { alternateProductOffering, correctedAddress, earliestOrderRetry } = view.providerDetails ?? {};
  const offerings = [alternateProductOffering]
    .flat()
    .flatMap((each) => (isObject(each) && typeof each.id === 'string' ? each.id : []));
  const ours =
    provider && catalog.offeringsAt(provider).find(({ build }) => offerings.includes(build.items[0]?.offering ?? ''));
  return {
    offering: ours?.build.items[0]?.offering ?? offerings[0],
    offerId: ours?.offer.id,
    place: isObject(correctedAddress) ? completed(correctedAddress, view) : undefined,
    retryDate: typeof earliestOrderRetry === 'string' ? earliestOrderRetry : undefined,
  };
}

/** A provider may name only what it corrects. The old key and the old house's suffix do not go with a new address. */
function completed(corrected: Partial<Place>, view: OrderView): Place {
  const places = allItems(view.productOrderItem).flatMap(({ product }) => product?.place ?? []);
  const { id, streetNrSuffix, ...ours } = siteIn(places) ?? {};
  const suffix = corrected.streetNr === undefined ? { streetNrSuffix } : {};
  return { ...ours, ...suffix, ...corrected, role: 'installationAddress' };
}
