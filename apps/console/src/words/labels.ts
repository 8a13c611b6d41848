import { day, slot } from './dates.js';

// Labels for attributes and events, and text for their values. The names are the API's or a provider's own.

/** The names that would read badly if they were only split into words. */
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
  singleContract: 'contract number',
  terminatedWithError: 'refused',
};

const INSTANT = /\d{4}-\d\d-\d\dT\d\d:\d\d[\d:.]*(?:Z|[+-]\d\d:\d\d)/;

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The label for an attribute's name or dotted path. A final `id` or `value` is passed over, as it says nothing by itself. */
export function label(path: string): string {
  const steps = path.split('.');
  const name = steps.findLast((step) => step !== 'id' && step !== 'value') ?? path;
  if (/^[a-z]{2,4}$/.test(name) && !/^(code|name|note|text|type|city|date|role|line)$/.test(name))
    return name.toUpperCase();
  const known = Object.hasOwn(TERMS, name) ? TERMS[name] : undefined;
  return capital(known ?? name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`));
}

/** Any JSON value as text for a clerk, with no braces or quotes. */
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
