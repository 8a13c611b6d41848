import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../../api/client.js';
import { useReadOnce } from '../../api/queries.js';
import { Banner } from '../../components/banner.js';
import { PageHeader } from '../../components/layout.js';
import { Loaded } from '../../components/states.js';
import { useFilters } from '../../components/use-filters.js';
import { lineHref } from '../../links.js';
import { addressText, customerName } from '../../words/vocabulary.js';
import { useLine } from '../lines/queries.js';
import { OfferSelect } from './offer-select.js';
import { OrderForm } from './order-form.js';

export function LineOrderPage({
  provider,
  orderType,
}: {
  provider: string;
  orderType: 'change' | 'terminate';
}): ReactNode {
  const filters = useFilters();
  const productId = filters.get('id') ?? '';
  const line = useLine(provider, productId);
  const chosen = filters.get('offer');
  const query = { provider, orderType, productId, offer: chosen === line.data?.offer?.id ? undefined : chosen };
  const form = useReadOnce(['order-form', query], () => api.GET('/gateway/v1/order-form', { params: { query } }));
  const ends = orderType === 'terminate';
  return (
    <Loaded query={line}>
      {(held) => (
        <>
          <PageHeader
            title={ends ? 'Terminate the line' : 'Upgrade or change the line'}
            back={{ href: lineHref(provider, productId), label: 'Line' }}
          >
            {[customerName(held), addressText(held.address), held.offer?.name].filter(Boolean).join(' · ')}
          </PageHeader>
          <OrderForm
            query={form}
            button={ends ? 'Terminate the line' : 'Place order'}
            choices={
              ends ? (
                <Banner tone="warning">The customer loses the service when the provider completes this order.</Banner>
              ) : (
                <Box maw={360}>
                  <OfferSelect
                    provider={provider}
                    value={chosen ?? held.offer?.id}
                    own={held.offer && { id: held.offer.id, remark: 'now' }}
                    onChange={(offer) => filters.set({ offer })}
                  />
                </Box>
              )
            }
          />
        </>
      )}
    </Loaded>
  );
}
