import { postcodeReader } from '#adapter';
import type { AddressForms, Place } from '#model';
import type { Checks } from './checks.js';

/** A key from TERYT, Poland's address register: town code, street code, and optional house and flat numbers. */
const TERYT_KEY = /^(\d{1,7})#(\d{1,5})(#.*)?$/;

/** OPL's documents write town codes with seven digits and also with six, so a key with six is not padded. */
const WITH_SHORT_TOWN = /^\d{6}#\d{5}(#|$)/;

const WITH_HOUSE = /^\d+#\d+#[^#]/;

export const address = { postcode: postcodeReader('99-999', 4), key: terytKey } satisfies AddressForms;

function terytKey(said: string): string | undefined {
  const key = said.replace(/ ?# ?/g, '#');
  const [, town, street = '', rest = ''] = TERYT_KEY.exec(key) ?? [];
  // A town code has at most three leading zeros to lose, so fewer than four digits cannot be a town code.
  if (town === undefined || town.length < 4) return undefined;
  // A short code that still has a leading zero has lost some other digit, so padding would not repair it.
  if (/^0\d{0,5}$/.test(town) || /^0\d{0,3}$/.test(street)) return undefined;
  return WITH_SHORT_TOWN.test(key) ? key : `${town.padStart(7, '0')}#${street.padStart(5, '0')}${rest}`;
}

/** OPL ends the key of an address that has no flat with the separator. */
export function wireKey(key: string): string {
  return key.split('#').length === 3 ? `${key}#` : key;
}

export function checkPostcode(checks: Checks, { postcode }: Place, path: string): void {
  if (postcode !== undefined && !address.postcode(postcode))
    checks.fault(`${path}/postcode`, 'invalid', 'A Polish postcode has five digits, as in 00-950.');
}

export function checkTerytKey(checks: Checks, { id }: Place, path: string): void {
  const at = `${path}/id`;
  if (!checks.need(at, id, "the address's TERYT key, as town#street#house#flat")) return;
  checks.maxLength(at, id, 50);
  if (!terytKey(id)) {
    const form = 'town#street#house#flat, with seven digits for the town and five for the street (99999 for none)';
    checks.fault(at, 'invalid', `Give a TERYT key: ${form}.`);
  } else if (!WITH_HOUSE.test(id)) {
    checks.warn(
      at,
      'doubtfulAddress',
      'This key has no house number, which few addresses lack. Check it in OPL’s address file.',
    );
  } else if (id.split('#').length > 4) {
    checks.warn(
      at,
      'doubtfulAddress',
      'This key has more parts than town#street#house#flat. Check it in OPL’s address file.',
    );
  } else if (wireKey(id) !== id) {
    const message =
      'This key has no flat, so it is sent with a closing #. If the customer lives in a flat, add its number.';
    checks.warn(at, 'sentDifferently', message, { sentAs: wireKey(id) });
  } else if (WITH_SHORT_TOWN.test(id)) {
    const advice = 'It is sent as it is, so check that OPL’s address file has it without the leading zero too.';
    checks.warn(at, 'doubtfulAddress', `A TERYT town code has seven digits, and this has six. ${advice}`);
  }
}
