import { characteristicsWithValues, readEach, text, wordTable, type WireObject } from '#adapter';
import { unlessBlank, unlessEmpty, type Characteristic, type ItemReport, type Place } from '#model';
import { isLocationA, lineAttribute } from './product.js';
import { readParties } from './read-parties.js';
import { readTime } from './time.js';
import { TECHNICAL_ATTRIBUTES } from './wire.js';

export const isAlternateAddress = wordTable({ alternateAddress: true });

const technicalAttribute = wordTable(Object.fromEntries(TECHNICAL_ATTRIBUTES.map((name) => [name, name])));

/** `serialNumber` comes from the order's `additionalOrderInformation`, and is used if the product has none. */
export function readProduct(product: WireObject, serialNumber: string | undefined): ItemReport['product'] {
  // `creationDate` is when the seller created its record of the product, not a date of the line itself.
  product.skip('creationDate', readTime);
  const specification = product.object('productSpecification');
  const specificationId = specification.text('id') ?? specification.text('name');
  const found = {
    name: product.text('name'),
    description: product.text('description'),
    productSerialNumber: product.text('productSerialNumber') ?? serialNumber,
    startDate: product.instant('startDate'),
    terminationDate: product.instant('terminationDate'),
    productSpecification:
      specificationId === undefined ? undefined : { id: specificationId, name: specification.text('name') },
    place: unlessEmpty(readPlaces(product)),
    relatedParty: unlessEmpty(readParties(product)),
  };
  return unlessBlank(found);
}

/** FIT identifies an offering by name. The id is used if the name is missing; a differing id goes to `unmapped`. */
export function readOfferingName(offering: WireObject): string | undefined {
  const name = offering.text('name') ?? offering.text('id') ?? offering.whole(text);
  offering.expect('id', name);
  return name;
}

export function readLineId(product: WireObject): string | undefined {
  return lineIdIn(readCharacteristics(product));
}

export function lineIdIn(characteristics: readonly Characteristic[]): string | undefined {
  return text(characteristics.find(({ name }) => name === 'accessLineId')?.value);
}

/** Lists the line attributes that FIT puts directly on the product, followed by those in `productCharacteristic`. */
export function readCharacteristics(product: WireObject): Characteristic[] {
  const attributes = Object.keys(product.raw).flatMap((key) => {
    const name = lineAttribute(key) ?? technicalAttribute(key);
    const value = name && readAttributeValue(product, key);
    return name && value ? [{ name, value }] : [];
  });
  const listed = characteristicsWithValues(product.list('productCharacteristic'));
  return [...attributes, ...readEach(listed, readCharacteristic, ({ name }) => name)];
}

function readCharacteristic(entry: WireObject): Characteristic | undefined {
  const said = entry.text('name');
  const name = lineAttribute(said) ?? said;
  return name === undefined ? undefined : { id: entry.text('id'), name, value: entry.read('value', (value) => value) };
}

/** Gives text, also for a quantity such as a bandwidth. A value of any other shape stays as it came. */
function readAttributeValue(product: WireObject, key: string): unknown {
  if (typeof product.raw[key] !== 'object') return product.text(key);
  const quantity = product.object(key);
  const amount = quantity.text('amount');
  if (amount === undefined) return product.read(key, (value) => value);
  return [amount, quantity.text('units')].filter(Boolean).join(' ');
}

export function readLocation(product: WireObject, hasRole = isLocationA): Place | undefined {
  const related = placesOf(product).find(({ raw }) => hasRole(raw.role));
  const address = related && readAddress(related);
  if (!address) return undefined;
  related.use('role');
  return { role: 'installationAddress', country: 'DE', ...address };
}

/** Omits the country, which the gateway fills in, and any alternative address that the seller only proposes. */
function readPlaces(product: WireObject): Place[] {
  const places = placesOf(product).filter(({ raw }) => !isAlternateAddress(raw.role));
  return readEach(places, readPlace, ({ role }) => role);
}

function readPlace(related: WireObject): Place | undefined {
  const role = related.text('role');
  const address = readAddress(related);
  return role && address ? { role: isLocationA(role) ? 'installationAddress' : role, ...address } : undefined;
}

function placesOf(product: WireObject): WireObject[] {
  return product.list(product.spelling('relatedPlace', 'place'));
}

function readAddress(related: WireObject): Omit<Place, 'role'> | undefined {
  const place = related.objectOrSelf('place');
  const [inside] = place.list('geographicSubAddress');
  place.expect('country', 'DE');
  const address = {
    id: place.text('id'),
    city: place.text('city'),
    locality: place.text('locality'),
    postcode: place.text('postcode'),
    streetName: place.text('streetName'),
    streetNr: place.text('streetNr'),
    streetNrSuffix: place.text('streetNrSuffix'),
    building: inside?.text('buildingName'),
  };
  return unlessBlank(address);
}
