import { z } from 'zod';
import { OFFERINGS } from './catalogue.js';
import { CANCEL } from './codes.js';

const varchar = (length: number): z.ZodString => z.string().min(1).max(length);
const utc = z.iso.datetime('must be an ISO 8601 time in UTC');
const baseType = varchar(50).optional();

// Where a table and a sample disagree, either form passes, and the order is kept in the table's.

/** Several samples have spaces around a catalogue id. */
const catalogueId = z.string().trim().min(1).max(50);

// The table says Number and the samples quote it, so both pass.
const itemId = z
  .union([z.string().regex(/^\d+$/, 'must be a number'), z.int().nonnegative()], 'must be a number')
  .transform(String);

const note = z.strictObject({
  '@type': z.literal('Note'),
  '@baseType': baseType,
  text: varchar(2048),
  author: varchar(50),
  date: utc,
});

/** One sample names the type in `@type`. */
function typeAsReferred(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || !('@type' in value)) return value;
  const { '@type': type, ...rest } = value;
  return { '@referredType': type, ...rest };
}

const document = z.preprocess(
  typeAsReferred,
  z.strictObject({ id: varchar(50), '@referredType': z.literal('Document') }),
);

const appointment = z.strictObject({ id: z.string().min(1), '@referredType': z.literal('Appointment') });

const characteristic = z.strictObject({
  // The samples use either type in either place.
  '@type': z.enum(['ProductCharacteristic', 'ProductOrderCharacteristic']),
  '@baseType': baseType,
  name: varchar(256),
  value: varchar(256),
});

const place = z.strictObject({
  id: varchar(50).regex(/^\d{6,7}#\d{5}(#[^#]*){0,2}$/, 'must be TERYT codes: city#street#building#flat'),
  role: z.literal('installationAddress'),
  '@referredType': z.literal('OPLAddress'),
});

const productRelationship = z.strictObject({
  '@type': z.literal('ProductRelationship'),
  '@baseType': baseType,
  type: z.literal('RELIES_ON').default('RELIES_ON'),
  product: z.strictObject({ id: varchar(50), name: varchar(256).optional(), '@referredType': z.literal('Product') }),
});

const product = z.strictObject({
  '@type': z.literal('Product').default('Product'),
  // An installed product may be given as a reference.
  '@referredType': z.literal('Product').optional(),
  '@baseType': baseType,
  id: varchar(50).optional(),
  name: varchar(50).optional(),
  characteristic: z.array(characteristic).optional(),
  productRelationship: z.array(productRelationship).optional(),
  place: place.optional(),
  productSpecification: z
    .strictObject({
      id: catalogueId,
      version: varchar(10).pipe(z.literal('1')).optional(),
      name: varchar(128).optional(),
      '@referredType': z.literal('ProductSpecification'),
    })
    .optional(),
});

const itemRelationship = z.strictObject({
  '@type': z.literal('OrderItemRelationship'),
  '@baseType': baseType,
  id: itemId,
  type: z.enum(['RELIES_ON', 'IS_TARGETED']),
});

const item = z.strictObject({
  '@type': z.literal('OrderItem'),
  '@baseType': baseType,
  id: itemId,
  action: z.enum(['add', 'modify', 'delete']),
  quantity: z.literal(['1', 1]).optional(),
  appointment: appointment.optional(),
  orderItemRelationship: z.array(itemRelationship).optional(),
  productOffering: z.strictObject({
    id: catalogueId.pipe(z.enum(OFFERINGS)),
    name: varchar(50).optional(),
    '@referredType': z.literal('ProductOffering'),
  }),
  product,
});

const party = z.discriminatedUnion('role', [
  z.strictObject({
    role: z.literal('customer'),
    '@type': z.literal('Person'),
    '@baseType': baseType,
    name: varchar(50),
    // Optional in the model, and required by each of the five processes.
    number: z.string().min(1),
    emailAddress: z.string().min(1).optional(),
  }),
  z.strictObject({
    role: z.enum(['owner', 'donor']),
    '@referredType': z.literal('Organization'),
    id: varchar(50),
    name: varchar(50).optional(),
  }),
]);

/** What a PATCH may change, besides the state and the items' appointments. */
export const patchable = z.object({
  externalId: varchar(50),
  description: z.string().max(2048).optional(),
  note: z.preprocess((given) => [given].flat(), z.array(note)).optional(),
  documents: z.array(document).optional(),
});

export const patchedItems = z.object({
  orderItem: z.array(z.looseObject({ id: itemId, appointment: appointment.optional() })),
});

export const createOrder = z.strictObject({
  ...patchable.shape,
  '@type': z.literal('WHProductOrder'),
  '@baseType': z.enum(['ProductOrder', 'WHProductOrder']).optional(),
  category: z.literal('WHOLESALE').default('WHOLESALE'),
  requestedCompletionDate: utc.optional(),
  orderItem: z.array(item).min(1),
  relatedParty: z.array(party).min(1),
  productOrderSpecification: z.strictObject({
    id: catalogueId.regex(/^FTTHORD_\d{3}$/, 'is not a known order specification'),
    name: varchar(50).optional(),
    '@referredType': z.literal('ProductOrderSpecification').optional(),
  }),
  productOrderCharacteristic: z.array(characteristic.extend({ name: varchar(50) })).optional(),
});

export const createCancelTask = z.strictObject({
  '@type': z.literal('CancelProductOrderTask'),
  '@baseType': z.literal('CancelProductOrderTask').optional(),
  cancelReasonCode: z.enum(CANCEL),
  description: varchar(50),
  note: z.union([varchar(50), z.strictObject({ text: varchar(50) }).transform(({ text }) => text)]).optional(),
  productOrder: z.strictObject({ id: varchar(50), '@referredType': z.enum(['WHProductOrder', 'Product']) }),
});

export type OrderRequest = z.infer<typeof createOrder>;
export type ItemRequest = z.infer<typeof item>;
export type CancelRequest = z.infer<typeof createCancelTask>;
export type Characteristic = z.infer<typeof characteristic>;

export function valueOf(list: Characteristic[] | undefined, name: string): string | undefined {
  return list?.find((entry) => entry.name === name)?.value;
}

export function withValue(
  list: Characteristic[] | undefined,
  name: string,
  value: string,
  type: Characteristic['@type'] = 'ProductCharacteristic',
): Characteristic[] {
  return [...(list ?? []).filter((entry) => entry.name !== name), { '@type': type, name, value }];
}
