import { useState } from 'react';

export interface Selection {
  ids: string[];
  set: (ids: string[]) => void;
  toggle: (id: string) => void;
}

/** Only rows that are in view count as chosen, so that a bulk action reaches nothing unseen. */
export function useSelection(shown: { id: string }[] = []): Selection {
  const [chosen, set] = useState<string[]>([]);
  const ids = chosen.filter((id) => shown.some((row) => row.id === id));
  return { ids, set, toggle: (id) => set(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]) };
}
