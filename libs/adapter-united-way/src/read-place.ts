import { object, objects, text, word, wordTable } from '#adapter';
import { extend, type JsonObject, type Place } from '#model';
import { kindOfPlace } from './places.js';

type SubAddress = Pick<Place, 'building' | 'staircase' | 'floor' | 'tradingName'>;

const ROLES = { site: 'installationAddress', shipping: 'shippingAddress' } as const;
const level = wordTable<keyof SubAddress>({ staircase: 'staircase', floor: 'floor' });

/** A building holds its address in a list, and a shipping address is the place itself. */
export function readPlace(place: JsonObject): Place | undefined {
  const kind = kindOfPlace(place.role);
  const role = kind ? ROLES[kind] : text(place.role);
  if (role === undefined) return undefined;
  const address = extend(place, object(objects(place.geographicAddress)[0]));
  return {
    role,
    id: text(place.buildingCode) ?? text(place.id),
    name: text(place.name),
    city: text(address.city),
    postcode: text(address.postcode),
    streetType: text(address.streetType),
    streetName: text(address.streetName),
    streetNr: text(address.streetNr),
    ...objects(address.geographicSubAddress).reduce<SubAddress>((all, part) => Object.assign(all, readPart(part)), {}),
  };
}

function readPart(part: JsonObject): SubAddress {
  const found: [keyof SubAddress | undefined, string | undefined][] = [
    ['building', text(part.buildingName)],
    [level(part.levelType), text(part.levelNumber)],
    [isTradingName(part) ? 'tradingName' : undefined, text(part.subUnitNumber)],
  ];
  return Object.fromEntries(found.flatMap(([name, value]) => (name && value ? [[name, value]] : [])));
}

function isTradingName({ subUnitType }: JsonObject): boolean {
  return word(subUnitType) === 'tradingname';
}

/** False for a level or a unit of a kind that the document does not have. */
export function isKnownPart(part: JsonObject): boolean {
  const hasOtherLevel = text(part.levelNumber) !== undefined && !level(part.levelType);
  return !hasOtherLevel && (text(part.subUnitNumber) === undefined || isTradingName(part));
}
