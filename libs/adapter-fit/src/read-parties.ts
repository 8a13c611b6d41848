import { readEach, word, wordTable, type WireObject } from '#adapter';
import { fullName, type Party } from '#model';
import { buyerRole } from './parties.js';

type Media = Pick<Party, 'phone' | 'mobile' | 'email'>;

/** Contact types that can be dropped, because the canonical attribute (`phone`, `mobile`, `email`) says as much. */
const isPlainKind = wordTable({ fixed: true, phone: true, telephone: true, mobile: true, email: true });

export function readParties(holder: WireObject): Party[] {
  return readEach(holder.list('relatedParty'), readParty);
}

export function readParty(entry: WireObject): Party | undefined {
  const role = entry.text('role');
  const person = entry.objectOrSelf('partyOrPartyRole', 'party');
  const party: Party = {
    role: buyerRole(role)?.ours ?? role,
    id: person.text('id') ?? person.text('businessId'),
    '@referredType': word(person.raw['@type']) === 'organization' ? 'Organization' : undefined,
    name: person.text('name'),
    salutation: person.text('salutation'),
    title: person.text('title'),
    givenName: person.text('givenName'),
    familyName: person.text('familyName'),
    ...readMedia(person.list('contactMedium')),
  };
  return role && (party.id ?? fullName(party) ?? party.phone ?? party.mobile ?? party.email) ? party : undefined;
}

/** A canonical party has one phone, one mobile and one email address. Any further ones go to `unmapped`. */
function readMedia(media: readonly WireObject[]): Media {
  const found: Media = {};
  for (const medium of media) {
    // TMF622 v4 has these attributes one level down.
    const inner = medium.object('characteristic');
    const read = (name: string): string | undefined => medium.text(name) ?? inner.text(name);
    const isMobile = word(medium.raw.contactType ?? inner.raw.contactType)?.startsWith('mobile');
    found[isMobile ? 'mobile' : 'phone'] ??= read('phoneNumber');
    found.email ??= read('emailAddress');
    for (const holder of [medium, inner]) {
      holder.skip('contactType', isPlainKind);
      holder.skip('mediumType', isPlainKind);
    }
  }
  return found;
}
