import { word, wordTable, type Checks } from '#adapter';
import { fullName, unlessEmpty, withoutGaps, type Party } from '#model';
import type { WireParty } from './wire.js';

const ROLES = [
  { ours: 'customer', theirs: 'locationAContact' },
  { ours: 'installationContact', theirs: 'installationContact' },
  { ours: 'orderContact', theirs: 'orderManagementBuyerContact' },
];

export const LASTING_ROLES = ROLES.filter(({ ours }) => ours !== 'installationContact').flatMap(({ ours, theirs }) => [
  ours,
  theirs,
]);

/** Looks up a buyer-side party role by its canonical name or its FIT name. */
export const buyerRole = wordTable(
  Object.fromEntries(ROLES.flatMap((role) => [[role.ours, role] as const, [role.theirs, role] as const])),
);

const MEDIA = [
  { from: 'phone', type: 'PhoneContactMedium', contactType: 'fixed', field: 'phoneNumber' },
  { from: 'mobile', type: 'PhoneContactMedium', contactType: 'mobile', field: 'phoneNumber' },
  { from: 'email', type: 'EmailContactMedium', contactType: 'email', field: 'emailAddress' },
] as const;

export function isNamed(party: Party): boolean {
  return (party.familyName ?? party.name) !== undefined;
}

export function wireParties(parties: readonly Party[] = []): WireParty[] | undefined {
  return unlessEmpty(parties.flatMap((party) => wireParty(party) ?? []));
}

/** The parties that are sent to the seller, each reduced to the attributes that are sent. */
export function sentParties(parties: readonly Party[] = []): Party[] {
  return parties.flatMap((party) => {
    const role = buyerRole(party.role)?.ours;
    if (!role || !isNamed(party)) return [];
    const { salutation, title, givenName, familyName, phone, mobile, email } = party;
    const name = hasOtherName(party) ? undefined : party.name;
    const person = { salutation, title, givenName, familyName, name, phone, mobile, email };
    return [withoutGaps({ role, '@referredType': party['@referredType'], ...person })];
  });
}

function wireParty(party: Party): WireParty | undefined {
  const role = buyerRole(party.role);
  if (!role || !isNamed(party)) return undefined;
  const media = MEDIA.filter(({ from }) => party[from]).map(({ from, type, contactType, field }) => ({
    '@type': type,
    contactType,
    [field]: party[from],
  }));
  return {
    '@type': 'RelatedPartyOrPartyRole',
    role: role.theirs,
    partyOrPartyRole: { ...wireName(party), contactMedium: unlessEmpty(media) },
  };
}

/** In FIT only an organisation has a `name`. A person's `name` is sent as the family name if that is missing. */
function wireName(party: Party): WireParty['partyOrPartyRole'] {
  const { salutation, title, givenName, familyName, name } = party;
  const isPerson = word(party['@referredType']) !== 'organization' || (salutation ?? title ?? givenName ?? familyName);
  if (!isPerson) return { '@type': 'Organization', name };
  const rest = givenName && name?.startsWith(`${givenName} `) ? name.slice(givenName.length).trim() : name;
  return { '@type': 'Individual', salutation, title, givenName, familyName: familyName ?? rest };
}

function hasOtherName({ name, ...party }: Party): boolean {
  return name !== undefined && party.familyName !== undefined && name !== fullName(party);
}

export function warnOfUnsentParties(parties: readonly Party[] | undefined, checks: Checks): void {
  parties?.forEach((party, index) => {
    const path = `/relatedParty/${index}`;
    if (party.role === 'donor') {
      checks.notSent(path, 'FIT knows the losing provider from the providerChangeAgreement.', {
        variant: 'donorInAgreement',
      });
    } else if (!buyerRole(party.role)) {
      const allowed = ['customer', 'installationContact', 'orderContact'];
      checks.notSent(path, 'FIT takes a customer, an installationContact and an orderContact.', {
        variant: 'otherContact',
        allowed,
      });
    } else if (!isNamed(party)) {
      checks.notSent(path, 'FIT takes people by name, and this party has no familyName or name.', {
        variant: 'unnamedParty',
      });
    } else if (hasOtherName(party)) {
      checks.notSent(`${path}/name`, 'FIT takes the givenName and familyName instead.', { variant: 'nameInParts' });
    }
  });
}
