import { Checks, type Findings, type OutgoingOrder } from '#adapter';
import type { ItemAction, OrderItem, OrderType, Party } from '#model';
import { checkItem, checkWholeAddress } from './item-rules.js';
import { dependencies } from './items.js';
import { orderOptions } from './options.js';
import { buyerRole, isNamed, warnOfUnsentParties } from './parties.js';
import { lineFields, locationOf } from './product.js';
import { agreementsOf } from './submit.js';
import type { Category } from './wire.js';

interface Process {
  categories: readonly Category[];
  actions: readonly ItemAction[];
  contacts: readonly (keyof typeof CONTACTS)[];
}

const CONTACTS = {
  customer: 'a party with the role customer, whose name is at the address',
  orderContact: 'a party with the role orderContact, whom the seller can ask about the order',
};

const NEW_LINE: Process = { categories: ['new'], actions: ['add'], contacts: ['customer', 'orderContact'] };

const PROCESSES: Partial<Record<OrderType, Process>> = {
  new: NEW_LINE,
  switch: NEW_LINE,
  change: {
    categories: ['productChange', 'productModification', 'groupChange', 'groupMigration'],
    actions: ['add', 'modify', 'delete', 'noChange'],
    contacts: ['orderContact'],
  },
  terminate: { categories: ['termination'], actions: ['delete'], contacts: [] },
};

export function validate({ orderType, content }: OutgoingOrder): Findings {
  const checks = new Checks('FIT');
  const options = orderOptions(content.providerOptions, checks);
  const agreements = new Set(agreementsOf(content, options).map((agreement) => agreement.agreementType));
  const items = content.productOrderItem;

  checks.need(
    '/requestedCompletionDate',
    content.requestedCompletionDate,
    'the day on which the order should take effect',
  );
  if (content.priority && !/^[0-4]$/.test(content.priority)) {
    checks.fault('/priority', 'invalid', 'FIT takes a priority from 0 (highest) to 4 (lowest).', {
      minimum: 0,
      limit: 4,
    });
  }
  items.forEach((item, index) => checkItem(item, `/productOrderItem/${index}`, checks));
  warnOfUnsentParties(content.relatedParty, checks);

  const process = PROCESSES[orderType];
  if (!process) return checks;
  if (options.category && !process.categories.includes(options.category)) {
    const message = `With orderType ${orderType}, the category is ${process.categories.join(' or ')}.`;
    checks.fault('/providerOptions/category', 'invalid', message, { orderType, allowed: process.categories });
  }
  items.forEach(({ action }, index) => {
    if (!(action as string) || process.actions.includes(action)) return;
    const message = `With orderType ${orderType}, FIT takes only the action ${process.actions.join(' or ')}.`;
    checks.fault(`/productOrderItem/${index}/action`, 'invalid', message, { orderType, allowed: process.actions });
  });
  for (const role of process.contacts) checkContact(role, content.relatedParty ?? [], checks);
  if (process === NEW_LINE) checkAddress(items, checks);
  else if (!agreements.has('singleContract')) checkInstalledProducts(items, checks);
  if (orderType === 'switch' && !agreements.has('providerChangeAgreement')) {
    const what =
      'the agreement with the losing provider: { "agreementType": "providerChangeAgreement", "businessId": ... }';
    checks.need('/providerOptions/agreement', undefined, what, { variant: 'needsChangeAgreement' });
  }
  return checks;
}

function checkContact(role: keyof typeof CONTACTS, parties: readonly Party[], checks: Checks): void {
  const candidates = parties.filter((party) => buyerRole(party.role)?.ours === role);
  const contact = candidates.find(isNamed) ?? candidates[0];
  if (!checks.need('/relatedParty', contact, CONTACTS[role], { variant: 'needsContact', role })) return;
  const path = `/relatedParty/${parties.indexOf(contact)}`;
  checks.need(`${path}/familyName`, contact.familyName ?? contact.name, `the ${role}'s familyName or name`, {
    variant: 'needsName',
    role,
  });
  if (role !== 'customer') return;
  const onSite = parties.filter((party) => buyerRole(party.role)?.ours === 'installationContact' && isNamed(party));
  const reachable = [contact, ...onSite].find(({ phone, mobile }) => phone ?? mobile);
  checks.need(`${path}/phone`, reachable, 'a phone or mobile for the customer, or for an installationContact', {
    variant: 'needsPhone',
  });
}

function checkAddress(items: readonly OrderItem[], checks: Checks): void {
  const options = dependencies(items);
  const hasAddress = ({ product }: OrderItem): boolean => Boolean(locationOf(product) ?? lineFields(product).homeId);
  if (!items.some(hasAddress)) {
    const line = Math.max(
      0,
      items.findIndex((item) => !options.has(item.id)),
    );
    checks.need(`/productOrderItem/${line}/product/place`, undefined, 'a place with the role installationAddress', {
      variant: 'needsAddress',
    });
  }
  items.forEach((item, index) => checkWholeAddress(item, `/productOrderItem/${index}`, checks));
}

function checkInstalledProducts(items: readonly OrderItem[], checks: Checks): void {
  const options = dependencies(items);
  if (items.every((item) => item.action === 'add')) {
    checks.need('/productOrderItem', undefined, 'an item for the installed line, with its product.id');
  }
  items.forEach((item, index) => {
    const isNamedOption = options.has(item.id) && item.productOffering;
    if (item.action === 'add' || isNamedOption) return;
    const { id, accessLineId } = lineFields(item.product);
    const what = "the installed product's id or line id, or its contract number as a singleContract agreement";
    checks.need(`/productOrderItem/${index}/product/id`, id ?? accessLineId, what, { variant: 'needsLineOrContract' });
  });
}
