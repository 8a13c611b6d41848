import { postcodeReader } from '#adapter';
import type { AddressForms, Place } from '#model';
import type { Checks } from './checks.js';
import { COUNTRY, TITLE } from './buyer.js';
import { kindOfPlace } from './places.js';
import type { Routed, Tree } from './tree.js';

const SUB_ADDRESS = [
  ['building', 'RES_0006_A', "the building's name"],
  ['staircase', 'RES_0003_A', 'the staircase, or _NA_ where there is none'],
  ['floor', 'RES_0008_A', 'the floor'],
] as const;

const SHIPPING = [
  ['city', 'the city'],
  ['postcode', 'the postcode'],
  ['streetName', 'the street'],
] as const;

/**
 * The two building code formats in United Way's samples; its documentation defines none. The first contains the town's
 * INSEE code.
 */
const BUILDING_CODE = /^(IMB\/\d[\dAB]\d{3}\/\w\/\w{4}|ID-\w+)$/;

export const address: AddressForms = {
  postcode: postcodeReader('99999', 1),
  key: (said) => (/^IMB\//i.test(said) ? said.toUpperCase().replace(/^IMB\/(?=[1-9]\d{3}\/)/, '$&0') : undefined),
};

export function hasSite(places: Routed<Place>[]): boolean {
  return places.some(({ value, to }) => to !== undefined && kindOfPlace(value.role) === 'site');
}

export function checkPlaces(places: Routed<Place>[], tree: Tree, isNewLine: boolean, checks: Checks): void {
  if (isNewLine && tree.root && !hasSite(places)) {
    checks.fault(
      `${tree.root.path}/product/place`,
      places.length === 0 ? 'PLA_0001_A' : 'PLA_0002_A',
      `${TITLE} needs a place with the role installationAddress for a new line.`,
      { variant: 'needsAddress' },
    );
  }
  for (const place of places) {
    const { value, path } = place;
    if (value.country !== undefined && value.country.toUpperCase() !== COUNTRY) {
      checks.fault(`${path}/country`, 'invalid', `${TITLE} serves France only. Write ${COUNTRY}, also overseas.`, {
        country: COUNTRY,
      });
    }
    if (place.to === undefined) checks.notSent(path, place.dropped);
    else checkPlace(value, path, isNewLine, checks);
  }
}

function checkPlace(place: Place, path: string, isNewLine: boolean, checks: Checks): void {
  const kind = kindOfPlace(place.role);
  if (kind === undefined) {
    checks.fault(`${path}/role`, 'PLA_0005_A', `${TITLE} takes an installationAddress or a shippingAddress.`, {
      allowed: ['installationAddress', 'shippingAddress'],
    });
    return;
  }
  checks.maxLength(`${path}/tradingName`, place.tradingName, 35, 'PLA_0010_A');
  if (place.postcode !== undefined && !address.postcode(place.postcode)) {
    checks.fault(`${path}/postcode`, 'PLA_0006_A', 'A French postcode has five digits, as in 06000.');
  }
  if (kind === 'shipping') checkShipping(place, path, checks);
  else checkSite(place, path, isNewLine, checks);
}

function checkSite(place: Place, path: string, isNewLine: boolean, checks: Checks): void {
  checks.need(`${path}/id`, place.id, "the building code that Orange's eligibility API gives", { code: 'PLA_0003_A' });
  if (place.id !== undefined && !BUILDING_CODE.test(place.id)) {
    const message = `This does not look like a building code, such as IMB/33063/X/04AB. ${TITLE} may reject it (ELI_0003_A).`;
    checks.warn(`${path}/id`, 'doubtfulAddress', message);
  }
  if (!isNewLine) return;
  const hasSome = SUB_ADDRESS.some(([field]) => place[field] !== undefined);
  for (const [field, code, what] of SUB_ADDRESS) {
    checks.need(`${path}/${field}`, place[field], what, { code: hasSome ? code : 'PLA_0007_A' });
  }
}

function checkShipping(place: Place, path: string, checks: Checks): void {
  for (const [field, what] of SHIPPING) {
    checks.need(`${path}/${field}`, place[field], `${what} of a shipping address`, { code: 'PLA_0006_A' });
  }
  if (place.id !== undefined) checks.notSent(`${path}/id`, `${TITLE} takes a shipping address by value, not by id.`);
}
