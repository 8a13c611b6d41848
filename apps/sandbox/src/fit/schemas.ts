import { z } from 'zod';

const text = z.string().regex(/\S/, 'must not be blank');
const dateTime = z.iso.datetime({ offset: true, error: 'must be a date and time with an offset' });
const setBySeller = z.never({ error: 'is set by the seller' }).optional();

const contactMedium = z.discriminatedUnion('@type', [
  z.looseObject({
    '@type': z.literal('PhoneContactMedium'),
    contactType: z.enum(['fixed', 'mobile']),
    phoneNumber: z.string().regex(/^\+\d{6,15}$/, 'must be an international number, such as +4930123456'),
  }),
  z.looseObject({ '@type': z.literal('EmailContactMedium'), emailAddress: z.string().regex(/^\S+@\S+$/) }),
]);

const party = z.looseObject({
  '@type': z.literal('RelatedPartyOrPartyRole'),
  role: text,
  partyOrPartyRole: z.looseObject({
    '@type': text,
    name: text.optional(),
    familyName: text.optional(),
    contactMedium: z.array(contactMedium).optional(),
  }),
});

const agreement = z.looseObject({
  '@type': text,
  agreementType: text,
  businessId: text,
  engagedParty: z.array(z.looseObject({ '@type': text, businessId: text })).optional(),
});

const place = z.looseObject({
  '@type': text,
  id: text.optional(),
  city: text.optional(),
  postcode: z
    .string()
    .regex(/^\d{5}$/, 'must be five digits')
    .optional(),
  streetName: text.optional(),
  streetNr: text.optional(),
  geographicSubAddress: z.array(z.looseObject({ '@type': text })).optional(),
});

const product = z.looseObject({
  '@type': text,
  id: text.optional(),
  accessLineId: text.optional(),
  homeId: text.optional(),
  relatedPlace: z.array(z.looseObject({ '@type': z.literal('RelatedPlaceRefOrValue'), role: text, place })).optional(),
});

const timeSlot = z.looseObject({
  '@type': z.literal('TimeSlot'),
  validFor: z
    .object({ startDateTime: dateTime, endDateTime: dateTime })
    .refine((slot) => Date.parse(slot.startDateTime) < Date.parse(slot.endDateTime), 'must end after it starts'),
});

const item = z.looseObject({
  '@type': z.literal('ProductOrderItem'),
  id: text,
  action: z.enum(['add', 'modify', 'delete', 'noChange']),
  product: product.optional(),
  productOffering: z.looseObject({ '@type': text, name: text }).optional(),
  requestedTimeSlot: timeSlot.optional(),
  productOrderItemRelationship: z
    .array(z.looseObject({ '@type': z.literal('OrderItemRelationship'), id: text, relationshipType: text }))
    .optional(),
});

const providerChangeInfo = z.looseObject({
  '@type': z.literal('ProviderChangeInfo'),
  approval: z.boolean().optional(),
  responseReason: z.array(z.looseObject({ code: text })).optional(),
});

const resource = {
  id: setBySeller,
  state: setBySeller,
  stateChangeDate: setBySeller,
  stateChangeHistory: setBySeller,
  externalId: z.array(z.looseObject({ '@type': z.literal('ExternalIdentifier'), id: text, owner: text })).optional(),
};

/** What an order carries and an in-flight change may alter. */
const details = {
  requestedCompletionDate: dateTime.optional(),
  agreement: z.array(agreement).optional(),
  note: z.array(z.looseObject({ '@type': text, text })).optional(),
  relatedParty: z.array(party).optional(),
  providerChangeInfo: providerChangeInfo.optional(),
  additionalOrderInformation: z.record(z.string(), z.unknown()).optional(),
};

const task = {
  ...resource,
  requestDate: setBySeller,
  requestPostedDate: dateTime,
  entity: z.looseObject({ '@type': z.literal('ProductOrderRef'), id: text }),
};

export const orderSchema = z.looseObject({
  ...resource,
  ...details,
  '@type': z.literal('ProductOrder'),
  category: z.enum(['new', 'productChange', 'groupChange', 'productModification', 'termination', 'groupMigration']),
  creationDate: setBySeller,
  orderPostedDate: dateTime,
  requestedCompletionDate: dateTime,
  description: z.string().optional(),
  priority: z.enum(['0', '1', '2', '3', '4']).optional(),
  productOrderItem: z.array(item).min(1),
  productOrderRelationship: z.array(z.looseObject({ '@type': text, id: text, relationshipType: text })).optional(),
});

export const cancelSchema = z.looseObject({ ...task, '@type': z.literal('CancelProductOrder') });

export const changeSchema = z.looseObject({
  ...task,
  ...details,
  '@type': z.literal('InflightChangeProductOrder'),
  category: z.array(z.enum(['reschedule', 'amend', 'add', 'respondProviderChange', 'close'])).min(1),
  closeMessage: z.looseObject({ code: text, text }).optional(),
  productOrderItem: z.array(item).optional(),
});

export type Item = z.infer<typeof item>;
export type Party = z.infer<typeof party>;
export type OrderRequest = z.infer<typeof orderSchema>;
export type ChangeRequest = z.infer<typeof changeSchema>;
export type TaskRequest = z.infer<typeof cancelSchema> | ChangeRequest;
export type ChangeKind = ChangeRequest['category'][number];
