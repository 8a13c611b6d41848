import type { UseQueryResult } from '@tanstack/react-query';
import { api, type Api } from './client.js';
import { useRead } from './queries.js';

export interface Provider extends Pick<Api['ProviderStatus'], 'id'>, Partial<Omit<Api['ProviderStatus'], 'id'>> {
  name: string;
}

const COUNTRIES = new Intl.DisplayNames('en', { type: 'region' });

export function countryName(code: string): string {
  return COUNTRIES.of(code) ?? code;
}

export function useIdentity(): UseQueryResult<Api['Identity']> {
  return useRead(['me'], () => api.GET('/gateway/v1/me'), { every: false });
}

export function useRights(): { canOrder: boolean; isOperator: boolean } {
  const role = useIdentity().data?.role ?? 'viewer';
  return { canOrder: role !== 'viewer', isOperator: role === 'operator' };
}

export function useProviderStatus(every: number | false = false): UseQueryResult<Api['ProviderStatus'][]> {
  return useRead(['providers'], () => api.GET('/gateway/v1/providers'), { every });
}

/** `find` also gives a provider that has left the settings, by its id alone. */
export function useProviders(): { all: (Api['ProviderStatus'] & Provider)[]; find: (id: string) => Provider } {
  const known = useProviderStatus().data ?? [];
  const all = known.map((provider) => {
    const { id, shortName } = provider;
    const isOneOfSeveral = known.some((other) => other !== provider && other.dialect === provider.dialect);
    return { ...provider, name: isOneOfSeveral ? `${shortName} (${id})` : shortName };
  });
  return { all, find: (id) => all.find((provider) => provider.id === id) ?? { id, name: id } };
}

export function useOffers(): UseQueryResult<Api['OfferSummary'][]> {
  return useRead(['offers'], () => api.GET('/gateway/v1/offers'), { every: false });
}
