import { Checks, wordTable, type OutgoingOrder } from '#adapter';
import type { JsonObject } from '#model';
import { count, fields, listOf, mapped, oneOf, required, someText, typed, yesOrNo } from './option-readers.js';
import { CATEGORIES, wireRef, type WireOrder } from './wire.js';

export const agreementType = wordTable({
  buyerServiceContract: 'buyerServiceContract',
  ordererServiceContract: 'ordererServiceContract',
  providerChangeAgreement: 'providerChangeAgreement',
  singleContract: 'singleContract',
});

export const ADDITIONAL_INFORMATION = {
  providerChangeAgreementTechnology: someText,
  providerChangeAgreementLineId: someText,
  providerChangeAgreementSingleContractId: someText,
  providerChangePassiveAccessLineId: someText,
  previousTenantGivenName: someText,
  previousTenantFamilyName: someText,
  previousTenantNationalDestinationCode: someText,
  previousTenantSubscriberNumber: someText,
  campaignIdentifier: listOf(someText),
  projectIdentifier: someText,
  couplingIdentifier: someText,
  orderBindingId: someText,
  orderBindingNumberOfOrders: count,
  orderBindingFailedExternalOrderId: someText,
  copperPairInUseLineKey: someText,
  copperPairInUseNationalDestinationCodeA: someText,
  copperPairInUseNationalDestinationCodeB: someText,
  copperPairInUseTalSequenceNumber: someText,
  hardwareIdType: someText,
  hardwareIdValue: someText,
  aggregatorProductOffering: someText,
};

const agreement = mapped(
  fields({
    agreementType: required(someText, 'the type of the agreement, such as providerChangeAgreement'),
    businessId: required(someText, 'the number of the agreement'),
    name: someText,
    engagedParty: listOf(typed('Organization', fields({ businessId: required(someText, "the party's number") }))),
  }),
  (given) => {
    const type = agreementType(given.agreementType) ?? given.agreementType;
    return { '@type': 'Agreement', name: type, ...given, agreementType: type };
  },
);

const attachment = mapped(
  fields({
    id: someText,
    name: someText,
    description: someText,
    url: someText,
    content: someText,
    attachmentType: someText,
    mimeType: someText,
  }),
  (given, path, checks) => {
    const byReference = given.id !== undefined && !(given.content ?? given.attachmentType ?? given.mimeType);
    if (!byReference) {
      checks.need(`${path}/url`, given.url ?? given.content, "the attachment's url, or its content in base64");
    }
    return { '@type': byReference ? 'AttachmentRef' : 'Attachment', ...given };
  },
);

const relationship = mapped(
  fields({
    id: required(someText, "the seller's id of the other order"),
    relationshipType: required(someText, 'the type of the relationship'),
  }),
  ({ id, relationshipType }) => ({ relationshipType, productOrder: [wireRef('ProductOrderRef', { id })] }),
);

const providerChangeInfo = mapped(
  fields({ approval: yesOrNo, responseReason: listOf(fields({ code: someText, text: someText })) }),
  ({ approval, responseReason }, path, checks) => {
    const [responseMessage, another] = responseReason ?? [];
    if (another)
      checks.warn(`${path}/responseReason`, 'truncated', 'FIT takes one reason, so only the first is sent.', {
        limit: 1,
      });
    return { approval, responseMessage };
  },
);

const INFORMATION = { agreement: listOf(agreement), additionalOrderInformation: fields(ADDITIONAL_INFORMATION) };

const ORDER = {
  ...INFORMATION,
  category: oneOf(CATEGORIES),
  attachment: listOf(attachment),
  productOrderRelationship: listOf(typed('ProductOrderRelationship', relationship)),
  providerChangeInfo: typed('ProviderChangeInfo', providerChangeInfo),
};

const readOrderOptions = fields(ORDER);
const readInformation = fields(INFORMATION);

export type OrderOptions = Partial<Pick<WireOrder, keyof typeof ORDER>>;

export function orderOptions(options: JsonObject | undefined, checks = new Checks('FIT')): OrderOptions {
  return readOrderOptions(options, '/providerOptions', checks) ?? {};
}

export function earlierOrders({ content }: OutgoingOrder): string[] {
  const { productOrderRelationship = [] } = orderOptions(content.providerOptions);
  return productOrderRelationship.flatMap(({ productOrder }) => productOrder.flatMap(({ id }) => id ?? []));
}

/** Reads the `providerOptions` of a task that changes its order. */
export function informationOptions(
  options: JsonObject | undefined,
  checks = new Checks('FIT'),
): Pick<OrderOptions, keyof typeof INFORMATION> {
  return readInformation(options, '/providerOptions', checks) ?? {};
}
