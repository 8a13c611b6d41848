export const orderHref = (id: string): string => `/orders/${encodeURIComponent(id)}`;

/** A provider's id may hold any character, so it travels in the query. */
export function lineHref(provider: string, id: string, page?: 'change' | 'terminate'): string {
  return `/lines/${encodeURIComponent(provider)}${page ? `/${page}` : ''}?${new URLSearchParams({ id }).toString()}`;
}
