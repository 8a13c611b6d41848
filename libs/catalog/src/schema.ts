import { z } from 'zod';

// The catalogue file. Its descriptions become the JSON Schema that editors show.

const text = z.string().trim().min(1).max(200);
/** YAML makes a number of an unquoted id, and drops its leading zeros, so an id must be text. */
const id = z.string('Write this as text, in quotes if it looks like a number.').trim().min(1).max(200);
const options = z.record(z.string(), z.json());

const characteristic = z
  .strictObject({
    name: text,
    id: id.optional().describe('The provider’s id for it.'),
    value: z.json().optional().describe('A fixed value. A choice is { id, name }.'),
    parameter: text.optional().describe('Takes the value of this parameter instead, and is left out if that has none.'),
    map: z
      .record(z.string(), z.json())
      .optional()
      .describe('The provider’s value for each of the parameter’s choices.'),
  })
  .refine(
    ({ value, parameter }) => (value === undefined) !== (parameter === undefined),
    'Give either value or parameter.',
  );

export const INHERITED_FIELDS = ['place', 'appointment', 'requestedTimeSlot', 'relatedParty'] as const;

const item = z.strictObject({
  id: id.max(40).describe('Names the item within this list.'),
  offering: id.describe('The provider’s offering.'),
  specification: id.optional().describe('The provider’s product specification.'),
  when: text.optional().describe('The item is ordered only with this option.'),
  oneOff: z.boolean().default(false).describe('A task, such as a technician’s visit. It leaves no part on the line.'),
  bundledBy: id.optional().describe('The earlier item that bundles this one.'),
  reliesOn: id.optional().describe('The earlier item that this one relies on.'),
  reliesOnProduct: id.optional().describe('An installed product that it relies on, such as a collection link.'),
  takes: z
    .array(z.enum(INHERITED_FIELDS))
    .default([])
    .describe('What it gets from the CRM’s item. What no item takes goes to the first.'),
  characteristics: z.array(characteristic).default([]),
  onChange: options
    .optional()
    .describe('providerOptions for an order that adds, changes or removes this item on a live line.'),
});

const party = z.strictObject({
  role: text,
  id: id.optional(),
  ...Object.fromEntries(
    ['name', 'givenName', 'familyName', 'salutation', 'title'].map((name) => [name, text.optional()]),
  ),
  phone: z.e164('Write the number in quotes, as "+4930123456".').optional(),
  email: z.email().optional(),
});

const build = z.strictObject({
  items: z.array(item).min(1).describe('The first is the line itself.'),
  parties: z.array(party).default([]).describe('Each is used when the order has no party in its role.'),
  providerOptions: options.default({}).describe('Defaults for a new line.'),
  requires: z.array(z.enum(INHERITED_FIELDS)).default([]).describe('What the CRM must give for a new line.'),
  leadDays: z
    .int()
    .min(0)
    .max(365)
    .optional()
    .describe('With no requestedCompletionDate, ask for this many days ahead.'),
});

const parameter = z
  .strictObject({
    description: text,
    choices: z.array(id).min(1).optional().describe('Any text unless given.'),
    default: id.optional(),
    required: z.boolean().default(false),
  })
  .refine((given) => given.default === undefined || (given.choices?.includes(given.default) ?? true), {
    path: ['default'],
    error: 'This is not one of the choices.',
  });

const offer = z.strictObject({
  name: text,
  description: z.string().optional(),
  sellable: z
    .boolean()
    .default(true)
    .describe('If false, no new line or move to it is taken. Its lines and open orders go on.'),
  parameters: z.record(text, parameter).default({}),
  options: z.record(text, z.strictObject({ description: text, default: z.boolean().default(false) })).default({}),
  providers: z.record(text, build).describe('By a provider’s id, or by a dialect for all its providers.'),
});

export const catalogFile = z.strictObject({
  offers: z.record(id, offer),
  examples: z
    .record(text, z.record(z.string(), z.json()))
    .default({})
    .describe('Orders for Swagger to show, by title.'),
  definitions: z.unknown().optional().describe('Ignored: a place for YAML anchors.'),
});

export type CatalogFile = z.output<typeof catalogFile>;
export type Offer = z.output<typeof offer> & { id: string };
export type Build = z.output<typeof build>;
export type ItemTemplate = z.output<typeof item>;
