import type { OutgoingOrder } from '#adapter';
import { fullName, type Party } from '#model';
import type { Checks } from './checks.js';

export function checkParties(checks: Checks, { orderType, content }: OutgoingOrder, buyerId: string): void {
  const seen = new Set<string | undefined>();
  content.relatedParty?.forEach((party, index) => {
    const path = `/relatedParty/${index}`;
    const { role } = party;
    if (role !== 'customer' && role !== 'donor' && role !== 'owner') {
      checks.notSent(path, 'OPL takes only the parties customer, donor and owner.', {
        allowed: ['customer', 'donor', 'owner'],
      });
    } else if (seen.has(role)) {
      checks.notSent(path, `OPL takes one ${role}, and gets the first.`, { role });
    } else if (role === 'customer') {
      checkCustomer(checks, party, path);
    } else if (role === 'donor' && orderType !== 'switch') {
      checks.fault(path, 'notAllowed', 'Only a switch has a donor. Set orderType to switch, or leave the donor out.');
    } else {
      checkOperator(checks, party, path, buyerId);
    }
    seen.add(role);
  });

  if (!seen.has('customer')) {
    checks.need('/relatedParty', undefined, 'a party with the role customer, a name and a phone number', {
      role: 'customer',
    });
  }
  if (orderType === 'switch' && !seen.has('donor')) {
    checks.need('/relatedParty', undefined, 'a party with the role donor: the operator that has the line', {
      role: 'donor',
    });
  }
}

function checkCustomer(checks: Checks, customer: Party, path: string): void {
  const name = fullName(customer);
  checks.need(`${path}/name`, name, "the customer's name, or givenName and familyName", {
    variant: 'needsName',
    role: 'customer',
  });
  checks.maxLength(`${path}/${customer.name === undefined && customer.familyName ? 'familyName' : 'name'}`, name, 50);
  checks.need(`${path}/phone`, customer.phone ?? customer.mobile, "the customer's phone or mobile number");

  warnOf(checks, customer, path, ['id'], 'OPL takes the customer by name, not by id.');
  if (customer.name !== undefined) {
    warnOf(checks, customer, path, ['givenName', 'familyName'], 'OPL takes one name, and gets name.');
  }
  if (customer.phone !== undefined) warnOf(checks, customer, path, ['mobile'], 'OPL takes one number, and gets phone.');
}

function checkOperator(checks: Checks, operator: Party, path: string, buyerId: string): void {
  if (operator.role === 'owner') {
    if (operator.id !== undefined && operator.id !== buyerId) {
      checks.fault(`${path}/id`, 'notAllowed', `The owner is always us, UKE id ${buyerId}. Leave the id out.`, {
        allowed: [buyerId],
      });
    }
  } else if (checks.need(`${path}/id`, operator.id, "the donor's UKE id") && operator.id === buyerId) {
    checks.fault(`${path}/id`, 'notAllowed', 'This is our own UKE id. Give that of the operator that has the line.');
  }
  checks.maxLength(`${path}/id`, operator.id, 50);
  checks.maxLength(`${path}/name`, operator.name, 50);
  const personal = ['givenName', 'familyName', 'phone', 'mobile', 'email'] as const;
  warnOf(checks, operator, path, personal, "OPL takes only an operator's id and name.");
}

function warnOf(checks: Checks, party: Party, path: string, keys: readonly (keyof Party)[], message: string): void {
  for (const key of keys) if (party[key] !== undefined) checks.notSent(`${path}/${key}`, message);
}
