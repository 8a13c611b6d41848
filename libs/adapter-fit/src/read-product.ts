import { object, objects, text, wordTable } from '#adapter';
import { unlessBlank, unlessEmpty, type Characteristic, type ItemReport, type JsonObject, type Place } from '#model';
import { readParties } from './parties.js';
import { isLocationA, lineAttribute } from './product.js';
import { readTime } from './time.js';
import { TECHNICAL_ATTRIBUTES } from './wire.js';

export const isAlternateAddress = wordTable({ alternateAddress: true });

const technicalAttribute = wordTable(Object.fromEntries(TECHNICAL_ATTRIBUTES.map((name) => [name, name])));

/** `serialNumber` is one that the order gives for this product. */
export function readProduct(product: JsonObject, serialNumber: string | undefined): ItemReport['product'] {
  const specification = object(product.productSpecification);
  const specificationId = text(specification.id) ?? text(specification.name);
  const found = {
    name: text(product.name),
    description: text(product.description),
    productSerialNumber: text(product.productSerialNumber) ?? serialNumber,
    startDate: readTime(product.startDate),
    terminationDate: readTime(product.terminationDate),
    productSpecification:
      specificationId === undefined ? undefined : { id: specificationId, name: text(specification.name) },
    place: unlessEmpty(readPlaces(product)),
    relatedParty: unlessEmpty(readParties(product.relatedParty)),
  };
  return unlessBlank(found);
}

export function offeringName(offering: unknown): string | undefined {
  return text(object(offering).name) ?? text(object(offering).id) ?? text(offering);
}

export function readLineId(product: JsonObject): string | undefined {
  return text(readCharacteristics(product).find(({ name }) => name === 'accessLineId')?.value);
}

export function readCharacteristics(product: JsonObject): Characteristic[] {
  const attributes = Object.entries(product).flatMap(([key, raw]) => {
    const name = lineAttribute(key) ?? technicalAttribute(key);
    const value = name && attributeValue(raw);
    return name && value ? [{ name, value }] : [];
  });
  const listed = objects(product.productCharacteristic).flatMap(({ id, name: raw, value }) => {
    const name = lineAttribute(raw) ?? text(raw);
    return name && value !== undefined && value !== null ? [{ id: text(id), name, value }] : [];
  });
  return [...attributes, ...listed];
}

/** Text, which a quantity becomes too. A value of any other shape stays as it came. */
function attributeValue(raw: unknown): unknown {
  if (typeof raw !== 'object') return text(raw);
  const { amount, units } = object(raw);
  return text(amount) === undefined ? raw : [text(amount), text(units)].filter(Boolean).join(' ');
}

export function readLocation(product: JsonObject, hasRole = isLocationA): Place | undefined {
  const address = readAddress(placesOf(product).find(({ role }) => hasRole(role)));
  return address && { role: 'installationAddress', country: 'DE', ...address };
}

/** Without a country, which we fill in ourselves. An address that the seller only proposes is not the product's. */
function readPlaces(product: JsonObject): Place[] {
  return placesOf(product).flatMap((related) => {
    const role = isLocationA(related.role) ? 'installationAddress' : text(related.role);
    const address = readAddress(related);
    return role && address && !isAlternateAddress(role) ? [{ role, ...address }] : [];
  });
}

function placesOf(product: JsonObject): JsonObject[] {
  return objects(product.relatedPlace ?? product.place);
}

function readAddress(related: JsonObject | undefined): Omit<Place, 'role'> | undefined {
  const place = object(related?.place ?? related);
  const [inside] = objects(place.geographicSubAddress);
  const address = {
    id: text(place.id),
    city: text(place.city),
    locality: text(place.locality),
    postcode: text(place.postcode),
    streetName: text(place.streetName),
    streetNr: text(place.streetNr),
    streetNrSuffix: text(place.streetNrSuffix),
    building: text(inside?.buildingName),
  };
  return unlessBlank(address);
}
