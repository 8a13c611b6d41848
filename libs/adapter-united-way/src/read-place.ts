import { readEach, wordTable, type WireObject } from '#adapter';
import { withoutGaps, type Place } from '#model';
import { kindOfPlace } from './places.js';

type SubAddress = Pick<Place, 'building' | 'staircase' | 'floor' | 'tradingName'>;

const ROLES = { site: 'installationAddress', shipping: 'shippingAddress' } as const;
const level = wordTable<keyof SubAddress>({ staircase: 'staircase', floor: 'floor' });
const unit = wordTable<keyof SubAddress>({ tradingName: 'tradingName' });

/**
 * A building has its address in a list, of which only the first entry is read. A shipping address has its fields
 * directly on the place.
 */
export function readPlace(place: WireObject): Place | undefined {
  const said = place.text('role');
  const kind = kindOfPlace(said);
  const role = kind ? ROLES[kind] : said;
  if (role === undefined) return undefined;
  const [address = place, ...others] = place.list('geographicAddress');
  for (const other of others) other.passOver();
  const read = (name: string): string | undefined => address.text(name) ?? place.text(name);
  echoCodes(address);
  return {
    role,
    id: place.text('buildingCode') ?? place.text('id'),
    name: place.text('name'),
    city: read('city'),
    postcode: read('postcode'),
    streetType: read('streetType'),
    streetName: read('streetName'),
    streetNr: read('streetNr'),
    ...readSubAddress('geographicSubAddress' in address.raw ? address : place),
  };
}

/**
 * Marks the codes that we send from `providerOptions.address` as echoes. A canonical place has no attribute for them.
 */
function echoCodes(address: WireObject): void {
  address.echo('cityCode');
  address.echo('streetCode');
  address.object('geographicLocation').echo('geoCodeX');
  address.object('geographicLocation').echo('geoCodeY');
}

function readSubAddress(address: WireObject): SubAddress {
  const parts = readEach(address.list('geographicSubAddress'), readPart, (part) => Object.keys(part).join());
  return parts.reduce<SubAddress>((all, part) => Object.assign(all, part), {});
}

/** Reads a sub-address. Undefined if it has only a level or unit of a type that United Way does not document. */
function readPart(part: WireObject): SubAddress | undefined {
  const found: SubAddress = withoutGaps({ building: part.text('buildingName') });
  const levelName = part.read('levelType', level);
  if (levelName) found[levelName] = part.text('levelNumber');
  const unitName = part.read('subUnitType', unit);
  if (unitName) found[unitName] = part.text('subUnitNumber');
  return Object.keys(found).length > 0 ? withoutGaps(found) : undefined;
}
