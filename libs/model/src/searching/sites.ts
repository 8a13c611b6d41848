import type { Place } from '../order/content.js';
import { overlay } from '../viewing/overlay.js';
import { withoutUmlauts, wordsOf } from './words.js';

const WITHIN_HOUSE = ['building', 'staircase', 'floor', 'apartmentNumber'] as const;
const STREET = ['postcode', 'streetName', 'streetNr'] as const;
type AddressField = 'id' | 'city' | (typeof STREET)[number] | (typeof WITHIN_HOUSE)[number];

/** Keys for an address that are the same however it is spelt: one by the provider's id, and then one by the street. */
export function sitesOf(place: Place): string[] {
  if (place.role === 'shippingAddress') return [];
  const within = WITHIN_HOUSE.map((field) => plain(place, field) ?? '');
  return [['id'] as const, STREET].flatMap((fields) => {
    const house = fields.map((field) => plain(place, field));
    return house.includes(undefined)
      ? []
      : Array.from([...house, ...within].join('|'))
          .slice(0, 300)
          .join('');
  });
}

/** The fields that both addresses have, and in which they differ by more than their spelling. */
export function differingAddressFields(a: Place, b: Place): AddressField[] {
  return (['id', ...STREET, 'city', ...WITHIN_HOUSE] as const).filter((field) => {
    const [first, second] = [plain(a, field), plain(b, field)];
    return first !== undefined && second !== undefined && first !== second;
  });
}

/** Whether these are two homes. If both have the provider's id, that decides on the house. A city has many spellings. */
export function isElsewhere(a: Place, b: Place): boolean {
  const ignored: readonly AddressField[] = a.id !== undefined && b.id !== undefined ? ['city', ...STREET] : ['city'];
  return differingAddressFields(a, b).some((field) => !ignored.includes(field));
}

/**
 * The address that results if `given` names only what is to change. The provider's id does not outlast a change of
 * what it stands for, and nothing of the old house outlasts a whole new street address.
 */
export function correctedAddress(held: Place, given: Place): Place {
  const named = STREET.filter((field) => given[field] !== undefined);
  const isMoved = named.some((field) => plain(given, field) !== plain(held, field));
  const keepsId = !isMoved && differingAddressFields(held, given).every((field) => field === 'id');
  const { role, country, city } = held;
  const isOtherHouse = isMoved && named.length === STREET.length;
  const rest = isOtherHouse ? { role, country, city: held.postcode === given.postcode ? city : undefined } : held;
  return overlay({ place: { ...rest, id: keepsId ? held.id : undefined } }, { place: given }).place;
}

function plain(place: Place, field: AddressField): string | undefined {
  const value = place[field];
  if (!value) return undefined;
  if (field === 'postcode' || field === 'city') return letters(value);
  if (field === 'streetName') return letters(value).replace(/strasse$/, 'str');
  return numbered(field === 'streetNr' ? value + (place.streetNrSuffix ?? '') : value);
}

function letters(text: string): string {
  return wordsOf(withoutUmlauts(text)).join('');
}

/** A dash or slash before a digit is kept, because number 1-3 is not 13, and floor -1 is not floor 1. */
function numbered(text: string): string {
  return text
    .toLowerCase()
    .replace(/\s|[-/#]+$|[-/](?=\D)/g, '')
    .replace(/(?<!\d)0+(?=\d)/g, '');
}
