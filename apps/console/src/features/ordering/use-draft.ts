import { useSessionStorage } from '@mantine/hooks';
import { useEffect, useMemo } from 'react';
import { useLocation, useSearch } from 'wouter';
import { newIdempotencyKey } from '../../api/client.js';
import { useFilters } from '../../components/use-filters.js';
import type { Entered, Value } from '../../forms/values.js';

interface Saved {
  id: string;
  href: string;
  entered: Entered;
}

export interface Draft {
  /** Also the order's Idempotency-Key, so that a draft is ordered once, even across a reload. */
  id: string;
  entered: Entered;
  enter: (key: string, value: Value) => void;
  /** The unfinished orders of other calls. */
  others: Saved[];
  discard: (id: string) => void;
}

/** What has been typed stays in the tab until it is ordered, since the next caller does not wait. The URL names it. */
export function useDraft(): Draft {
  const filters = useFilters();
  const [[path], search] = [useLocation(), useSearch()];
  const [all, setAll] = useSessionStorage<Saved[]>({
    key: 'order-drafts',
    defaultValue: [],
    getInitialValueInEffect: false,
  });
  const named = filters.get('draft');
  const own = all.find(({ id }) => id === named);
  const fresh = useMemo(newIdempotencyKey, [named]);
  const id = own?.id ?? fresh;

  useEffect(() => {
    setAll((drafts) => drafts.map((each) => (each.id === named ? { ...each, href: path + location.search } : each)));
  }, [named, path, search, setAll]);

  return {
    id,
    entered: own?.entered ?? {},
    enter(key, value) {
      setAll((drafts) => {
        const saved = drafts.find((each) => each.id === id) ?? { id, href: path, entered: {} };
        return [...drafts.filter((each) => each !== saved), { ...saved, entered: { ...saved.entered, [key]: value } }];
      });
      if (!own) filters.set({ draft: id });
    },
    others: all.filter((each) => each !== own),
    discard: (gone) => setAll((drafts) => drafts.filter((each) => each.id !== gone)),
  };
}
