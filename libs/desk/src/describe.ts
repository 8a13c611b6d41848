import type { Catalog, Offering } from '#catalog';
import { fullName, isObject, unlessBlank, type Party, type Place, type Ref } from '#model';
import type { Provider } from '#providers';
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

/** An amendment or the provider can put a line on another offering than its offer's. Then that is what the customer has. */
export function offerNow(
  offer: Ref | undefined,
  offering: Ref | undefined,
  offerings: readonly Offering[],
): Ref | undefined {
  const isBuiltOnIt = ({ build }: Offering): boolean => build.items[0]?.offering === offering?.id;
  const own = offerings.find((each) => each.offer.id === offer?.id);
  if (!offer || !own || !offering || offering.id === offer.id || isBuiltOnIt(own)) return offer ?? offering;
  const [only, other] = offerings.filter(isBuiltOnIt);
  return only && !other ? { id: only.offer.id } : offering;
}

/** What the catalogue calls the part that has this offering: its option's description, or else its item's id. */
export function partName(offering: string | undefined, offerings: readonly Offering[]): string | undefined {
  for (const { offer, build } of offerings) {
    const item = build.items.find((each) => each.offering === offering);
    if (item) return offer.options[item.when ?? '']?.description ?? item.id;
  }
  return undefined;
}

export function offeringsOf(provider: Provider | undefined, catalog: Catalog): Offering[] {
  return provider ? catalog.offeringsAt(provider) : [];
}
