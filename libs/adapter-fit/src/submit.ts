import type { OutgoingOrder, ProviderRequest } from '#adapter';
import { unlessEmpty, type ItemAction, type Note, type OrderContent, type OrderItem, type Ref } from '#model';
import { externalId, SERVICE_CONTRACT, withServiceContract, type Buyer } from './buyer.js';
import { dependencies, wireItems } from './items.js';
import { agreementType, orderOptions, type OrderOptions } from './options.js';
import { wireParties } from './parties.js';
import { localTime } from './time.js';
import { wireRef, type Category, type WireAgreement, type WireNote, type WireOrder } from './wire.js';

export function submit(order: OutgoingOrder, buyer: Buyer, now: Date): ProviderRequest {
  const { content } = order;
  const options = orderOptions(content.providerOptions);
  const body: WireOrder = {
    '@type': 'ProductOrder',
    ...options,
    category: options.category ?? usualCategory(order),
    orderPostedDate: localTime(now),
    requestedCompletionDate: content.requestedCompletionDate && localTime(content.requestedCompletionDate),
    description: content.description,
    priority: content.priority,
    agreement: withServiceContract(agreementsOf(content, options), buyer),
    externalId: externalId(order.id, buyer),
    billingAccount: content.billingAccount && wireRef('BillingAccountRef', content.billingAccount),
    note: wireNotes(content.note),
    productOfferingQualification: unlessEmpty(
      content.productOfferingQualification?.map((ref) => wireRef('ProductOfferingQualificationRef', ref)),
    ),
    productOrderItem: wireItems(content.productOrderItem),
    relatedParty: wireParties(content.relatedParty),
  };
  return { method: 'POST', path: '/productOrder', body };
}

function usualCategory({ orderType, content, keptOfferings = [] }: OutgoingOrder): Category {
  if (orderType === 'terminate') return 'termination';
  if (orderType !== 'change') return 'new';
  return swapsOffering(content.productOrderItem, keptOfferings) ? 'productChange' : 'productModification';
}

/** The line moves to another offering, in place or as a new product for the old, whatever happens to its options. */
function swapsOffering(items: readonly OrderItem[], keptOfferings: readonly string[]): boolean {
  const options = dependencies(items);
  const lines = items.filter((item) => !options.has(item.id));
  const does = (action: ItemAction): boolean => lines.some((line) => line.action === action);
  const movesInPlace = ({ id, action, productOffering }: OrderItem): boolean =>
    action === 'modify' && productOffering !== undefined && !keptOfferings.includes(id);
  // Beside a line that stays, an item that is added and one that is deleted are options, even if they do not say so.
  return lines.some(movesInPlace) || (does('add') && does('delete') && !does('noChange') && !does('modify'));
}

/** A canonical agreement whose `name` is one of FIT's types goes by value, with its `id` as the business id. */
export function agreementsOf(content: Pick<OrderContent, 'agreement'>, options: OrderOptions): WireAgreement[] {
  const canonical = (content.agreement ?? []).map((ref): WireAgreement => {
    const type = agreementType(ref.name);
    if (!type) return wireRef('AgreementRef', ref);
    return { '@type': 'Agreement', href: ref.href, name: type, agreementType: type, businessId: ref.id };
  });
  return [...canonical, ...(options.agreement ?? [])];
}

/** The numbers of lines' own contracts that the order names. */
export function singleContracts(content: Pick<OrderContent, 'agreement' | 'providerOptions'>): string[] {
  const agreements = agreementsOf(content, orderOptions(content.providerOptions));
  return agreements.flatMap(({ agreementType: name, businessId: id }) => (name === 'singleContract' && id ? id : []));
}

/** The contract that an order names in place of the configured one. */
export function serviceContracts(content: Pick<OrderContent, 'agreement' | 'providerOptions'>): Ref[] {
  return agreementsOf(content, orderOptions(content.providerOptions)).flatMap(
    ({ agreementType: name, businessId: id }) => (name === SERVICE_CONTRACT && id ? { id, name } : []),
  );
}

export function wireNotes(notes: readonly Note[] | undefined): WireNote[] | undefined {
  return unlessEmpty(
    notes?.map((note) => ({
      '@type': note['@type'] ?? 'Note',
      text: note.text,
      author: note.author,
      date: note.date && localTime(note.date),
    })),
  );
}
