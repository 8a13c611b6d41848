import { readSessionStorageValue, useSessionStorage } from '@mantine/hooks';
import { useCallback, useEffect, useMemo } from 'react';
import { useLocation, useSearch } from 'wouter';
import { newIdempotencyKey } from '../../api/client.js';
import { useFilters } from '../../components/use-filters.js';
import type { Entered } from '../../forms/values.js';

interface Saved {
  id: string;
  href: string;
  entered: Entered;
}

const STORED = { key: 'order-drafts', defaultValue: [] as Saved[], getInitialValueInEffect: false };

export interface Draft {
  /** Also the order's Idempotency-Key, so that a draft is ordered once, even across a reload. */
  id: string;
  entered: Entered;
  save: (more: Entered) => void;
  /** The unfinished orders of other calls. */
  others: Saved[];
  discard: (id: string) => void;
}

/** What has been typed stays in the tab until it is ordered, since the next caller does not wait. The URL names it. */
export function useDraft(): Draft {
  const filters = useFilters();
  const [[path], search] = [useLocation(), useSearch()];
  const [all, setAll] = useSessionStorage<Saved[]>(STORED);
  const named = filters.get('draft');
  const own = all.find(({ id }) => id === named);
  const fresh = useMemo(newIdempotencyKey, [named]);
  const id = own?.id ?? fresh;

  // Given a function, the hook would store nothing once its page has gone, as it has when the order is placed.
  const update = useCallback(
    (change: (drafts: Saved[]) => Saved[]) => setAll(change(readSessionStorageValue(STORED))),
    [setAll],
  );

  useEffect(() => {
    update((drafts) => drafts.map((each) => (each.id === named ? { ...each, href: path + location.search } : each)));
  }, [named, path, search, update]);

  const save = (more: Entered): void => {
    update((drafts) => {
      const saved = drafts.find((each) => each.id === id) ?? { id, href: path, entered: {} };
      return [...drafts.filter((each) => each !== saved), { ...saved, entered: { ...saved.entered, ...more } }];
    });
    if (!own) filters.set({ draft: id });
  };
  return {
    id,
    entered: own?.entered ?? {},
    save,
    others: all.filter((each) => each !== own),
    discard: (gone) => update((drafts) => drafts.filter((each) => each.id !== gone)),
  };
}
