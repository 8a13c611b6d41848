import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Api } from '../../api/client.js';
import { useOffers } from '../../api/reference-data.js';

/** The offers that are sold at this provider, and `ownId` even if that is no longer sold. */
export function useOffersAt(provider: string | undefined, ownId?: string): Api['OfferSummary'][] {
  const offers = useOffers().data?.filter(({ id, sellable }) => sellable || id === ownId) ?? [];
  return offers.filter(({ providers }) => providers.some(({ id }) => id === provider));
}

interface Props {
  provider: string | undefined;
  value: string | undefined;
  /** What the line or the earlier order has. It is a choice even if it is none of our offers. */
  own?: { id: string; remark: string };
  onChange: (offer: string) => void;
}

export function OfferSelect({ provider, value = '', own, onChange }: Props): ReactNode {
  const offers = useOffersAt(provider, own?.id);
  const all = own && !offers.some(({ id }) => id === own.id) ? [{ id: own.id, name: own.id }, ...offers] : offers;
  const data = all.map(({ id, name }) => ({ value: id, label: id === own?.id ? `${name} (${own.remark})` : name }));
  return (
    <NativeSelect
      label="Offer"
      description={offers.find(({ id }) => id === value)?.description}
      data={value ? data : [{ value, label: 'Choose…' }, ...data]}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
