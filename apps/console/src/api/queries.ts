import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';

export const PAGE_SIZE = 25;

export interface Page<T> {
  rows: T[];
  total: number;
  /** There are more than `total`. */
  isCapped: boolean;
}

type Read<T> = (signal: AbortSignal) => Promise<{ data?: T; response: Response }>;

interface Options {
  /** How often to read again while the tab is in view, in milliseconds. */
  every?: number | false;
  enabled?: boolean;
}

const USUALLY_EVERY = 4000;

export function useRead<T>(
  key: unknown[],
  read: Read<T>,
  { every = USUALLY_EVERY, enabled }: Options = {},
): UseQueryResult<T> {
  return useQuery({
    queryKey: key,
    queryFn: async ({ signal }) => (await read(signal)).data as T,
    refetchInterval: every,
    enabled,
  });
}

/** For what a form starts from, which must not change under the person who is filling it in. The last stays until the next has come. */
export function useReadOnce<T>(key: unknown[], read: Read<T>, enabled = true): UseQueryResult<T> {
  return useQuery({
    queryKey: key,
    queryFn: async ({ signal }) => (await read(signal)).data as T,
    staleTime: 'static',
    placeholderData: keepPreviousData,
    gcTime: 0,
    enabled,
  });
}

/** The last page stays in view until the next has come. */
export function usePage<T>(
  key: unknown[],
  read: Read<T[]>,
  { every = USUALLY_EVERY, enabled }: Options = {},
): UseQueryResult<Page<T>> {
  return useQuery({
    queryKey: key,
    queryFn: async ({ signal }) => {
      const { data = [], response } = await read(signal);
      return { rows: data, ...totalOf(response) };
    },
    refetchInterval: every,
    placeholderData: keepPreviousData,
    enabled,
  });
}

export function totalOf({ headers }: Response): Omit<Page<never>, 'rows'> {
  return { total: Number(headers.get('X-Total-Count')), isCapped: headers.has('X-Total-Count-Capped') };
}

/** For a list that grows without end, where counting all would take ever longer. */
export const CAPPED = { count: 'capped' } as const;

export function paging(page: number, size = PAGE_SIZE): { offset: number; limit: number } {
  return { offset: (page - 1) * size, limit: size };
}
