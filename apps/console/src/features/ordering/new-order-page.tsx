import { NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../../api/client.js';
import { useReadOnce } from '../../api/queries.js';
import { countryName, useOffers, useProviders } from '../../api/reference-data.js';
import { PageHeader } from '../../components/layout.js';
import { Empty, Loaded } from '../../components/states.js';
import { useFilters } from '../../components/use-filters.js';
import { useNotifiedOrder } from '../notifications/queries.js';
import { OfferSelect, useOffersAt } from './offer-select.js';
import { OrderForm } from './order-form.js';

const KINDS = [
  { value: 'new', label: 'A new line' },
  { value: 'switch', label: 'A switch from another operator' },
] as const;

export function NewOrderPage(): ReactNode {
  const filters = useFilters();
  const offers = useOffers();
  const able = useProviders().all.filter(({ id }) =>
    offers.data?.some(({ providers }) => providers.some((each) => each.id === id)),
  );
  const provider = able.find(({ id }) => id === filters.get('provider')) ?? able[0];
  const offered = useOffersAt(provider?.id).map(({ id }) => id);
  const offer = filters.oneOf('offer', offered) ?? offered[0];
  const kinds = KINDS.filter(({ value }) => provider?.capabilities.orderTypes.includes(value));
  const orderType = kinds.find(({ value }) => value === filters.get('type'))?.value ?? 'new';
  const query = { provider: provider?.id ?? '', orderType, offer };
  const form = useReadOnce(
    ['order-form', query],
    () => api.GET('/gateway/v1/order-form', { params: { query } }),
    provider !== undefined,
  );
  const notified = useNotifiedOrder(filters.get('notification')).data;
  const isAdoption = filters.get('adopt') !== undefined;

  return (
    <>
      <PageHeader title={isAdoption ? 'Adopt an order' : 'New order'} back={{ href: '/orders', label: 'Orders' }}>
        {isAdoption
          ? 'For an order that the provider already has. It is followed from here on, and never sent.'
          : 'To change or end a line, find the line first. Fields with a star are required.'}
      </PageHeader>
      <Loaded query={offers}>
        {() =>
          provider ? (
            <OrderForm
              query={form}
              button={isAdoption ? 'Adopt order' : 'Place order'}
              isAdoption={isAdoption}
              known={notified?.body}

              choices={
                <SimpleGrid cols={{ base: 1, sm: 3 }}>
                  <NativeSelect
                    label="Country and provider"
                    data={able.map(({ id, name, country }) => ({
                      value: id,
                      label: `${countryName(country)}: ${name}`,
                    }))}
                    value={provider.id}
                    onChange={({ target }) => filters.set({ provider: target.value })}
                  />
                  <NativeSelect
                    label="Kind of order"
                    description={
                      kinds.length < KINDS.length && `${provider.name} has no switch. Order a new line for that too.`
                    }
                    data={kinds}
                    value={orderType}
                    onChange={({ target }) => filters.set({ type: target.value })}
                  />
                  <OfferSelect
                    provider={provider.id}
                    value={offer}
                    onChange={(value) => filters.set({ offer: value })}
                  />
                </SimpleGrid>
              }
            />
          ) : (
            <Empty title="The catalogue has no offers">
              Whoever runs the gateway can add them. Until then, orders come through the API.
            </Empty>
          )
        }
      </Loaded>
    </>
  );
}
