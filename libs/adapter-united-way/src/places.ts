import { wordTable } from '#adapter';
import type { Place } from '#model';
import { TITLE } from './buyer.js';
import type { AddressCodes, Options } from './options.js';
import { rootFirst, type Routed, type Tree } from './tree.js';
import type { WireAddress, WirePlace, WireSubAddress } from './wire.js';

/** Orange calls the place where the line is installed its delivery address. */
export const kindOfPlace = wordTable<'site' | 'shipping'>({
  installationAddress: 'site',
  deliveryAddress: 'site',
  shippingAddress: 'shipping',
});

/** The one installation address goes on the contract; any other place stays with its item. */
export function routePlaces(tree: Tree, { remote }: Options): Routed<Place>[] {
  const given = rootFirst(tree).flatMap(({ item, path }) =>
    (item.product?.place ?? []).map((value, index) => ({ value, path: `${path}/product/place/${index}`, to: item.id })),
  );
  const site = given.find(({ value }) => kindOfPlace(value.role) === 'site');

  return given.map((entry) => {
    const { value, path } = entry;
    if (remote) return { value, path, dropped: `${TITLE} takes no place with this operation (PLA_0004_A).` };
    if (entry === site) return { value, path, to: tree.root?.item.id ?? entry.to };
    if (kindOfPlace(value.role) !== 'site') return entry;
    return { value, path, dropped: `${TITLE} takes one installation address for an order, and this is a second.` };
  });
}

/** `@baseType` repeats `@type` where the document's samples have it: in a shipping and in a Rivoli address. */
export function wirePlace(place: Place, codes: AddressCodes): WirePlace {
  if (kindOfPlace(place.role) === 'shipping') {
    return { ...wireAddress(place, {}), '@baseType': 'GeographicAddress', role: 'shippingAddress' };
  }
  const address = wireAddress(place, codes);
  return {
    '@type': 'GeographicSiteBuilding',
    '@baseType': address['@baseType'] && 'GeographicSiteBuilding',
    role: 'deliveryAddress',
    buildingCode: place.id,
    geographicAddress: [address],
  };
}

function wireAddress(place: Place, { cityCode, streetCode, geoCodeX, geoCodeY }: AddressCodes): WireAddress {
  const rivoli = (cityCode ?? streetCode) ? 'GeographicAddressRivoli' : undefined;
  const location = { '@type': 'GeographicLocation', '@baseType': 'GeographicLocation' } as const;
  return {
    '@type': rivoli ?? 'GeographicAddress',
    '@baseType': rivoli,
    city: place.city,
    postcode: place.postcode,
    streetName: place.streetName,
    streetNr: [place.streetNr, place.streetNrSuffix].filter(Boolean).join(' ') || undefined,
    streetType: place.streetType,
    cityCode,
    streetCode,
    geographicLocation: geoCodeX && geoCodeY ? { ...location, geoCodeX, geoCodeY } : undefined,
    geographicSubAddress: subAddresses(place),
  };
}

function subAddresses({ building, staircase, floor, tradingName }: Place): WireSubAddress[] {
  const type = { '@type': 'GeographicSubAddress' } as const;
  const parts: WireSubAddress[] = [];
  if (building) parts.push({ ...type, buildingName: building });
  if (staircase) parts.push({ ...type, levelType: 'staircase', levelNumber: staircase });
  if (floor) parts.push({ ...type, levelType: 'floor', levelNumber: floor });
  if (tradingName) parts.push({ ...type, subUnitType: 'tradingName', subUnitNumber: tradingName });
  return parts;
}
