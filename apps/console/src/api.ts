import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import createClient from 'openapi-fetch';
import type { components, paths } from './api.generated.js';

export type Api = components['schemas'];
export const ORDERING = '/tmf-api/productOrderingManagement/v4';
export const KEY = 'order-gateway-key';

export class Refusal extends Error {
  constructor(
    message: string,
    readonly details: Api['ErrorDetail'][] = [],
  ) {
    super(message);
  }
}

export const api = createClient<paths>();
api.use({
  onRequest: ({ request }) => request.headers.set('Authorization', `Bearer ${sessionStorage.getItem(KEY) ?? ''}`),
  onResponse: async ({ response }) => {
    if (response.ok) return;
    const body = (await response.json().catch(() => ({}))) as Partial<Api['ApiError']>;
    throw new Refusal(body.message ?? `The gateway answered ${response.status}.`, body.details);
  },
});

export function byId(id: string): { params: { path: { id: string } } } {
  return { params: { path: { id } } };
}

/** Reads now, and again every few seconds while the tab is in view. */
export function useLive<T>(
  queryKey: unknown[],
  read: () => Promise<{ data?: T }>,
  every: number | false = 3000,
): UseQueryResult<T> {
  return useQuery({ queryKey, queryFn: async () => (await read()).data as T, refetchInterval: every, retry: false });
}

export function useRole(): Api['Identity']['role'] {
  return useLive(['me'], () => api.GET('/gateway/v1/me'), false).data?.role ?? 'viewer';
}
