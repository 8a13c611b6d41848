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
    const settings = productCharacteristic.flatMap(({ name }, index): Fault | [] => {
      if (!catalog.isOurSetting(name)) return [];
      const message = `"${name}" is our own name, which the provider does not know. Set it on the line itself, with its offer or with no offering.`;
      return {
        path: `${path}/product/productCharacteristic/${index}/name`,
        code: 'notInOffer',
        params: { name },
        message,
      };
    });
    const id = productOffering?.id ?? '';
    return catalog.isRetired(id) ? [retiredOffer(id, `${path}/productOffering/id`), ...settings] : settings;
  });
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
    const message = `${offer.id} is no longer sold. Lines that are on it stay, but none can be added or moved to it.`;
    return isOnIt
      ? []
      : { path: `${path}/productOffering/id`, code: 'notSellable', params: { offerId: offer.id }, message };
  });
}
