import { useSearchParams } from 'wouter';

export interface Filters {
  get: (name: string) => string | undefined;
  /** One that is not among the choices counts as none. */
  oneOf: <Choice extends string>(name: string, choices: readonly Choice[]) => Choice | undefined;
  /** Any change but of the page leads back to the first page. */
  set: (changes: Record<string, string | null | undefined>) => void;
  clear: () => void;
  paging: { page: number; onPage: (page: number) => void };
}

/** The back button does not go through each change of these. */
const NO_STEP_BACK = ['q', 'orderId', 'tab', 'draft'];

/** A page's filters live in its URL, so that a reload, the back button and a link to a colleague all keep them. */
export function useFilters(): Filters {
  const [params, setParams] = useSearchParams();
  const get = (name: string): string | undefined => params.get(name)?.trim() || undefined;
  const set: Filters['set'] = (changes) => {
    const next = new URLSearchParams(location.search);
    next.delete('page');
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setParams(next, { replace: Object.keys(changes).some((name) => NO_STEP_BACK.includes(name)) });
  };
  const page = /^[1-9]\d{0,6}$/.test(get('page') ?? '') ? Number(get('page')) : 1;
  return {
    get,
    oneOf: (name, choices) => choices.find((choice) => choice === get(name)),
    set,
    clear: () => setParams({}),
    paging: { page, onPage: (next) => set({ page: next > 1 ? String(next) : undefined }) },
  };
}
