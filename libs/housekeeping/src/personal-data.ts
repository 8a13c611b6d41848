import {
  allItems,
  distinct,
  fullName,
  isCustomer,
  isFilledInPartyId,
  productsOf,
  sentContent,
  viewOrder,
  type Identifiers,
  type Order,
  type OrderContent,
  type Party,
} from '#model';

// What an order's data can be recognised by, where nothing ties it to the order.

export function partiesIn({ relatedParty = [], productOrderItem }: OrderContent): Party[] {
  return [...relatedParty, ...allItems(productOrderItem).flatMap(({ product }) => product?.relatedParty ?? [])];
}

/** The customer and their contact on site, in each form that the order has them. */
export function peopleOf(order: Order): Party[] {
  return [viewOrder(order), order.plan.content, sentContent(order.plan)].flatMap(partiesIn).filter(isCustomer);
}

export function productIdsOf(order: Order): string[] {
  const reported = order.progress.items?.map(({ productId }) => productId?.value) ?? [];
  return given([...productsOf(order), ...reported]);
}

/** Ours and the provider's, for the order and its tasks. */
export function idsOf(order: Order): string[] {
  const { providerOrderId, discardedIds = [], tasks, concerns } = order.progress;
  const copies = concerns.flatMap(({ kind, subject }) => (kind === 'duplicateOrder' ? subject : []));
  const taskIds = tasks.flatMap((task) => [task.id, task.providerTaskId]);
  return given([order.id, providerOrderId, ...discardedIds, ...copies, ...taskIds]);
}

export function identifiersOf(people: readonly Party[]): Identifiers {
  return {
    ids: given(people.map(({ id }) => id)).filter((id) => !isFilledInPartyId(id)),
    names: given(people.map(fullName)),
    emails: given(people.map(({ email }) => email)),
    phones: given(people.flatMap(({ phone, mobile }) => [phone, mobile])),
  };
}

function given(values: (string | undefined)[]): string[] {
  return distinct(values.filter((value) => value !== undefined));
}
