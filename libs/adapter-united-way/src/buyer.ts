import { WireObject, type Dialect } from '#adapter';
import { rolesOf, type Roles } from './roles.js';

export const TITLE = 'United Way';
export const COUNTRY = 'FR';
export const ZONE = 'Europe/Paris';

/** Opens one of Orange's messages for reading. Its times are French local time unless they name a zone. */
export function wireObject(value: unknown): WireObject {
  return new WireObject(value, ZONE);
}

export const SETTINGS: Dialect['settings'] = {
  BUYER_ID: { required: true },
  BUYER_NAME: { required: true, maxLength: 255 },
  CONTRACT_ID: { required: true },
  PARTY_ROLES: { required: false },
};

/** The identifiers by which Orange knows us, the buyer. */
export interface Buyer {
  buyerId: string;
  buyerName: string;
  contractId: string;
  roles: Roles;
}

export function buyerOf(settings: Readonly<Record<string, string | undefined>>): Buyer {
  return {
    buyerId: settings.BUYER_ID ?? '',
    buyerName: settings.BUYER_NAME ?? '',
    contractId: settings.CONTRACT_ID ?? '',
    roles: rolesOf(settings.PARTY_ROLES),
  };
}
