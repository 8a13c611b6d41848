import { text, wordTable } from '#adapter';
import { unlessEmpty, type Characteristic, type Place, type Product } from '#model';
import { hasValues, LINE_ATTRIBUTES, type LineAttributes, type WirePlace, type WireProduct } from './wire.js';

/** Country, carrier code and the line's own code, as in `DEU.NETZ.0A1B2C3D4E`. */
const LINE_ID = /^DEU\.[A-Z\d]{1,6}\.[A-Z\d]+$/i;

export function isLineId(text: string): boolean {
  return LINE_ID.test(text);
}

export function spellId(id: string): string {
  return isLineId(id) ? id.toUpperCase() : id;
}

export const lineAttribute = wordTable(Object.fromEntries(LINE_ATTRIBUTES.map((name) => [name, name])));

export const isLocationA = wordTable({ installationAddress: true, locationA: true });

export function locationOf(product: Product | undefined): Place | undefined {
  return product?.place?.find((place) => isLocationA(place.role));
}

/** A line that has no product id is known to the CRM by its line id, which the seller wants in `accessLineId`. */
export function lineFields(product: Product | undefined): LineAttributes & { id?: string } {
  const attributes: LineAttributes = {};
  for (const { name, value } of product?.productCharacteristic ?? []) {
    const attribute = lineAttribute(name);
    if (attribute) attributes[attribute] ??= text(value);
  }
  const id = product?.id;
  const namesLine = attributes.accessLineId ? attributes.accessLineId === id : isLineId(id ?? '');
  return namesLine ? { ...attributes, accessLineId: id } : { ...attributes, id };
}

export function wireProduct(product: Product | undefined, isOption: boolean): WireProduct | undefined {
  const { id, ...attributes } = lineFields(product);
  const location = locationOf(product);
  const line = { ...attributes, relatedPlace: location && [wirePlace(location)] };
  const others = product?.productCharacteristic?.filter(({ name }) => !lineAttribute(name));
  const content = { id, ...line, productCharacteristic: unlessEmpty(others?.map(wireCharacteristic)) };
  if (!hasValues(content)) return undefined;
  return { '@type': isOption && !hasValues(line) ? 'Product' : 'BitstreamAccessProduct', ...content };
}

function wirePlace(place: Place): WirePlace {
  const { id, city, locality, postcode, streetName, streetNr, streetNrSuffix, building } = place;
  return {
    '@type': 'RelatedPlaceRefOrValue',
    role: 'locationA',
    place: {
      '@type': 'GeographicAddress',
      id,
      country: 'DE',
      city,
      locality,
      postcode,
      streetName,
      streetNr,
      streetNrSuffix,
      geographicSubAddress: building ? [{ '@type': 'GeographicSubAddress', buildingName: building }] : undefined,
    },
  };
}

function wireCharacteristic({ id, name, value }: Characteristic): Characteristic & { '@type': string } {
  const type = Array.isArray(value) ? `${valueType(value[0])}Array` : valueType(value);
  return { '@type': `${type}Characteristic`, id, name, value };
}

function valueType(value: unknown): string {
  if (typeof value === 'string') return 'String';
  if (typeof value === 'number') return 'Number';
  return typeof value === 'boolean' ? 'Boolean' : 'Object';
}
