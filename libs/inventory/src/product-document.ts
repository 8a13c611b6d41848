import { idsOfProduct, partyNamer, searchableIn, unlessEmpty, withoutGaps, type JsonObject } from '#model';
import { searchTerms } from '#query';
import { namesOf, type InstalledProduct } from './installed-product.js';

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

/** A product as TMF637 has it, and the keys and search terms that it is found by. */
export function documentOf(
  provider: string,
  product: InstalledProduct,
): { document: JsonObject; keys: string[]; terms: string[] } {
  const {
    id,
    name,
    description,
    status = 'active',
    startDate = product.assumed?.startDate,
    terminationDate = product.assumed?.terminationDate,
    productOffering,
    productSpecification,
    place,
    parent,
    offer,
    orders,
  } = product;
  const ours = product.parties?.list ?? [];
  const theirs = product.reportedParties?.filter(({ role }) => !ours.some((party) => party.role === role)) ?? [];
  const relatedParty = unlessEmpty(partyNamer(product.parties?.orderId ?? '0'.repeat(26))([...ours, ...theirs]));
  const keyed: Record<keyof typeof KEY_PATHS, (string | undefined)[] | undefined> = {
    id: namesOf(product),
    'relatedParty.id': relatedParty?.map((party) => party.id),
    'productOffering.id': [productOffering?.id],
    'place.id': place?.map((each) => each.id),
    'productOrderItem.productOrderId': orders?.map((entry) => entry.productOrderId),
    'offer.id': [offer?.id],
  };
  return {
    document: {
      id,
      '@type': 'Product',
      provider,
      name,
      description,
      status,
      startDate,
      terminationDate,
      productOffering,
      productSpecification,
      place,
      relatedParty,
      ...product.attributes,
      alias: unlessEmpty(
        namesOf(product)
          .slice(1)
          .map((alias) => ({ id: alias })),
      ),
      offer: offer && { id: offer.id },
      parentId: parent?.id,
      productCharacteristic: unlessEmpty(product.characteristics ?? []),
      productRelationship:
        parent?.link === 'reliesOn' ? [{ relationshipType: 'reliesOn', product: { id: parent.id } }] : undefined,
      productOrderItem: unlessEmpty(orders ?? []),
    },
    keys: Object.entries(KEY_PATHS).flatMap(
      ([path, prefix]) =>
        keyed[path as keyof typeof KEY_PATHS]?.flatMap((value) => (value ? prefix + value.slice(0, 500) : [])) ?? [],
    ),
    terms: searchTerms(
      searchableIn(relatedParty ?? [], place ?? [], [
        ...Object.values(keyed).flat(),
        ...idsOfProduct({ productCharacteristic: product.characteristics, ...product.attributes }),
      ]),
    ),
  };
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
