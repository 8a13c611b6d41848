import type { UseQueryResult } from '@tanstack/react-query';
import { api, type Api } from '../../api/client.js';
import { useRead } from '../../api/queries.js';

export function useLine(provider: string, productId: string): UseQueryResult<Api['LineDetails']> {
  const path = { id: provider, productId };
  return useRead(['line', path], () => api.GET('/gateway/v1/providers/{id}/lines/{productId}', { params: { path } }));
}
