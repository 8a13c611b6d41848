import {
  allItems,
  distinct,
  customersEverOn,
  isHolder,
  isSameCustomer,
  productsOf,
  sentContent,
  viewOrder,
  type Order,
  type OrderContent,
  type Party,
} from '#model';

// What an order's data can be recognised by, where nothing ties it to the order.

export function partiesIn({ relatedParty = [], productOrderItem }: OrderContent): Party[] {
  return [...relatedParty, ...allItems(productOrderItem).flatMap(({ product }) => product?.relatedParty ?? [])];
}

/** The order's customer, in each form that it has had: a patch may have corrected the name under the same id. */
export function customerFormsOf(order: Order): Party[] {
  const present = [viewOrder(order), sentContent(order.plan)].flatMap(partiesIn).filter(isHolder);
  return distinct([...present, ...customersEverOn(order).filter((party) => isSameCustomer(party, present))]);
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
  // A CRM may simply count its orders, and such a number could be any other order's id at the provider.
  const externalId = order.plan.content.externalId?.replace(/^\d+$/, '');
  return given([order.id, externalId, providerOrderId, ...discardedIds, ...copies, ...taskIds]);
}

function given(values: (string | undefined)[]): string[] {
  return distinct(values.filter((value) => value !== undefined));
}
