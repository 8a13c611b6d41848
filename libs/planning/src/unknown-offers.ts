import { buildFor, type Catalog } from '#catalog';
import { didYouMean, editsBetween, nearest } from '#input';
import { InvalidInput, type Fault, type OrderItem, type Warning } from '#model';
import type { Provider } from '#providers';
import { locateItems } from './items.js';

// An offering's id that is not one of our offers is taken for the provider's own, and only the provider can say whether
// it is. So a slip in an offer's id has to be told by its looks.

interface Named {
  id: string;
  path: string;
}

function offeringsIn(items: readonly OrderItem[] | undefined): Named[] {
  return locateItems(items).flatMap(({ item, path }) => {
    const id = (item.productOffering ?? item.product?.productOffering)?.id;
    return id ? { id, path: `${path}${item.productOffering ? '' : '/product'}/productOffering/id` } : [];
  });
}

/** The ids that are close to one of our offers, and closer than to any offering that the catalogue has of a provider. */
export function mistypedOffers(items: readonly OrderItem[] | undefined, catalog: Catalog): Fault[] {
  return offeringsIn(items).flatMap(({ id, path }) => {
    if (catalog.find(id) ?? catalog.providersOfferings.has(id)) return [];
    const offer = nearestOffer(id, catalog);
    if (!offer || offer.edits > Math.max(1, offer.id.length / 3)) return [];
    if ([...catalog.providersOfferings].some((offering) => editsBetween(id, offering) <= offer.edits)) return [];
    const message = `There is no offer "${id}".${didYouMean(offer.id)} If it is an offering of the provider’s own, give productOffering the "@referredType" "${PROVIDERS_OWN}".`;
    return isMarkedAsOwn(items, id) ? [] : { path, code: 'unknownOffer', message };
  });
}

/** Says of an offering that it is the provider's, however like one of our offers it looks. */
const PROVIDERS_OWN = 'ProviderOffering';

function isMarkedAsOwn(items: readonly OrderItem[] | undefined, id: string): boolean {
  return locateItems(items)
    .map(({ item }) => item.productOffering ?? item.product?.productOffering)
    .some((offering) => offering?.id === id && offering['@referredType'] === PROVIDERS_OWN);
}

/** For an order that names no provider, and so probably meant an offer, although the catalogue knows none of its ids. */
export function strangeOffers(items: readonly OrderItem[], catalog: Catalog): Warning[] {
  const named = offeringsIn(items);
  if (named.some(({ id }) => catalog.providersOfferings.has(id) || isMarkedAsOwn(items, id))) return [];
  return named.flatMap(({ id, path }) => {
    const offer = catalog.find(id) ? undefined : nearestOffer(id, catalog);
    const message = `"${id}" is not one of our offers, so it is taken for an offering of the provider’s own. The nearest offer is "${offer?.id ?? ''}".`;
    return offer ? { path, message } : [];
  });
}

/** What a provider's rules ask of such an item is beside the point if an offer was meant, so that is said first. */
export function withStrangeOffers(error: unknown, strange: readonly Warning[]): unknown {
  if (!(error instanceof InvalidInput)) return error;
  const unsaid = strange.filter(({ path }) => !error.faults.some((fault) => fault.path === path));
  return new InvalidInput([...unsaid.map((warning) => ({ ...warning, code: 'unknownOffer' })), ...error.faults]);
}

/** A task's items go to the provider as they are written, and it does not know our offers. */
export function offersInTask(items: readonly OrderItem[] | undefined, catalog: Catalog, provider: Provider): Fault[] {
  return offeringsIn(items).flatMap(({ id, path }) => {
    const offer = catalog.find(id);
    if (!offer || catalog.providersOfferings.has(id)) return [];
    const line = buildFor(offer, provider)?.items[0]?.offering;
    const instead = line === undefined ? '' : ` At ${provider.id}, this offer’s line is "${line}".`;
    return {
      path,
      code: 'notAllowed',
      message: `A task takes the provider’s own offerings, not our offers.${instead}`,
    };
  });
}

/** A CRM may also have taken an offer's name for its id. */
function nearestOffer(id: string, catalog: Catalog): { id: string; edits: number } | undefined {
  const offers = new Map(catalog.all.flatMap((offer) => [offer.name, offer.id].map((name) => [name, offer.id])));
  const name = nearest(id, offers.keys());
  return name === undefined ? undefined : { id: offers.get(name) ?? name, edits: editsBetween(id, name) };
}
