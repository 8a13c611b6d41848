import { extend } from '../common/json.js';
import type { Party } from '../order/content.js';

export type PartyNamer = (parties: readonly Party[]) => Party[];

const FILLED_IN = /^[0-9A-Z]{26}-party-\d+$/;

/**
 * TMF622 wants an id and a type on every party, and a person given by value has neither. They are filled in on the
 * way out only, so that no provider is sent an id that we made up.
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

/** Whether a party is the customer or stands for them. The rest are our own staff's and the provider's, on every order. */
export function isCustomer({ role = 'customer' }: Party): boolean {
  return role === 'customer' || role === 'installationContact';
}
