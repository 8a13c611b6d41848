import { useEffect } from 'react';
import { useLocation, useSearch } from 'wouter';

const lastSearch = new Map<string, string>();

/** Lets a link back to this list find it as it was left. */
export function useListMemory(): void {
  const [[path], search] = [useLocation(), useSearch()];
  useEffect(() => {
    if (location.pathname.endsWith(path)) lastSearch.set(path, location.search);
  }, [path, search]);
}

export function asItWasLeft(path: string): string {
  return path + (lastSearch.get(path) ?? '');
}
