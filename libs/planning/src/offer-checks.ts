import type { Catalog } from '#catalog';
import { isLive, offerOf } from '#inventory';
import type { Fault, OrderItem, Plan } from '#model';
import { locateItems } from './items.js';
import { productOf, type NamedLines } from './named-lines.js';

/** The `@referredType` that marks an offering as the provider's own, even if its id resembles one of our offers. */
export const PROVIDERS_OWN = 'ProviderOffering';

/** For items that go to a provider as they are. It knows neither our offers nor their parameters and options. */
export function ourNameFaults(items: readonly OrderItem[] | undefined, catalog: Catalog): Fault[] {
  return locateItems(items).flatMap(({ item, path }) => {
    const { productOffering, productCharacteristic = [] } = productOf(item);
    if (productOffering?.['@referredType'] === PROVIDERS_OWN) return [];
    const settings = productCharacteristic.flatMap(({ name }, index) =>
      catalog.isOurSetting(name) ? ourSetting(name, `${path}/product/productCharacteristic/${index}/name`) : [],
    );
    const id = productOffering?.id ?? '';
    return [...ourOfferingFaults(id, `${path}/productOffering/id`, catalog), ...settings];
  });
}

function ourOfferingFaults(id: string, path: string, catalog: Catalog): Fault[] {
  if (catalog.isRetired(id)) return [retiredOffer(id, path)];
  return catalog.isOurSetting(id) && !catalog.providersOfferings.has(id) ? [ourSetting(id, path)] : [];
}

function ourSetting(name: string, path: string): Fault {
  const message = `"${name}" is our own name, which the provider does not know. Give it as a characteristic of the line itself, with its offer or with no offering.`;
  return { path, code: 'notInOffer', params: { name }, message };
}

export function retiredOffer(offerId: string, path: string): Fault {
  const message = `The offer "${offerId}" has left the catalogue. A line that is on it can be moved to another offer, or terminated.`;
  return { path, code: 'offerRetired', params: { offerId }, message };
}

/** An offer with `sellable: false` takes no new line and no move. `isAccepted` names offers that the order had already. */
export function unsellableFaults(
  { content, lines: planned = [] }: Plan,
  lines: NamedLines,
  catalog: Catalog,
  isAccepted: (offerId: string) => boolean,
): Fault[] {
  const items = locateItems(content.productOrderItem);
  return planned.flatMap(({ itemId, offer }) => {
    if (!offer || catalog.find(offer.id)?.sellable !== false || isAccepted(offer.id)) return [];
    const { item, path = '' } = items.find((each) => each.item.id === itemId) ?? {};
    const root = lines.find(item?.product?.id)?.line.root;
    const isOnIt = root && isLive(root) && offerOf(root)?.id === offer.id;
    return isOnIt ? [] : unsellableOffer(offer.id, `${path}/productOffering/id`);
  });
}

export function unsellableOffer(offerId: string, path: string): Fault {
  const message = `${offerId} is no longer sold. Lines that are on it stay, but none can be added or moved to it.`;
  return { path, code: 'notSellable', params: { offerId }, message };
}
