import { buildFor, type Catalog } from '#catalog';
import { didYouMean, editsBetween, nearest } from '#input';
import { InvalidInput, type Fault, type OrderItem, type Warning } from '#model';
import type { Provider } from '#providers';
import { locateItems } from './items.js';
import { ourNameFaults, PROVIDERS_OWN } from './offer-checks.js';

// An offering id that is not in our catalogue is assumed to be the provider's own, which only the provider can verify.
// So a mistyped offer id can be detected only by its similarity to one of our offers.

const FEW_OFFERS = 8;

interface Named {
  id: string;
  path: string;
  /** Whether its `@referredType` is `PROVIDERS_OWN`. */
  isMarked: boolean;
}

function offeringsIn(items: readonly OrderItem[] | undefined): Named[] {
  return locateItems(items).flatMap(({ item, path }) => {
    const { id, '@referredType': type } = item.productOffering ?? item.product?.productOffering ?? {};
    const at = `${path}${item.productOffering ? '' : '/product'}/productOffering/id`;
    return id ? { id, path: at, isMarked: type === PROVIDERS_OWN } : [];
  });
}

/**
 * The offer that an id probably means: one that is similar, and closer than any provider's offering in the catalogue.
 */
function meantOffer({ id, isMarked }: Named, catalog: Catalog): string | undefined {
  const isKnown = isMarked || catalog.providersOfferings.has(id) || catalog.isRetired(id);
  const offer = isKnown ? undefined : nearestOffer(id, catalog);
  if (!offer || offer.edits > Math.max(1, offer.id.length / 3)) return undefined;
  return [...catalog.providersOfferings].some((offering) => editsBetween(id, offering) <= offer.edits)
    ? undefined
    : offer.id;
}

export function mistypedOffers(items: readonly OrderItem[], catalog: Catalog): Fault[] {
  return offeringsIn(items).flatMap((named) => {
    const { id, path } = named;
    const meant = catalog.find(id) ? undefined : meantOffer(named, catalog);
    if (meant === undefined) return [];
    const allowed = catalog.all.length <= FEW_OFFERS ? catalog.all.map((offer) => offer.id) : undefined;
    const all = allowed ? ` There are: ${allowed.join(', ')}.` : '';
    const message = `There is no offer "${id}".${didYouMean(meant)}${all} If it is an offering of the provider’s own, give productOffering the "@referredType" "${PROVIDERS_OWN}".`;
    return {
      path,
      code: 'unknownOffer',
      params: { variant: 'mistypedOffer', value: id, suggestion: meant, allowed },
      message,
    };
  });
}

/** The offerings in a dialect's examples, which come from the provider's own document. */
export function documentedOfferings({ dialect }: Provider): string[] {
  return dialect.examples.order.flatMap(({ body }) =>
    offeringsIn(body.productOrderItem as OrderItem[]).map(({ id }) => id),
  );
}

/** Warns if none of an order's offerings is in the catalogue or `documented`, since the CRM then probably meant an offer. */
export function strangeOffers(items: readonly OrderItem[], catalog: Catalog, documented: readonly string[]): Warning[] {
  const named = offeringsIn(items);
  if (named.some(({ id, isMarked }) => isMarked || catalog.providersOfferings.has(id) || documented.includes(id)))
    return [];
  return named.flatMap(({ id, path }) => {
    const offer = (catalog.find(id) ?? catalog.isRetired(id)) ? undefined : nearestOffer(id, catalog);
    const message = `"${id}" is not one of our offers, so it is taken for an offering of the provider’s own. The nearest offer is "${offer?.id ?? ''}".`;
    return offer ? { path, code: 'unknownOffer', params: { value: id, suggestion: offer.id }, message } : [];
  });
}

/**
 * For an order that names no provider: puts the `strangeOffers` warnings first among an error's faults. If the caller
 * meant an offer, the provider's faults for that item are irrelevant.
 */
export function withStrangeOffers(error: unknown, strange: readonly Warning[]): unknown {
  if (!(error instanceof InvalidInput) || error.faults.every(({ path }) => path === '/provider')) return error;
  const unsaid = strange.filter(({ path }) => !error.faults.some((fault) => fault.path === path));
  return new InvalidInput([...unsaid, ...error.faults]);
}

/** Refuses our own names in a task's expanded items. They are left where the item was not ordered as an offer. */
export function offersInTask(items: readonly OrderItem[] | undefined, catalog: Catalog, provider: Provider): Fault[] {
  const offers = offeringsIn(items).flatMap((named) => {
    const offer = catalog.find(meantOffer(named, catalog));
    if (!offer) return [];
    const line = buildFor(offer, provider)?.items[0]?.offering;
    const instead = line === undefined ? '' : ` At ${provider.id}, the line of ${offer.id} is "${line}".`;
    return {
      path: named.path,
      code: 'notAllowed',
      params: { provider: provider.id, offerId: offer.id, suggestion: line },
      message: `Only an item that was ordered as an offer can be moved to another. This takes the provider’s own offering.${instead}`,
    };
  });
  return offers.length > 0 ? offers : ourNameFaults(items, catalog);
}

/** The offer most similar to `id`. Names are compared too, because a CRM may have sent an offer's name as its id. */
function nearestOffer(id: string, catalog: Catalog): { id: string; edits: number } | undefined {
  const offers = new Map(catalog.all.flatMap((offer) => [offer.name, offer.id].map((name) => [name, offer.id])));
  const name = nearest(id, offers.keys());
  return name === undefined ? undefined : { id: offers.get(name) ?? name, edits: editsBetween(id, name) };
}
