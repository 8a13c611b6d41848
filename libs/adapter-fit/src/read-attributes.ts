import { objects, readRef, text } from '#adapter';
import {
  unlessBlank,
  unlessEmpty,
  type JsonObject,
  type OrderAttributes,
  type ProviderDocument,
  type Ref,
  type RelatedProviderOrder,
} from '#model';
import { SERVICE_CONTRACT, type Buyer } from './buyer.js';
import { agreementType } from './options.js';
import type { Context } from './origin.js';

export function readAttributes(
  order: JsonObject,
  context: Context,
  buyer: Buyer,
  cancellationReason: string | undefined,
): OrderAttributes | undefined {
  const attributes = {
    description: text(order.description),
    priority: text(order.priority),
    // On our own order it is one that we worked out.
    category: context.origin === 'seller' ? text(order.category) : undefined,
    agreement: unlessEmpty(objects(order.agreement).flatMap((entry) => readAgreement(entry, buyer) ?? [])),
    billingAccount: readRef(order.billingAccount),
    productOfferingQualification: unlessEmpty(
      objects(order.productOfferingQualification).flatMap((entry) => readRef(entry) ?? []),
    ),
    cancellationReason,
  };
  return unlessBlank(attributes);
}

/** One by value takes the form in which the CRM writes it. The configured service contract is on every order, and says nothing. */
function readAgreement(agreement: JsonObject, { contract }: Buyer): Ref | undefined {
  const id = text(agreement.businessId);
  if (id === undefined) return readRef(agreement);
  const said = agreement.agreementType ?? agreement.name;
  const name = agreementType(said) ?? text(said);
  return name === SERVICE_CONTRACT && id === contract ? undefined : { id, name };
}

/** An attachment by value need not have an id, so the most telling thing that it does have stands in. */
export function readDocuments(order: JsonObject): ProviderDocument[] {
  return objects(order.attachment).map((attachment, index) => {
    const href = text(attachment.url) ?? text(attachment.href);
    const described = {
      name: text(attachment.name),
      description: text(attachment.description),
      type: text(attachment.attachmentType),
      mimeType: text(attachment.mimeType),
    };
    const id = text(attachment.id) ?? href ?? Object.values(described).find(Boolean) ?? `attachment-${index + 1}`;
    return { id, href, ...described };
  });
}

/** TMF622 v5 has the other order's id on the relationship itself, and FIT has a list of references. */
export function readRelatedOrders(order: JsonObject): RelatedProviderOrder[] {
  return objects(order.productOrderRelationship).flatMap((relationship) => {
    const relationshipType = text(relationship.relationshipType);
    return objects(relationship.productOrder ?? relationship).flatMap((other) => {
      const id = text(other.id);
      return id === undefined ? [] : [{ id, relationshipType, name: text(other.name) }];
    });
  });
}
