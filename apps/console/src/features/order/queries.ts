import type { UseQueryResult } from '@tanstack/react-query';
import { api, byId, ORDERING, type Api } from '../../api/client.js';
import { useRead } from '../../api/queries.js';

export type Order = Api['OrderDetails'];

export function useOrderDetails(id: string): UseQueryResult<Order> {
  return useRead(['order', id], () => api.GET('/gateway/v1/orders/{id}', byId(id)), { every: 2000 });
}

/** The order without its items, which may be hundreds. */
export function useOrderResource(id: string): UseQueryResult<Api['ProductOrder']> {
  const fields =
    'relatedParty,note,alert,warning,providerDetails,providerDocument,productOrderItem.appointment,productOrderItem.requestedTimeSlot,requestedCompletionDate,expectedCompletionDate';
  return useRead(['order', id, 'resource'], () =>
    api.GET(`${ORDERING}/productOrder/{id}`, { params: { path: { id }, query: { fields } } }),
  );
}
