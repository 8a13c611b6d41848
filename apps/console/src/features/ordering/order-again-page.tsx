import { Box } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Api } from '../../api/client.js';
import { useReadOnce } from '../../api/queries.js';
import { Banner } from '../../components/banner.js';
import { Facts, PageHeader } from '../../components/layout.js';
import { Loaded } from '../../components/states.js';
import { useFilters } from '../../components/use-filters.js';
import { orderHref } from '../../links.js';
import { reasonText } from '../../words/reasons.js';
import { addressText, customerName, ITEM_ACTIONS, kindOfOrder } from '../../words/vocabulary.js';
import { useOrderDetails } from '../order/queries.js';
import { Successor } from '../order/successor.js';
import { OfferSelect } from './offer-select.js';
import { OrderForm } from './order-form.js';

function itemsOf(parts: Api['OrderPart'][]): string {
  const changed = parts.filter(({ action }) => action !== 'noChange');
  const named = changed
    .slice(0, 8)
    .map(
      ({ action, name, offering, productId }) =>
        `${ITEM_ACTIONS[action]} ${name ?? offering ?? productId ?? 'an item'}`,
    );
  return named.join('; ') + (changed.length > named.length ? '; …' : '');
}

type Purpose = 'again' | 'followUp';

function useFilledForm(id: string, purpose: Purpose, offer: string | undefined): UseQueryResult<Api['OrderForm']> {
  const params = { path: { id }, query: { purpose, offer } };
  return useReadOnce(['order-form', params], () => api.GET('/gateway/v1/orders/{id}/order-form', { params }));
}

export function OrderAgainPage({ id, purpose }: { id: string; purpose: Purpose }): ReactNode {
  const earlier = useOrderDetails(id);
  const filters = useFilters();
  const offer = filters.get('offer');
  const form = useFilledForm(id, purpose, offer);
  // What the form is on unless another offer is chosen. That is not the order's own if it was amended.
  const usual = useFilledForm(id, purpose, undefined).data?.offer;
  return (
    <Loaded query={earlier}>
      {(order) => {
        const { alternative, correctedAddress, retryDate } = order.proposal ?? {};
        const ends = order.orderType === 'terminate';

        const taken = [alternative && 'offer', correctedAddress && 'address', retryDate && 'date']
          .filter(Boolean)
          .join(' and ');
        return (
          <>
            <PageHeader
              title={purpose === 'again' ? 'Order again' : 'Follow-up order'}
              back={{ href: orderHref(id), label: customerName(order) }}
            >
              Filled in from the earlier order{taken && `, with the ${taken} that the provider suggested`}.
              {!ends && ' A visit must be booked anew.'}
            </PageHeader>
            <OrderForm
              query={form}
              button={ends ? 'Terminate the line' : 'Place order'}
              choices={
                <>
                  <Facts
                    of={[
                      ['What', kindOfOrder(order)],
                      ['For', [customerName(order), addressText(order.address)].filter(Boolean).join(', ')],
                      ['Items', order.orderType !== 'new' && order.orderType !== 'switch' && itemsOf(order.parts)],
                    ]}
                  />
                  {ends && (
                    <Banner tone="warning">
                      The customer loses the service when the provider completes this order.
                    </Banner>
                  )}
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
                        {reasonText(order.stateReason)}
                      </Banner>
                    )
                  )}
                  {usual !== undefined && !ends && order.orderType !== 'assist' && (
                    <Box maw={360}>
                      <OfferSelect
                        provider={order.provider}
                        value={offer ?? usual}
                        own={{ id: usual, remark: alternative ? 'the provider’s alternative' : 'as first ordered' }}
                        onChange={(value) => filters.set({ offer: value === usual ? undefined : value })}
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
