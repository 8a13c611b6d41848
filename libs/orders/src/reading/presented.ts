import { isFinal, type OrderView, type TaskView } from '#model';

export const ORDERING_API = '/tmf-api/productOrderingManagement/v4';

export function orderHref(publicUrl: string, id: string): string {
  return `${publicUrl}${ORDERING_API}/productOrder/${id}`;
}

export type Linked<T> = T & { href: string };

/** The attributes that `presented` reads. */
export const PRESENTED_FROM = [
  ...['providerOrder', 'state', 'requiredAction', 'dueDate', 'expectedCompletionDate', 'requestedCompletionDate'],
  ...['kind', 'productOrder'],
];

/**
 * Turns a stored order or task into what the CRM gets. It adds the `href`s, which are not stored because `PUBLIC_URL`
 * can change, and an order's `dueDate` and `awaitsAnswer`, which are computed from its other attributes.
 */
export function presented<T extends OrderView | TaskView>(publicUrl: string, resource: T): Linked<T> {
  const { id } = resource;
  if (!isTask(resource)) return Object.assign({ id, href: orderHref(publicUrl, id) }, resource, derived(resource));
  const href = `${publicUrl}${ORDERING_API}/${resource.kind ? 'change' : 'cancel'}ProductOrder/${id}`;
  const productOrder = { ...resource.productOrder, href: orderHref(publicUrl, resource.productOrder.id) };
  return Object.assign({ id, href }, resource, { productOrder });
}

function derived(order: OrderView & { dueDate?: unknown }): { dueDate: unknown; awaitsAnswer: boolean } {
  const due = isFinal(order.state) ? undefined : (order.expectedCompletionDate ?? order.requestedCompletionDate);
  // An order stored by release 0.2.0 may have a `dueDate` that the CRM sent as a custom attribute. That value is kept.
  return { dueDate: order.dueDate ?? due, awaitsAnswer: order.requiredAction.length > 0 };
}

function isTask(resource: OrderView | TaskView): resource is TaskView {
  return !('providerOrder' in resource);
}
