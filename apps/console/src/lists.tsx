import { Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, byId, ORDERING, useLive, useRole, type Api } from './api.js';
import { usePaging } from './paging.js';
import { Act, Loaded, Panel, Rows, State, when } from './parts.js';

export function Products(): ReactNode {
  const { page, turner } = usePaging();
  const products = useLive(
    ['products', page],
    () => api.GET('/tmf-api/productInventory/v4/product', { params: { query: page } }),
    10_000,
  );
  return (
    <>
      <Title size="h2">Installed products</Title>
      <Rows
        query={products}
        empty="No line is installed yet."
        columns={{
          Product: ({ id }) => id,
          Offer: ({ offer, productOffering }) => (offer ?? productOffering)?.id,
          Provider: ({ provider }) => provider,
          Status: ({ status }) => <State is={status} />,
          Since: ({ startDate }) => when(startDate),
        }}
      />
      {turner(products.data)}
    </>
  );
}

function Deliveries({ id, callback }: Api['EventSubscription']): ReactNode {
  const operator = useRole() === 'operator';
  const { page, turner } = usePaging();
  const deliveries = useLive(['deliveries', id, page], () =>
    api.GET('/gateway/v1/hub/{id}/deliveries', { params: { path: { id }, query: page } }),
  );
  return (
    <Panel title={callback}>
      <Rows<Api['Delivery']>
        query={deliveries}
        empty="Nothing has been delivered yet."
        columns={{
          Event: ({ eventType, orderId }) => <Link href={`/orders/${orderId}`}>{eventType}</Link>,
          At: ({ eventTime }) => when(eventTime),
          Status: ({ status, problem }) => (
            <>
              <State is={status} /> {problem}
            </>
          ),
          ...(operator && {
            Actions: (delivery) => (
              <Act
                label="Replay"
                run={() => api.POST('/gateway/v1/hub/{id}/replay', { ...byId(id), body: { deliveryId: delivery.id } })}
              />
            ),
          }),
        }}
      />
      {turner(deliveries.data)}
    </Panel>
  );
}

export function Subscribers(): ReactNode {
  const hub = useLive(['hub'], () => api.GET(`${ORDERING}/hub`));
  return (
    <>
      <Title size="h2">Subscribers</Title>
      <Loaded query={hub}>
        {(all) =>
          all.length === 0 ? 'Nobody has subscribed to events.' : all.map((one) => <Deliveries key={one.id} {...one} />)
        }
      </Loaded>
    </>
  );
}
