import { z } from 'zod';
import { text } from '../kit/index.js';

// A field is optional here when a business rule speaks for it, or when one of the document's samples goes without it.

const optionalText = z.string().optional();
const dateTime = z.iso.datetime({ offset: true });

/** The document's own sample numbers its items. */
const itemId = z.union([text(), z.int().transform(String)]);

/** Reads a field under the second spelling that the document has for it, too. */
function alsoSpelt(name: string, variant: string): (value: unknown) => unknown {
  return (value) => {
    if (typeof value !== 'object' || value === null || !(variant in value)) return value;
    const { [variant]: spelt, ...rest } = value as Record<string, unknown>;
    return { [name]: spelt, ...rest };
  };
}

const party = z.looseObject({ id: text(), role: text(), '@referredType': text(), name: optionalText });

const subAddress = z.looseObject({
  '@type': z.literal('GeographicSubAddress'),
  buildingName: optionalText,
  levelType: z.enum(['staircase', 'floor']).optional(),
  levelNumber: optionalText,
  subUnitType: z.enum(['tradingName', 'TradingName']).optional(),
  subUnitNumber: optionalText,
});

const address = z.looseObject({
  '@type': text(),
  city: optionalText,
  postcode: optionalText,
  streetName: optionalText,
  geographicSubAddress: z.array(subAddress).optional(),
});

const place = address.extend({
  role: optionalText,
  buildingCode: optionalText,
  geographicAddress: z.array(address).optional(),
});

const characteristic = z.discriminatedUnion('valueType', [
  z.looseObject({ id: text(), name: optionalText, valueType: z.literal('string'), value: text() }),
  z.looseObject({
    id: text(),
    name: optionalText,
    valueType: z.literal('object'),
    value: z.looseObject({
      id: text(),
      name: optionalText,
      '@type': z.literal('CharacteristicChoiceValue').optional(),
    }),
  }),
]);

const product = z.looseObject({
  id: text().optional(),
  isBundle: z.boolean().optional(),
  productOffering: z.looseObject({ id: text(), name: optionalText, href: optionalText }),
  productCharacteristic: z.array(characteristic).optional(),
  productRelationship: z
    .array(z.looseObject({ relationshipType: text(), product: z.looseObject({ id: text() }) }))
    .optional(),
  agreement: z.array(z.looseObject({ id: optionalText, '@type': z.literal('AgreementItemRef').optional() })).optional(),
  relatedParty: z.array(party).optional(),
  place: z.array(place).optional(),
});

const item = z.looseObject({
  id: itemId,
  action: z.enum(['add', 'modify', 'noChange', 'delete']),
  quantity: z.int().positive().optional(),
  productOrderItemRelationship: z.array(z.looseObject({ id: itemId, relationshipType: text() })).optional(),
  appointment: z.looseObject({ id: text(), href: text(), '@type': z.literal('AppointmentRef') }).optional(),
  product: z.preprocess(alsoSpelt('productCharacteristic', 'productCharacteristics'), product),
});

const externalIdentifier = z.looseObject({
  id: text(),
  externalIdentifierType: text(),
  owner: text(255),
  '@type': z.literal('ExternalIdentifier').optional(),
});

export const orderSchema = z.preprocess(
  alsoSpelt('productOrderSpecification', 'productorderSpecification'),
  z.looseObject({
    productOrderSpecification: optionalText,
    description: optionalText,
    instantSyncProductOrder: z.boolean().optional(),
    requestedCompletionDate: dateTime.optional(),
    externalIdentifier: z.array(externalIdentifier).default([]),
    relatedParty: z.array(party).default([]),
    note: z.array(z.unknown()).default([]),
    productOrderItem: z.array(item).min(1),
  }),
);

export const orderTakingNote = z.object({
  author: text(),
  date: dateTime,
  text: text(),
  '@type': z.literal('OrderTakingNote'),
});

export const cancellationSchema = z.looseObject({
  productOrder: z.looseObject({ id: text() }),
  cancellationReason: optionalText,
  requestedCancellationDate: dateTime.optional(),
  effectiveCancellationDate: dateTime.optional(),
});

export type OrderRequest = z.infer<typeof orderSchema>;
export type RequestItem = z.infer<typeof item>;
export type Place = z.infer<typeof place>;
