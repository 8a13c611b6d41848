import type { UseQueryResult } from '@tanstack/react-query';
import { api, byId, type Api } from '../../api/client.js';
import { useRead } from '../../api/queries.js';

export function useNotifiedOrder(id: string | undefined): UseQueryResult<Api['NotifiedOrder']> {
  const options = { every: false, enabled: id !== undefined } as const;
  return useRead(
    ['notification', id, 'order'],
    () => api.GET('/gateway/v1/notifications/{id}/order', byId(id ?? '')),
    options,
  );
}
