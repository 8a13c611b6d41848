import type { OutgoingOrder, ProviderRequest } from '#adapter';
import { unlessEmpty, type Note, type OrderContent, type OrderItem } from '#model';
import { externalId, withServiceContract, type Buyer } from './buyer.js';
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

function usualCategory({ orderType, content }: OutgoingOrder): Category {
  if (orderType === 'terminate') return 'termination';
  if (orderType !== 'change') return 'new';
  return swapsOffering(content.productOrderItem) ? 'productChange' : 'productModification';
}

/** The line moves to another offering, in place or as a new product for the old, and no option changes. */
function swapsOffering(items: readonly OrderItem[]): boolean {
  const options = dependencies(items);
  if (items.some((item) => options.has(item.id) && item.action !== 'noChange')) return false;
  const lines = items.filter((item) => !options.has(item.id));
  if (lines.length === 1) return lines.every((line) => line.action === 'modify' && line.productOffering);
  return lines.length === 2 && ['add', 'delete'].every((action) => lines.some((line) => line.action === action));
}

/** A canonical agreement whose `name` is one of FIT's types goes by value, with its `id` as the business id. */
export function agreementsOf(content: OrderContent, options: OrderOptions): WireAgreement[] {
  const canonical = (content.agreement ?? []).map((ref): WireAgreement => {
    const type = agreementType(ref.name);
    if (!type) return wireRef('AgreementRef', ref);
    return { '@type': 'Agreement', href: ref.href, name: type, agreementType: type, businessId: ref.id };
  });
  return [...canonical, ...(options.agreement ?? [])];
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
