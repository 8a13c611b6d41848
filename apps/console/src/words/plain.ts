import { day, moment, slot } from './dates.js';

// The gateway writes for programmers, and providers name things as they like. This puts both into a clerk's words.

const TERMS: Partial<Record<string, string>> = {
  accessLineId: 'line id',
  addInformation: 'send information',
  additionalOrderInformation: 'further details',
  alternateProductOffering: 'alternative',
  assessingCancellation: 'assessed for cancelling',
  confirmedTimeSlot: 'confirmed visit',
  costEstimate: 'cost estimate',
  costEstimation: 'estimated cost',
  earliestOrderRetry: 'order again from',
  endUserAppointmentIsNecessary: 'customer must be at home',
  expectedCompletionDate: 'expected date',
  externalId: 'CRM reference',
  familyName: 'family name',
  followUpOrder: 'follow-up order',
  givenName: 'given name',
  hardwareIdValue: 'ONT serial number',
  inProgress: 'in progress',
  installationAddress: 'installation address',
  installationContact: 'contact on site',
  orderContact: 'order contact',
  orderIsChargingRelevant: 'provider charges for it',
  orderManagementSupplierContact: 'provider’s contact',
  pendingCancellation: 'being cancelled',
  productOffering: 'offering',
  productOrderItem: 'items',
  providerChange: 'change of provider',
  providerDocument: 'documents',
  providerOptions: 'the further details',
  providerOrderId: 'provider’s order number',
  relatedParty: 'contacts',
  relatedProviderOrder: 'related orders',
  requestedCompletionDate: 'wanted date',
  requestedTimeSlot: 'time slot',
  requiredAction: 'the question',
  setState: 'Record a final state',
  singleContract: 'contract number',
  terminatedWithError: 'refused',
};

const PHRASES: [RegExp, string][] = [
  [/resolve it with "abandon"/, 'choose “Give the order up”'],
  [/resolve the task with "abandon"/, 'choose “Give the request up”'],
  [/resolve (?:it|the order) with "setState"/, 'choose “Record a final state”'],
  [/resolve the task with "setState"/, 'choose “Record the provider’s answer”'],
  [/, then resolve it with link, resend or abandon/, ''],
  [/unlink that order first/, 'remove that order’s link first'],
  [/ One look proves nothing, so another follows after the settle time/, ' The gateway looks again shortly'],
  [/provably does/, 'surely does'],
  [/, as (\S+) decided/, ' by $1'],
  [/ in providerOptions|, or providerOptions with [^.]*/, ''],
  [/\bhref\b/, 'link'],
  [/ in international form, or in that of [A-Z]{2}/, ' of this country. Start any other with + and its country’s code'],
  [/ The ordering API takes no answer/, ' The answer cannot be given here'],
];

const INSTANT = /\d{4}-\d\d-\d\dT\d\d:\d\d[\d:.]*(?:Z|[+-]\d\d:\d\d)/;

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** One of the gateway's sentences. A person's note at its end stays as it was written. */
export function plain(text: string): string {
  const [ours = '', ...note] = text.split(' Note: ');
  const reworded = PHRASES.reduce((said, [phrase, words]) => said.replace(phrase, words), ours)
    .replace(/\b[a-z]+[A-Z]\w*\b/g, (term) => TERMS[term] ?? term)
    .replace(new RegExp(INSTANT, 'g'), (instant) => moment(instant))
    .replace(/(?<= )\d{4}-\d\d-\d\d(?=[ .,]|$)/g, (date) => day(date, 'UTC'));
  return [reworded, ...note].join(' Note: ');
}

/** An attribute's name, or the last telling step of its path. */
export function label(path: string): string {
  const steps = path.split('.');
  const name = steps.findLast((step) => step !== 'id' && step !== 'value') ?? path;
  if (/^[a-z]{2,4}$/.test(name) && !/^(code|name|note|text|type|city|date|role|line)$/.test(name))
    return name.toUpperCase();
  const known = Object.hasOwn(TERMS, name) ? TERMS[name] : undefined;
  return capital(known ?? name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`));
}

/** Any value, with no braces or quotes. */
export function valueText(value: unknown, timeZone?: string): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'string') return INSTANT.exec(value)?.[0] === value ? day(value, timeZone) : value;
  if (typeof value === 'number') return String(value);
  if (Array.isArray(value)) return value.map((each) => valueText(each, timeZone)).join('; ');
  if (typeof value !== 'object' || value === null) return '';
  const { startDateTime, endDateTime, name, id } = value as Record<string, unknown>;
  if (typeof startDateTime === 'string' && typeof endDateTime === 'string')
    return slot({ startDateTime, endDateTime }, timeZone);
  if (typeof name === 'string' && id !== undefined) return name;
  return Object.entries(value)
    .filter(([key]) => !key.startsWith('@') && key !== 'role')
    .map(([key, each]) => `${label(key)}: ${valueText(each, timeZone)}`)
    .join(', ');
}

/** ProductOrderStateChangeEvent is "Order state change". */
export function eventName(type: string): string {
  const core = type
    .replace(/(Event|Notification)$/, '')
    .replace(/(Inflight)?ChangeProductOrder/, 'Request')
    .replace('CancelProductOrder', 'Cancellation')
    .replace('ProductOrder', 'Order')
    .replace('AttributeValue', 'Detail');
  return label(core || type);
}
