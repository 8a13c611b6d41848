import { firstBroken, type Rule } from './rules.js';
import type { Place } from './schema.js';

const BUILDING = 'GeographicSiteBuilding';
const ADDRESS = 'GeographicAddress';
const RIVOLI = 'GeographicAddressRivoli';
const BUILDING_CODE = /^(IMB\/[0-9AB]{5}\/[A-Z0-9]\/[A-Z0-9]{4}|ID-[A-Z0-9]+)$/;
const TRADING_NAME_LENGTH = 35;

type SubAddress = NonNullable<Place['geographicSubAddress']>[number];

function subAddresses(place: Place): SubAddress[] {
  return (place['@type'] === BUILDING ? (place.geographicAddress ?? []) : [place]).flatMap(
    (address) => address.geographicSubAddress ?? [],
  );
}

function hasLevel(place: Place, type: SubAddress['levelType']): boolean {
  return subAddresses(place).some(({ levelType, levelNumber }) => levelType === type && levelNumber);
}

function tradingNames(place: Place): string[] {
  return subAddresses(place).flatMap(({ subUnitType, subUnitNumber = '' }) => (subUnitType ? [subUnitNumber] : []));
}

const ANY_PLACE: Rule<Place>[] = [
  ['PLA_0005_A', ({ '@type': type }) => type !== BUILDING && type !== ADDRESS && `Place type [${type}] is unknown`],
  [
    'PLA_0005_A',
    ({ geographicAddress }) =>
      geographicAddress?.some(({ '@type': type }) => type !== ADDRESS && type !== RIVOLI) &&
      `A building's address is a ${ADDRESS} or a ${RIVOLI}`,
  ],
  [
    'PLA_0006_A',
    ({ role }) =>
      role !== 'deliveryAddress' && role !== 'shippingAddress' && 'A place is a deliveryAddress or a shippingAddress',
  ],
  ['PLA_0009_A', (place) => tradingNames(place).includes('') && 'The trading name is empty'],
  [
    'PLA_0010_A',
    (place) =>
      tradingNames(place).some((name) => Array.from(name).length > TRADING_NAME_LENGTH) &&
      `A trading name has at most ${TRADING_NAME_LENGTH} characters`,
  ],
];

const SHIPPING_ADDRESS: Rule<Place>[] = [
  [
    'PLA_0006_A',
    (place) =>
      (place['@type'] !== ADDRESS || !place.city || !place.postcode || !place.streetName) &&
      `A shippingAddress is a ${ADDRESS} with a city, a postcode and a streetName`,
  ],
  ['PLA_0007_A', (place) => !place.geographicSubAddress && 'The list of sub-addresses is mandatory, even if empty'],
];

const DELIVERY_ADDRESS: Rule<Place>[] = [
  ['PLA_0008_A', (place) => place['@type'] !== BUILDING && `A deliveryAddress must be a ${BUILDING}`],
  ['PLA_0003_A', (place) => !place.buildingCode && 'The buildingCode is missing'],
  ['ELI_0003_A', ({ buildingCode: code = '' }) => !BUILDING_CODE.test(code) && `buildingCode [${code}] is malformed`],
  ['PLA_0007_A', (place) => subAddresses(place).length === 0 && 'The sub-address is mandatory'],
  ['RES_0006_A', (place) => !subAddresses(place).some((each) => each.buildingName) && 'A buildingName is mandatory'],
  ['RES_0008_A', (place) => !hasLevel(place, 'floor') && 'A floor is mandatory'],
  // The document gives RES_0003_A to this rule and to one about the PTO.
  ['RES_0003_A', (place) => !hasLevel(place, 'staircase') && 'A staircase is mandatory'],
];

export function brokenPlaceRule(places: Place[]): string | undefined {
  const withRole = (role: string): Place[] => places.filter((place) => place.role === role);
  return (
    firstBroken(ANY_PLACE, places) ??
    firstBroken(DELIVERY_ADDRESS, withRole('deliveryAddress')) ??
    firstBroken(SHIPPING_ADDRESS, withRole('shippingAddress'))
  );
}
