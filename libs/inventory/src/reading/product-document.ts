import { idsOfProduct, partyNamer, searchableIn, unlessEmpty, withoutGaps, type JsonObject, type Party } from '#model';
import { searchTerms } from '#query';
import { namesOf, startDateOf, terminationDateOf, type InstalledProduct } from '../lines/installed-product.js';

export const INVENTORY_API = '/tmf-api/productInventory/v4';

/** The filters that the `keys` column answers, each with its prefix there. */
export const KEY_PATHS = {
  id: 'n:',
  'relatedParty.id': 'p:',
  'productOffering.id': 'o:',
  'place.id': 'a:',
  'productOrderItem.productOrderId': 'r:',
  'offer.id': 'c:',
};

export type ProductDocument = JsonObject & { id: string };

/** A product as TMF637 has it. */
export function documentOf(provider: string, product: InstalledProduct): ProductDocument {
  const { id, name, description, status = 'active', productOffering, productSpecification, place } = product;
  const { parent, replaces, offer, characteristics, orders } = product;
  const aliases = namesOf(product).slice(1);
  return {
    id,
    '@type': 'Product',
    provider,
    name,
    description,
    status,
    startDate: startDateOf(product),
    terminationDate: terminationDateOf(product),
    productOffering,
    productSpecification,
    place,
    relatedParty: unlessEmpty(partiesOf(product)),
    ...product.attributes,
    alias: unlessEmpty(aliases.map((alias) => ({ id: alias }))),
    offer: offer && { id: offer.id },
    parentId: parent?.id,
    productCharacteristic: unlessEmpty(characteristics),
    productRelationship: unlessEmpty([
      ...(parent?.link === 'reliesOn' ? [{ relationshipType: 'reliesOn', product: { id: parent.id } }] : []),
      ...(replaces === undefined ? [] : [{ relationshipType: 'replaces', product: { id: replaces } }]),
    ]),
    productOrderItem: unlessEmpty(orders),
  };
}

/** The filter values and search terms that a product is found by. */
export function findableBy(product: InstalledProduct): { keys: string[]; terms: string[] } {
  const { productOffering, place = [], orders = [], offer, characteristics, attributes } = product;
  const parties = partiesOf(product);
  const keyed: Record<keyof typeof KEY_PATHS, (string | undefined)[]> = {
    id: namesOf(product),
    'relatedParty.id': parties.map(({ id }) => id),
    'productOffering.id': [productOffering?.id],
    'place.id': place.map(({ id }) => id),
    'productOrderItem.productOrderId': orders.map(({ productOrderId }) => productOrderId),
    'offer.id': [offer?.id],
  };
  const ids = [
    ...Object.values(keyed).flat(),
    ...idsOfProduct({ productCharacteristic: characteristics, ...attributes }),
  ];
  return {
    keys: Object.entries(KEY_PATHS).flatMap(([path, prefix]) =>
      keyed[path as keyof typeof KEY_PATHS].flatMap((value) => (value ? prefix + value.slice(0, 500) : [])),
    ),
    terms: searchTerms(searchableIn(parties, place, ids)),
  };
}

/** Ours, and the provider's in the roles that we have none for. */
function partiesOf({ parties, reportedParties = [] }: InstalledProduct): Party[] {
  const ours = parties?.list ?? [];
  const theirs = reportedParties.filter(({ role }) => !ours.some((party) => party.role === role));
  return partyNamer(parties?.orderId ?? '0'.repeat(26))([...ours, ...theirs]);
}

/** TMF637's lists, which a reply has even when they are empty. */
const EMPTY_LISTS = Object.fromEntries(
  [
    ...['agreement', 'place', 'product', 'productCharacteristic', 'productOrderItem', 'productPrice'],
    ...['productRelationship', 'productTerm', 'realizingResource', 'realizingService', 'relatedParty'],
  ].map((name) => [name, []]),
);

export function withLists(document: object): JsonObject {
  return { ...document, ...EMPTY_LISTS, ...withoutGaps(document) };
}

/** A product as a reply or an event has it. Its `href` is added on the way out, because our address can change. */
export function presentedProduct(publicUrl: string, document: { id: string }): JsonObject {
  const href = `${publicUrl}${INVENTORY_API}/product/${encodeURIComponent(document.id)}`;
  return { ...{ id: document.id, href }, ...withLists(document) };
}
