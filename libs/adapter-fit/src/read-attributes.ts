import { isGiven, readEach, readRef, type WireObject } from '#adapter';
import {
  unlessBlank,
  unlessEmpty,
  type OrderAttributes,
  type ProviderDocument,
  type Ref,
  type RelatedProviderOrder,
} from '#model';
import { SERVICE_CONTRACT, type Buyer } from './buyer.js';
import { agreementType } from './options.js';
import type { Context } from './origin.js';

export function readAttributes(
  order: WireObject,
  context: Context,
  buyer: Buyer,
  cancellationReason: string | undefined,
): OrderAttributes | undefined {
  // On an order that we placed, the category only repeats what `submit` sent.
  order.echo('category');
  const attributes = {
    description: order.text('description'),
    priority: order.text('priority'),
    category: context.origin === 'seller' ? order.text('category') : undefined,
    agreement: unlessEmpty(readAgreements(order, buyer)),
    billingAccount: readRef(order.object('billingAccount')),
    productOfferingQualification: unlessEmpty(readEach(order.list('productOfferingQualification'), readRef)),
    cancellationReason,
  };
  return unlessBlank(attributes);
}

/** Leaves out the configured service contract, because it is on every order. */
export function readAgreements(resource: WireObject, buyer: Buyer): Ref[] {
  return readEach(resource.list('agreement'), (agreement) => readAgreement(agreement, buyer)).filter(
    ({ id, name }) => name !== SERVICE_CONTRACT || id !== buyer.contract,
  );
}

/** Converts an inline agreement to the CRM's form: its business id as `id`, and its type as `name`. */
function readAgreement(agreement: WireObject, buyer: Buyer): Ref | undefined {
  const id = agreement.text('businessId');
  if (id === undefined) return readRef(agreement);
  const type = agreement.text('agreementType') ?? agreement.text('name');
  agreement.expect('name', type);
  for (const party of agreement.list('engagedParty')) {
    party.expect('businessId', buyer.number);
    party.echo('businessId');
  }
  agreement.echo('name');
  return { id, name: agreementType(type) ?? type };
}

/** An inline attachment may have no id. Its URL, or else the first text that describes it, then serves as the id. */
export function readDocuments(order: WireObject): ProviderDocument[] {
  return order.list('attachment').map((attachment, index) => {
    // The file's content is too large to store on the order. The raw message on the order's timeline still has it.
    attachment.skip('content');
    const href = attachment.text('url') ?? attachment.text('href');
    const described = {
      name: attachment.text('name'),
      description: attachment.text('description'),
      type: attachment.text('attachmentType'),
      mimeType: attachment.text('mimeType'),
    };
    const id = attachment.text('id') ?? href ?? Object.values(described).find(Boolean) ?? `attachment-${index + 1}`;
    return { id, href, ...described };
  });
}

/** TMF622 v5 puts the related order's id on the relationship itself, and FIT in a list below it. Both are read. */
export function readRelatedOrders(order: WireObject): RelatedProviderOrder[] {
  return order.list('productOrderRelationship').flatMap((relationship) => {
    const others = isGiven(relationship.raw.productOrder) ? relationship.list('productOrder') : [relationship];
    return readEach(others, (other) => {
      const id = other.text('id');
      if (id === undefined) return undefined;
      return { id, relationshipType: relationship.text('relationshipType'), name: other.text('name') };
    });
  });
}
