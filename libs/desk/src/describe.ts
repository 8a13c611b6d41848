import type { Catalog } from '#catalog';
import { fullName, isObject, unlessBlank, type Party, type Place, type Ref } from '#model';
import type { Address, Customer, NamedOffer } from './customer.dto.js';

// Who, where and what, as a person would say them.

const joined = (parts: readonly (string | undefined)[], between: string): string | undefined =>
  parts.filter(Boolean).join(between) || undefined;

export function customerIn(parties: readonly Party[] = []): Customer | undefined {
  const party =
    parties.find(({ role = 'customer' }) => role === 'customer') ??
    parties.find(({ role }) => role === 'installationContact');
  return party && unlessBlank({ name: fullName(party), phone: party.phone ?? party.mobile, email: party.email });
}

export function siteIn(places: readonly Place[] = []): Place | undefined {
  return places.find(({ role }) => role === 'installationAddress') ?? places[0];
}

export function addressOf(place: Place | undefined, country: string | undefined): Address | undefined {
  if (!place) return undefined;
  const street = joined([place.streetType, place.streetName], ' ');
  const house = joined([joined([place.streetNr, place.streetNrSuffix], ' '), place.apartmentNumber], '/');
  const line = joined((place.country ?? country) === 'FR' ? [house, street] : [street, house], ' ');
  const text = joined([line, joined([place.postcode, place.city], ' ')], ', ') ?? place.name;
  return unlessBlank({ text, key: place.id });
}

export function nameOffer(offering: Ref | undefined, catalog: Catalog): NamedOffer | undefined {
  if (!offering) return undefined;
  const offer = catalog.find(offering.id);
  return { id: offering.id, name: offer?.name ?? offering.name ?? offering.id, description: offer?.description };
}

/** A characteristic's value. A choice goes by its name. */
export function valueText(value: unknown): string {
  const shown = isObject(value) ? (value.name ?? value.id ?? value) : value;
  return typeof shown === 'string' ? shown : JSON.stringify(shown);
}
