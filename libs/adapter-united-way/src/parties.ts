import { word, wordTable, type OutgoingOrder } from '#adapter';
import { fullName, type OrderContent, type Params, type Party } from '#model';
import type { Checks } from './checks.js';
import { TITLE } from './buyer.js';
import { INTERLOCUTOR, type Roles } from './roles.js';
import { rootFirst, type Routed, type Tree } from './tree.js';
import type { WireParty } from './wire.js';

/** The longest names that United Way takes for an individual. They do not apply to an organisation. */
const NAME_LIMITS = [
  ['givenName', 50],
  ['familyName', 50],
  ['name', 101],
] as const;

const referredType = wordTable({ individual: 'Individual', organization: 'organization' });
const isInterlocutor = wordTable({ orderContact: true, [INTERLOCUTOR]: true });
const whyUnwanted = wordTable({
  customer: `${TITLE} takes no customer: it knows only the address.`,
  installationContact: `${TITLE} takes no installation contact. Give the technician this contact when you book the appointment.`,
  donor: `${TITLE} takes no donor.`,
  buyer: `${TITLE} gets the buyer from the gateway's settings.`,
});

/**
 * Decides on which item each party is sent, or why it is dropped. The order's own parties and its one interlocutor
 * (Orange's word for the order contact) go on the contract item. Any other party stays with its item.
 */
export function routeParties(content: OrderContent, tree: Tree, roles: Roles): Routed<Party>[] {
  const rootId = tree.root?.item.id ?? '';
  const given = [
    ...rootFirst(tree).flatMap(({ item, path }) => listed(item.product?.relatedParty, `${path}/product`, item.id)),
    ...listed(content.relatedParty, '', rootId),
  ];
  const contacts = given.filter(({ value }) => isInterlocutor(value.role));
  // Orange's catalogue may expect an interlocutor on an item too, so an item's interlocutor is the last choice for the
  // contract.
  const ofItems = contacts.filter(({ value, to }) => to !== rootId && word(value.role) === word(INTERLOCUTOR));
  const candidates = [...contacts.filter((contact) => !ofItems.includes(contact)), ...ofItems];
  const interlocutor = candidates.find(({ value }) => value.id !== undefined) ?? candidates[0];

  return given.map((entry) => {
    const { value, path } = entry;
    if (entry === interlocutor) return { value, path, to: rootId };
    if (ofItems.includes(entry) && value.id !== undefined) return entry;
    if (isInterlocutor(value.role)) return { value, path, dropped: `${TITLE} takes one order contact, by id.` };
    const role = roles.find(value.role);
    return role ? { ...entry, value: { ...value, role } } : { value, path, ...whyNotSent(value, roles) };
  });
}

function whyNotSent({ role }: Party, { all }: Roles): { dropped: string; params?: Params } {
  if (role === undefined) return { dropped: `${TITLE} takes no party without a role.` };
  const unwanted = whyUnwanted(role);
  if (unwanted) return { dropped: unwanted };
  const dropped = `${TITLE} has no such role, so it does not get this party. It has: ${all.join(', ')}.`;
  return { dropped, params: { allowed: all } };
}

function listed(parties: Party[] | undefined, owner: string, to: string): { value: Party; path: string; to: string }[] {
  return (parties ?? []).map((value, index) => ({ value, path: `${owner}/relatedParty/${index}`, to }));
}

export function wireParty(party: Party): WireParty {
  return {
    id: party.id,
    role: isInterlocutor(party.role) ? INTERLOCUTOR : (party.role ?? ''),
    name: fullName(party),
    '@baseType': 'RelatedParty',
    '@referredType': referredType(party['@referredType'] ?? 'individual'),
  };
}

export function checkParties({ orderType, content }: OutgoingOrder, tree: Tree, roles: Roles, checks: Checks): void {
  const parties = routeParties(content, tree, roles);
  for (const party of parties) {
    if (party.to === undefined) checks.notSent(party.path, party.dropped, party.params);
    else checkParty(party.value, party.path, checks);
  }
  if (orderType !== 'new') {
    const contact = parties.find(({ value }) => isInterlocutor(value.role));
    const what = "an orderContact, by Orange's id, to change or end a line";
    checks.need('/relatedParty', contact, what, {
      code: 'PAR_0003_A',
      variant: 'needsContactId',
      role: 'orderContact',
    });
  }
}

function checkParty(party: Party, path: string, checks: Checks): void {
  checks.need(`${path}/id`, party.id, "the id of this party in Orange's Party Management API");
  if (party['@referredType'] !== undefined && !referredType(party['@referredType'])) {
    checks.fault(`${path}/@referredType`, 'PAR_0001_A', `${TITLE} takes Individual or Organization here.`, {
      allowed: ['Individual', 'Organization'],
    });
  }
  for (const [field, limit] of NAME_LIMITS) {
    const name = party[field];
    if (name === undefined) continue;
    if (field !== 'name' && party.name !== undefined) {
      checks.notSent(`${path}/${field}`, `${TITLE} takes one name, and gets the one in "name".`);
      continue;
    }
    if (referredType(party['@referredType']) === 'organization') continue;
    checks.maxLength(`${path}/${field}`, name, limit, 'PAR_0004_A');
    if (/[\r\n]/.test(name)) checks.fault(`${path}/${field}`, 'PAR_0004_A', 'Write the name on one line.');
  }
}
