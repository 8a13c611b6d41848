import { object, objects, text, word } from '#adapter';
import type { Characteristic, JsonObject, Party, Place, Product, Ref } from '#model';

// What the ordering and the inventory API have in common. A list that OPL left out stays out: absent means unchanged.

export function readProduct(product: JsonObject): Omit<Product, 'status'> {
  return {
    id: text(product.id),
    name: text(product.name),
    description: text(product.description),
    productSpecification: readSpecification(object(product.productSpecification)),
    productCharacteristic: readCharacteristics(product.characteristic ?? product.productCharacteristic),
    place: readEach(product.place, readPlace),
    productRelationship: relatedProducts(product, 'relies_on')?.map((related) => ({
      relationshipType: 'reliesOn',
      product: related,
    })),
  };
}

export function serialNumber({ productCharacteristic }: Product): string | undefined {
  return text(productCharacteristic?.find(({ name }) => word(name) === 'serialnumber')?.value);
}

function readSpecification(specification: JsonObject): Product['productSpecification'] {
  const named = readIdAndName(specification);
  const { version, productSpecificationType: type } = specification;
  return named && { ...named, version: text(version), productSpecificationType: text(type) };
}

export function readEach<T>(value: unknown, read: (entry: JsonObject) => T | undefined): T[] | undefined {
  if (value === undefined || value === null) return undefined;
  return objects(value)
    .map(read)
    .filter((entry) => entry !== undefined);
}

export function readIdAndName(value: unknown): Ref | undefined {
  const id = text(object(value).id);
  return id === undefined ? undefined : { id, name: text(object(value).name) };
}

function readCharacteristics(value: unknown): Characteristic[] | undefined {
  return readEach(value, (entry) => {
    const [name, said] = [text(entry.name), text(entry.value)];
    return name && said ? { name, value: said } : undefined;
  });
}

/** Several samples leave the type out where they mean RELIES_ON. */
export function relatedProducts(product: JsonObject, type: 'relies_on' | 'targets'): Ref[] | undefined {
  return readEach(product.productRelationship, (link) => {
    const { id, href, name } = object(link.product);
    return (word(link.type) ?? 'relies_on') === type ? readIdAndName({ id: idOrHref(id, href), name }) : undefined;
  });
}

export function idOrHref(id: unknown, href: unknown): string | undefined {
  return text(id) ?? /\/([^/?#]+)$/.exec(text(href) ?? '')?.[1];
}

export function readParties(value: unknown): Party[] | undefined {
  return readEach(value, (party) => ({
    role: word(party.role),
    id: text(party.id),
    name: text(party.name),
    phone: text(party.number ?? party.phoneNumber),
    email: text(party.emailAddress),
    '@referredType':
      word(party.role) === 'customer' || word(party['@type']) === 'person' ? 'Individual' : 'Organization',
  }));
}

/** The UKE id of the operator in that role. */
export function operatorId(resource: JsonObject, role: 'owner' | 'donor'): string | undefined {
  return text(objects(resource.relatedParty).find((party) => word(party.role) === role)?.id);
}

function readPlace(place: JsonObject): Place {
  return {
    role: 'installationAddress',
    country: 'PL',
    id: text(place.id),
    name: text(place.name),
    city: text(place.cityName),
    postcode: text(place.postCode ?? place.postcode),
    streetName: text(place.streetName),
    streetNr: text(place.streetNr),
    apartmentNumber: text(place.apartmentNumber),
  };
}

/** Only the entries that have a value, and nothing if none has. */
export function present<T>(values: Record<string, T | undefined>): Record<string, T> | undefined {
  const entries = Object.entries(values).filter((entry): entry is [string, T] => entry[1] !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
