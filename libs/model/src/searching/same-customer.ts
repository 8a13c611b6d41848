import { distinct } from '../common/json.js';
import { fullName, type Party } from '../order/content.js';
import { isFilledInPartyId } from '../viewing/parties.js';
import type { Identifiers } from './mentions.js';
import { withoutUmlauts, wordsOf } from './words.js';

/** Whether the party is the customer, and not only their contact. */
export function isHolder({ role = 'customer' }: Party): boolean {
  return role === 'customer';
}

/**
 * Whether a party is the person whom `known` describe. Their ids decide, where both have one. Otherwise the name does.
 * A family may share a phone or an e-mail address, so those count only together with the same first name.
 */
export function isSameCustomer(party: Party, known: readonly Party[]): boolean {
  const ids = known.flatMap((each) => idOf(each) ?? []);
  const id = idOf(party);
  if (id !== undefined && ids.length > 0) return ids.includes(id);
  const [words, contacts] = [nameOf(party), contactsOf(party)];
  return known.some((each) => {
    const others = nameOf(each);
    if (words.length > 0 && words.toSorted().join() === others.toSorted().join()) return true;
    const mayBeOne = words.length === 0 || others.length === 0 || words[0] === others[0];
    return mayBeOne && contactsOf(each).some((contact) => contacts.includes(contact));
  });
}

/** What these parties are recognised by in any text, apart from what they share with `others`. */
export function identifiersOf(parties: readonly Party[], others: readonly Party[] = []): Identifiers {
  const own = (valuesOf: (party: Party) => (string | undefined)[]): string[] => {
    const shared = others.flatMap(valuesOf);
    return distinct(parties.flatMap(valuesOf).flatMap((value) => (value && !shared.includes(value) ? value : [])));
  };
  return {
    ids: [],
    partyIds: own((party) => [idOf(party)]),
    names: own((party) => [fullName(party), withoutUmlauts(fullName(party) ?? '')]),
    emails: own(({ email }) => [email]),
    phones: own(({ phone, mobile }) => [phone, mobile]),
  };
}

function idOf({ id }: Party): string | undefined {
  return id === undefined || isFilledInPartyId(id) ? undefined : id;
}

function nameOf(party: Party): string[] {
  return wordsOf(fullName(party) ?? '');
}

function contactsOf({ email, phone, mobile }: Party): string[] {
  return [email?.toLowerCase(), phone, mobile].filter((contact) => contact !== undefined);
}
