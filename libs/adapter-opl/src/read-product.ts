import { characteristicsWithValues, isGiven, objects, readEach, text, word, type WireObject } from '#adapter';
import type { Characteristic, JsonObject, Party, Place, Product, Ref } from '#model';

// Product readers shared by OPL's ordering and inventory APIs. A list that OPL omits is left undefined, which means
// "unchanged".

export function readProduct(product: WireObject): Omit<Product, 'status'> {
  return {
    id: product.text('id'),
    name: product.text('name'),
    description: product.text('description'),
    productSpecification: readSpecification(product.object('productSpecification')),
    productCharacteristic: readCharacteristics(product),
    place: readList(product, 'place', readPlace, ({ role }) => role),
    productRelationship: readRelatedProducts(product, 'relies_on')?.map((related) => ({
      relationshipType: 'reliesOn',
      product: related,
    })),
  };
}

export function serialNumber({ productCharacteristic }: Product): string | undefined {
  return text(productCharacteristic?.find(({ name }) => word(name) === 'serialnumber')?.value);
}

function readSpecification(specification: WireObject): Product['productSpecification'] {
  const named = readIdAndName(specification);
  return (
    named && {
      ...named,
      version: specification.text('version'),
      productSpecificationType: specification.text('productSpecificationType'),
    }
  );
}

/** As `readEach`, but returns undefined if OPL omitted the list, so that this differs from an empty list. */
export function readList<T>(
  holder: WireObject,
  name: string,
  read: (entry: WireObject) => T | undefined,
  keyOf?: (value: T) => string | undefined,
): T[] | undefined {
  return isGiven(holder.raw[name]) ? readEach(holder.list(name), read, keyOf) : undefined;
}

export function readIdAndName(ref: WireObject): Ref | undefined {
  const id = ref.text('id');
  return id === undefined ? undefined : { id, name: ref.text('name') };
}

/** OPL's characteristic values are text. Any other value goes to `unmapped`, under the characteristic's name. */
function readCharacteristics(product: WireObject): Characteristic[] | undefined {
  const listName = product.spelling('characteristic', 'productCharacteristic');
  if (!isGiven(product.raw[listName])) return undefined;
  const readable = characteristicsWithValues(product.list(listName)).filter(({ raw }) => text(raw.value));
  return readEach(readable, readCharacteristic, ({ name }) => name);
}

function readCharacteristic(entry: WireObject): Characteristic | undefined {
  const name = entry.text('name');
  return name === undefined ? undefined : { name, value: entry.text('value') };
}

/** Reads the relationships of one type. Several samples leave the type out where they mean RELIES_ON. */
export function readRelatedProducts(product: WireObject, type: 'relies_on' | 'targets'): Ref[] | undefined {
  if (!isGiven(product.raw.productRelationship)) return undefined;
  const links = product.list('productRelationship').filter(({ raw }) => (word(raw.type) ?? 'relies_on') === type);
  return readEach(links, (link) => {
    link.use('type');
    const related = link.object('product');
    const id = readIdOrHref(related, 'id', 'href');
    return id === undefined ? undefined : { id, name: related.text('name') };
  });
}

/** Reads the id, or else takes it from the end of the href. The href counts as read in both cases. */
export function readIdOrHref(holder: WireObject, idName: string, hrefName: string): string | undefined {
  const inHref = holder.read(hrefName, (href) => /\/([^/?#]+)$/.exec(text(href) ?? '')?.[1]);
  return holder.text(idName) ?? inHref;
}

export function readParty(party: WireObject): Party {
  const role = party.read('role', word);
  return {
    role,
    id: party.text('id'),
    name: party.text('name'),
    phone: party.text('number') ?? party.text('phoneNumber'),
    email: party.text('emailAddress'),
    '@referredType': role === 'customer' || word(party.raw['@type']) === 'person' ? 'Individual' : 'Organization',
  };
}

/** The id that Poland's regulator, UKE, gives the operator in that role. */
export function operatorId(resource: JsonObject, role: 'owner' | 'donor'): string | undefined {
  return text(objects(resource.relatedParty).find((party) => word(party.role) === role)?.id);
}

function readPlace(place: WireObject): Place {
  const id = place.text('id');
  // The place's id begins with the city and street codes, joined by `#`, so the separate attributes add nothing.
  const [cityCode, streetCode] = id?.split('#') ?? [];
  place.expect('cityCode', cityCode);
  place.expect('streetCode', streetCode);
  place.expect('role', 'installationAddress');
  return {
    role: 'installationAddress',
    country: 'PL',
    id,
    name: place.text('name'),
    city: place.text('cityName'),
    postcode: place.text('postCode') ?? place.text('postcode'),
    streetName: place.text('streetName'),
    streetNr: place.text('streetNr'),
    apartmentNumber: place.text('apartmentNumber'),
  };
}

/** Drops the undefined entries. Returns undefined if none are left. */
export function present<T>(values: Record<string, T | undefined>): Record<string, T> | undefined {
  const entries = Object.entries(values).filter((entry): entry is [string, T] => entry[1] !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
