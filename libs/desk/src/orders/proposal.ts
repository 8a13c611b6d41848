import type { Catalog } from '#catalog';
import { isObject, type OrderView, type Place } from '#model';
import type { Provider } from '#providers';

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
    place: isObject(correctedAddress) ? { ...correctedAddress, role: 'installationAddress' } : undefined,
    retryDate: typeof earliestOrderRetry === 'string' ? earliestOrderRetry : undefined,
  };
}
