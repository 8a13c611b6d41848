import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../../api/client.js';
import { Banner } from '../../components/banner.js';
import { PageHeader } from '../../components/layout.js';
import { Loaded } from '../../components/states.js';
import { useFilters } from '../../components/use-filters.js';
import { orderHref } from '../../links.js';
import { plain } from '../../words/plain.js';
import { customerName, reasonText } from '../../words/vocabulary.js';
import { useOrderDetails } from '../order/queries.js';
import { Successor } from '../order/successor.js';
import { OfferSelect } from './offer-select.js';
import { OrderForm } from './order-form.js';
import { useOrderForm } from './queries.js';

export function OrderAgainPage({ id, purpose }: { id: string; purpose: 'again' | 'followUp' }): ReactNode {
  const earlier = useOrderDetails(id);
  const filters = useFilters();
  const offer = filters.get('offer');
  const params = { path: { id }, query: { purpose, offer } };
  const form = useOrderForm(params, () => api.GET('/gateway/v1/orders/{id}/order-form', { params }));
  return (
    <Loaded query={earlier}>
      {(order) => {
        const { alternative, correctedAddress, retryDate } = order.proposal ?? {};
        const own = alternative ?? order.offer;
        const taken = [alternative && 'offer', correctedAddress && 'address', retryDate && 'date']
          .filter(Boolean)
          .join(' and ');
        return (
          <>
            <PageHeader
              title={purpose === 'again' ? 'Order again' : 'Follow-up order'}
              back={{ href: orderHref(id), label: customerName(order) }}
            >
              Filled in from the earlier order{taken && `, with the ${taken} that the provider suggested`}. A visit must
              be booked anew.
            </PageHeader>
            <OrderForm
              query={form}
              button="Place order"
              choices={
                <>
                  {order.successor && <Successor of={order.successor} tone="warning" />}
                  {order.stateReason?.some(({ code }) => code === 'abandoned') && (
                    <Banner tone="warning" title="The provider may still have the earlier order">
                      We gave it up, but did not cancel it. Ask the provider first, or the customer may get two lines.
                    </Banner>
                  )}
                  {purpose === 'followUp' ? (
                    <Banner tone="info">
                      The line is built but not connected. This order names the earlier one, and has the line activated.
                    </Banner>
                  ) : (
                    order.stateReason && (
                      <Banner tone="info" title="Why the earlier order ended">
                        {plain(reasonText(order.stateReason) ?? '')}
                      </Banner>
                    )
                  )}
                  {order.orderType !== 'terminate' && order.orderType !== 'assist' && (
                    <Box maw={360}>
                      <OfferSelect
                        provider={order.provider}
                        value={offer ?? own?.id}
                        own={own && { id: own.id, remark: alternative ? 'the provider’s alternative' : 'as before' }}
                        onChange={(value) => filters.set({ offer: value === own?.id ? undefined : value })}
                      />
                    </Box>
                  )}
                </>
              }
            />
          </>
        );
      }}
    </Loaded>
  );
}
