import type { JsonObject, OrderType, TaskKind } from '#model';

// Descriptions of form fields, from which the console renders any dialect's forms without knowing the dialect.

export const FIELD_TYPES = ['text', 'longText', 'phone', 'email', 'date', 'slot', 'choice', 'flag', 'list'] as const;

/** A string segment names an attribute. An object segment selects the list entry with these values, or creates it. */
export type FieldPath = readonly (string | JsonObject)[];

export interface FormField {
  /** Where its value goes in the order or task. */
  path: FieldPath;
  label: string;
  /** Defaults to `text`. A `slot` is a time slot on the day in the form's `date` field. A `list` holds strings. */
  type?: (typeof FIELD_TYPES)[number];
  /** The heading under which the field is shown. */
  section?: string;
  required?: boolean;
  hint?: string;
  /** A value that passes the provider's rules. Every required text has one. */
  sample?: string;
  /** The values to choose from. On a `text` field they are only suggestions. */
  choices?: readonly { value: string; label: string }[];
  /** True if the value is stored for the order desk, and not sent to the provider. */
  isKeptOnly?: boolean;
  /** For a `flag` that counts as set unless the body says otherwise. */
  isOnByDefault?: boolean;
}

export interface Forms {
  /**
   * The fields of an order for a catalogue offer. The gateway adds the offer's options, and omits parties that it fills
   * in.
   */
  orders: Partial<Record<OrderType, readonly FormField[]>>;
  /**
   * The fields of each task. For `amend`, they describe one item and their paths are relative to it; the gateway
   * supplies the items.
   */
  tasks: Partial<Record<TaskKind, readonly FormField[]>>;
  /** The `providerOptions` that make a new order answer the `followUpOrder` question of the order with this id. */
  followUp?(providerOrderId: string): JsonObject;
}

export const FIRST_ITEM: FieldPath = ['productOrderItem', {}];
export const PLACE_IN_ITEM: FieldPath = ['product', 'place', { role: 'installationAddress' }];

type Details = Partial<Omit<FormField, 'path'>>;

const PARTY_FIELDS = {
  id: { label: 'Id' },
  givenName: { label: 'Given name' },
  familyName: { label: 'Family name' },
  phone: { label: 'Phone', type: 'phone' },
  email: { label: 'E-mail', type: 'email' },
} as const;

const PLACE_FIELDS = {
  id: { label: 'Address key' },
  streetName: { label: 'Street' },
  streetNr: { label: 'House number' },
  streetNrSuffix: { label: 'Letter or suffix' },
  postcode: { label: 'Postcode' },
  city: { label: 'Town' },
  building: { label: 'Building' },
  staircase: { label: 'Staircase' },
  floor: { label: 'Floor' },
} as const;

export const KEPT_ONLY = { isKeptOnly: true } as const;
export const VISIT = 'Date and visit';

export function partyFields(
  role: string,
  section: string,
  wanted: Partial<Record<keyof typeof PARTY_FIELDS, Details>>,
): FormField[] {
  return pick(PARTY_FIELDS, wanted, ['relatedParty', { role }], section);
}

export function addressFields(
  wanted: Partial<Record<keyof typeof PLACE_FIELDS, Details>>,
  item = FIRST_ITEM,
): FormField[] {
  return pick(PLACE_FIELDS, wanted, [...item, ...PLACE_IN_ITEM], 'Installation address');
}

export function dateField(details: Details = {}): FormField {
  return { path: ['requestedCompletionDate'], label: 'Wanted on', type: 'date', section: VISIT, ...details };
}

export function noteField(details: Details = {}): FormField {
  return { path: ['note', {}, 'text'], label: 'Note for the provider', type: 'longText', ...details };
}

export function cancellationReasonField(details: Details = {}): FormField {
  return { path: ['cancellationReason'], label: 'Reason', ...details };
}

function pick<Name extends string>(
  known: Record<Name, Omit<FormField, 'path'>>,
  wanted: Partial<Record<Name, Details>>,
  under: FieldPath,
  section: string,
): FormField[] {
  return (Object.keys(wanted) as Name[]).map((name) => ({
    path: [...under, name],
    section,
    ...known[name],
    ...wanted[name],
  }));
}
