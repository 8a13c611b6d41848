import { duplicateSigns } from '#adapter';
import type { DuplicateSigns, Reason } from '#model';

/** Why OPL's formal check rejected an order. There is no 1015. */
const NWF = {
  1001: 'The appointment has already been used.',
  1002: 'The appointment is no longer active.',
  1003: 'The appointment was booked for another address.',
  1004: 'The attached documents have too many pages.',
  1005: 'The date is outside the allowed range.',
  1006: 'The time of day is too late.',
  1007: 'A line can have only one CPE.',
  1008: 'A set-top box needs a CPE that is installed or on order.',
  1009: 'Another order conflicts with a product in this one.',
  1010: 'The date is a public holiday or a statutory day off.',
  1011: 'The speed is not available at this address.',
  1012: 'The address is not in the address database.',
  1013: 'The active or migrated service is recorded at another address.',
  1014: 'The offering is not available at this address.',
  1016: 'The order failed the formal check for another reason.',
  1017: 'There is no appointment with this id.',
};

/** Why the technical work failed. */
const RTN = {
  2001: 'The customer no longer wants the service.',
  2002: 'The customer postponed the visit.',
  2003: 'The technician could not get into the premises.',
  2004: "The technician could not reach OPL's equipment.",
  2005: 'Force majeure prevented the work.',
  2006: 'The technical conditions for the service are not met.',
  2007: 'The customer did not sign the required documents.',
  2008: "The technical conditions are not met on the ordering operator's side.",
  2009: 'The ordering operator has not configured the service.',
  2010: 'Nobody authorised to sign the contract or its annex was present.',
  2011: 'OPL lacked the devices for the assistance visit.',
  2012: "The building's manager did not consent.",
  2013: 'OPL had no technical partner available.',
  2014: 'The premises turned out to be non-standard business premises.',
  2015: 'The ordering operator did not supply the devices to deliver.',
  2016: 'FTTH cannot be installed here; the installation needs an overlay technology.',
  2017: "There is vandalism on the customer's side.",
  2018: "OPL's network has been vandalised.",
  2019: 'A theft prevented the work.',
};

/** The one RTN code that is itself a reason to cancel. */
export const CUSTOMER_WITHDREW = '2001';

/** Why an order is cancelled. Each text fits a cancellation's 50 characters, as it stands in for a missing reason. */
export const CANCEL: ReadonlyMap<string, string> = new Map([
  ['3001', 'The customer withdrew.'],
  ['3002', 'The donor received a valid withdrawal.'],
  ['3003', 'The terms of delivery were not accepted.'],
  ['3004', 'The delivery date was not accepted.'],
  ['3005', 'The proposed date is outside the allowed range.'],
]);

export const STATE_CODES: ReadonlyMap<string, string> = new Map([...Object.entries({ ...NWF, ...RTN }), ...CANCEL]);

/** Code 1, also printed as -1, means what its HTTP status says. */
export const GENERAL_ERRORS: ReadonlyMap<number, string> = new Map([
  [422, "The request breaks one of OPL's business rules."],
  [500, 'OPL had an internal error.'],
]);

export const ERROR_CODES: ReadonlyMap<string, string> = new Map([
  ['21', 'The request has no body.'],
  ['22', 'The request is malformed.'],
  ['23', 'A required field is missing.'],
  ['24', 'A field has an invalid value.'],
  ['25', 'A header is missing.'],
  ['26', 'A header has an invalid value.'],
  ['27', 'A query parameter is missing.'],
  ['28', 'A query parameter has an invalid value.'],
  ['40', 'Credentials are missing.'],
  ['41', 'The credentials are invalid.'],
  ['42', 'The credentials have expired.'],
  ['50', 'Access is denied.'],
  ['60', 'The resource was not found.'],
  ['61', 'The method is not allowed.'],
  ['62', 'The request is not acceptable.'],
  ['70', 'The line is not FTTH.'],
  ['71', 'The line is being processed.'],
]);

export function isRtnCode(code: string | undefined): boolean {
  return code !== undefined && Object.hasOwn(RTN, code);
}

/** A first copy of an order uses up its appointment (1001) and conflicts with the second (1009). */
export function signsOfDuplicate(reasons: readonly Reason[] = []): DuplicateSigns {
  return duplicateSigns(reasons, { maybeDuplicate: reasons.some(({ code }) => code === '1001' || code === '1009') });
}

/** Our English text. OPL's own words follow only where the code does not tell the cause. */
export function stateReason(code: string | undefined, description: string | undefined): Reason {
  const english = STATE_CODES.get(code ?? '');
  return { code, text: code === '1016' || !english ? quoting(english, description) : english };
}

export function quoting(english: string | undefined, original: string | undefined): string | undefined {
  return english && original ? `${english} OPL says: ${original}` : (english ?? original);
}
