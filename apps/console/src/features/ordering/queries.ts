import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Api } from '../../api/client.js';

/** The last form stays until the next has come, so that the fields do not jump while an offer is chosen. */
export function useOrderForm(
  key: unknown,
  read: () => Promise<{ data?: Api['OrderForm'] }>,
  enabled = true,
): UseQueryResult<Api['OrderForm']> {
  return useQuery({
    queryKey: ['order-form', key],
    queryFn: async () => (await read()).data as Api['OrderForm'],
    placeholderData: keepPreviousData,
    staleTime: 'static',
    gcTime: 0,
    enabled,
  });
}
