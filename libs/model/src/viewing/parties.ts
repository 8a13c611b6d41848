import { extend } from '../common/json.js';
import type { Party } from '../order/content.js';

export type PartyNamer = (parties: readonly Party[]) => Party[];

const FILLED_IN = /^[0-9A-Z]{26}-party-\d+$/;

/**
 * Returns a function that gives each party an id and a type if it has none, because TMF622 requires both. This is done
 * only in what the CRM reads, so that no provider is sent an id that we made up.
 */
export function partyNamer(resourceId: string): PartyNamer {
  let count = 0;
  return (parties) =>
    parties.map((party) =>
      extend(party, {
        id: party.id ?? `${resourceId}-party-${++count}`,
        '@referredType': party['@referredType'] ?? (party.role === 'donor' ? 'Organization' : 'Individual'),
      }),
    );
}

export function isFilledInPartyId(id: string): boolean {
  return FILLED_IN.test(id);
}

/**
 * Whether a party is the customer, or the customer's contact on site. Other parties are our staff or the provider's.
 */
export function isCustomer({ role = 'customer' }: Party): boolean {
  return role === 'customer' || role === 'installationContact';
}
