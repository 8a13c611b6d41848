import type { OrderView, TaskView } from '#model';

export const ORDERING_API = '/tmf-api/productOrderingManagement/v4';

export function orderHref(publicUrl: string, id: string): string {
  return `${publicUrl}${ORDERING_API}/productOrder/${id}`;
}

export type Linked<T> = T & { href: string };

/** Stored resources hold no address, because `PUBLIC_URL` can change. */
export function withLinks<T extends OrderView | TaskView>(publicUrl: string, resource: T): Linked<T> {
  const { id } = resource;
  if (!isTask(resource)) return Object.assign({ id, href: orderHref(publicUrl, id) }, resource);
  const href = `${publicUrl}${ORDERING_API}/${resource.kind ? 'change' : 'cancel'}ProductOrder/${id}`;
  const productOrder = { ...resource.productOrder, href: orderHref(publicUrl, resource.productOrder.id) };
  return Object.assign({ id, href }, resource, { productOrder });
}

function isTask(resource: OrderView | TaskView): resource is TaskView {
  return !('providerOrder' in resource);
}
