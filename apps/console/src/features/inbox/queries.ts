import type { UseQueryResult } from '@tanstack/react-query';
import { api, type Api } from '../../api/client.js';
import { usePage, useRead, type Page } from '../../api/queries.js';
import type { operations } from '../../api/schema.generated.js';

export type Item = Api['InboxItem'];

export function useInbox(query: operations['listInbox']['parameters']['query']): UseQueryResult<Page<Item>> {
  return usePage(['inbox', query], (signal) => api.GET('/gateway/v1/inbox', { params: { query }, signal }));
}

export function useInboxCounts(): UseQueryResult<Api['InboxCounts']> {
  return useRead(['inbox', 'counts'], () => api.GET('/gateway/v1/inbox/counts'));
}

export function totalOf(counts: Api['InboxCounts'] | undefined): number {
  return Object.values({ ...counts }).reduce((sum, each) => sum + each, 0);
}

/** The first, if the item stands for its order's questions. */
export function questionOf({ order, task, attention }: Item): Api['RequiredAction'] | undefined {
  return (task ?? attention) ? undefined : order?.requiredAction[0];
}
