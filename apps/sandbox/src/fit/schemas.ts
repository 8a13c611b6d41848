import { z } from 'zod';

const text = z.string().regex(/\S/, 'must not be blank');
const dateTime = z.iso.datetime({ offset: true, error: 'must be a date and time with an offset' });
const setBySeller = z.never({ error: 'is set by the seller' }).optional();

const optionalText = text.optional();

const extensible = { '@baseType': optionalText, '@schemaLocation': optionalText };
const entity = { id: optionalText, href: optionalText };
const entityRef = { ...entity, id: text, name: optionalText, '@referredType': optionalText };
const unchecked = z.unknown().optional();

/** A type whose whole table the guide gives, so that a field which FIT lacks is refused. */
function closed<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  shape: Shape,
): z.ZodObject<{ '@type': z.ZodLiteral<Type> } & typeof extensible & Shape, z.core.$strict> {
  return z.strictObject({ '@type': z.literal(type), ...extensible, ...shape });
}

const message = z.strictObject({
  code: optionalText,
  text: optionalText,
  additionalInformation: optionalText,
  messageSource: optionalText,
});

const contactMedium = z.discriminatedUnion('@type', [
  z.looseObject({
    '@type': z.literal('PhoneContactMedium'),
    contactType: z.enum(['fixed', 'mobile']),
    phoneNumber: z.string().regex(/^\+\d{6,15}$/, 'must be an international number, such as +4930123456'),
  }),
  z.looseObject({ '@type': z.literal('EmailContactMedium'), emailAddress: z.string().regex(/^\S+@\S+$/) }),
]);

const anyParty = {
  ...entity,
  contactMedium: z.array(contactMedium).optional(),
  businessId: optionalText,
  externalReference: unchecked,
  partyCharacteristic: unchecked,
};

const party = z.looseObject({
  '@type': z.literal('RelatedPartyOrPartyRole'),
  role: text,
  partyOrPartyRole: z.discriminatedUnion('@type', [
    closed('Individual', {
      ...anyParty,
      salutation: optionalText,
      title: optionalText,
      givenName: optionalText,
      familyName: optionalText,
    }),
    closed('Organization', { ...anyParty, name: optionalText }),
  ]),
});

const agreement = closed('Agreement', {
  ...entity,
  name: optionalText,
  agreementType: text,
  businessId: optionalText,
  engagedParty: z.array(z.looseObject({ '@type': text, businessId: text })).optional(),
  relatedParty: unchecked,
});

const anyPlace = { ...entity, externalIdentifier: unchecked };

const place = closed('GeographicAddress', {
  ...anyPlace,
  country: z.string().length(2).optional(),
  city: optionalText,
  locality: optionalText,
  postcode: z
    .string()
    .regex(/^\d{5}$/, 'must be five digits')
    .optional(),
  streetName: optionalText,
  streetNr: optionalText,
  streetNrSuffix: optionalText,
  geographicSubAddress: z
    .array(
      closed('GeographicSubAddress', { ...anyPlace, buildingName: optionalText, buildingComplement: optionalText }),
    )
    .optional(),
});

const product = z.looseObject({
  '@type': text,
  id: optionalText,
  accessLineId: optionalText,
  homeId: optionalText,
  relatedPlace: z.array(z.looseObject({ '@type': z.literal('RelatedPlaceRefOrValue'), role: text, place })).optional(),
});

const validFor = z
  .object({ startDateTime: dateTime, endDateTime: dateTime })
  .refine((slot) => Date.parse(slot.startDateTime) < Date.parse(slot.endDateTime), 'must end after it starts');

const appointment = z.discriminatedUnion('@type', [
  closed('AppointmentRef', entityRef),
  z.looseObject({ '@type': z.literal('Appointment'), id: optionalText, validFor }),
]);

const item = z.looseObject({
  '@type': z.literal('ProductOrderItem'),
  id: text,
  action: z.enum(['add', 'modify', 'delete', 'noChange']),
  product: product.optional(),
  productOffering: z.looseObject({ '@type': text, name: text }).optional(),
  requestedTimeSlot: z.looseObject({ '@type': z.literal('TimeSlot'), validFor }).optional(),
  appointment: appointment.optional(),
  productOfferingQualificationItem: z
    .looseObject({ '@type': z.literal('ProductOfferingQualificationItemRef'), productOfferingQualificationId: text })
    .optional(),
  productOrderItemRelationship: z
    .array(z.looseObject({ '@type': z.literal('OrderItemRelationship'), id: text, relationshipType: text }))
    .optional(),
});

const providerChangeInfo = closed('ProviderChangeInfo', {
  respondTime: dateTime.optional(),
  approval: z.boolean().optional(),
  responseMessage: message.optional(),
});

const relationship = closed('ProductOrderRelationship', {
  ...entity,
  relationshipType: optionalText,
  productOrder: z.array(closed('ProductOrderRef', entityRef)).min(1),
});

const resource = {
  state: setBySeller,
  stateChangeDate: setBySeller,
  stateChangeHistory: setBySeller,
  externalId: z.array(z.looseObject({ '@type': z.literal('ExternalIdentifier'), id: text, owner: text })).optional(),
};

/** What an order carries and an in-flight change may alter. */
const details = {
  requestedCompletionDate: dateTime.optional(),
  agreement: z.array(z.discriminatedUnion('@type', [agreement, closed('AgreementRef', entityRef)])).optional(),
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
  id: setBySeller,
  creationDate: setBySeller,
  orderPostedDate: dateTime,
  requestedCompletionDate: dateTime,
  description: z.string().optional(),
  priority: z.enum(['0', '1', '2', '3', '4']).optional(),
  productOrderItem: z.array(item).min(1),
  productOrderRelationship: z.array(relationship).optional(),
});

export const cancelSchema = z.looseObject({ ...task, '@type': z.literal('CancelProductOrder') });

export const changeSchema = z.looseObject({
  ...task,
  ...details,
  '@type': z.literal('InflightChangeProductOrder'),
  category: z.array(z.enum(['reschedule', 'amend', 'add', 'respondProviderChange', 'close'])).min(1),
  closeMessage: message.optional(),
  productOrderItem: z.array(item).optional(),
});

export type Agreement = z.infer<typeof agreement>;
export type Message = z.infer<typeof message>;
export type Item = z.infer<typeof item>;
export type Party = z.infer<typeof party>;
export type OrderRequest = z.infer<typeof orderSchema>;
export type ChangeRequest = z.infer<typeof changeSchema>;
export type TaskRequest = z.infer<typeof cancelSchema> | ChangeRequest;
export type ChangeKind = ChangeRequest['category'][number];
