import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, ORDERING, type Api } from '../../api/client.js';
import { CAPPED, paging, usePage, useRead } from '../../api/queries.js';
import { useRights } from '../../api/reference-data.js';
import { Banner } from '../../components/banner.js';
import type { Column } from '../../components/data-table.js';
import { DialogButton } from '../../components/dialogs.js';
import { ChoiceFilter, FilterBar, NoMatch, TextFilter } from '../../components/filters.js';
import { Headlines, Lines, PageHeader, Section } from '../../components/layout.js';
import { PagedTable } from '../../components/paged-table.js';
import { Empty, Loaded } from '../../components/states.js';
import { StatusTag, type Tone } from '../../components/tag.js';
import { useFilters } from '../../components/use-filters.js';
import { useSelection } from '../../components/use-selection.js';
import { moment } from '../../words/dates.js';
import { count } from '../../words/numbers.js';
import { capital, eventName } from '../../words/labels.js';
import { useOrderLinks } from '../orders/use-order-links.js';
import { RedeliverDialog, RemoveDialog, RotateDialog } from './subscriber-dialogs.js';
import { SubscriberStatus } from './subscriber-status.js';

type Delivery = Api['Delivery'];

const STATUSES: Record<Delivery['status'], { label: string; tone: Tone }> = {
  pending: { label: 'Waiting', tone: 'warning' },
  delivered: { label: 'Delivered', tone: 'good' },
  failed: { label: 'Given up', tone: 'bad' },
};

const COLUMNS: Column<Delivery>[] = [
  {
    title: 'Event',
    cell: ({ eventType, problem }) => <Lines under={[problem && capital(problem)]}>{eventName(eventType)}</Lines>,
  },
  { title: 'Status', isTight: true, cell: ({ status }) => <StatusTag of={STATUSES[status]} /> },
  { title: 'Tries', isTight: true, needsTitle: true, cell: ({ attempts }) => attempts },
  { title: 'Happened', isTight: true, cell: ({ eventTime }) => moment(eventTime) },
];

export function SubscriberPage({ id }: { id: string }): ReactNode {
  const subscriber = useRead(['subscriber', id], () => api.GET(`${ORDERING}/hub/{id}`, byId(id)));
  const { canOrder } = useRights();
  return (
    <Loaded query={subscriber}>
      {(held) => (
        <>
          <PageHeader
            title="Subscriber"
            back={{ href: '/subscribers', label: 'Subscribers' }}
            tags={<SubscriberStatus of={held} />}
            actions={
              canOrder && (
                <>
                  <DialogButton dialog={<RotateDialog id={id} />}>Change secret</DialogButton>
                  <DialogButton dialog={<RemoveDialog id={id} />}>Remove</DialogButton>
                </>
              )
            }
          />
          <Headlines
            of={[
              ['Address', held.callback],
              ['Events', held.query ?? 'All'],
              ['Waiting', count(held.pending)],
              ['Given up', count(held.failed)],
            ]}
          />
          {held.problem && (
            <Banner tone="bad" title="The last delivery failed">
              {capital(held.problem)}. The gateway keeps trying for three days.
            </Banner>
          )}
          <Deliveries id={id} failed={held.failed} />
        </>
      )}
    </Loaded>
  );
}

function Deliveries({ id, failed }: { id: string; failed: number }): ReactNode {
  const filters = useFilters();
  const { isOperator } = useRights();
  const wanted = {
    status: filters.oneOf('status', Object.keys(STATUSES) as Delivery['status'][]),
    orderId: filters.get('orderId')?.toUpperCase(),
  };
  const params = { path: { id }, query: { ...wanted, ...CAPPED, ...paging(filters.paging.page) } };
  const deliveries = usePage(['deliveries', params], (signal) =>
    api.GET('/gateway/v1/hub/{id}/deliveries', { params, signal }),
  );
  const orderLink = useOrderLinks(deliveries.data?.rows);
  const selection = useSelection(deliveries.data?.rows);
  const replay = (title: string, which?: Api['ReplayRequest']): ReactNode => (
    <DialogButton size="xs" dialog={<RedeliverDialog id={id} title={title} which={which} />}>
      {title}
    </DialogButton>
  );
  return (
    <Section
      title="Deliveries"
      aside={
        isOperator && (
          <Group gap="xs">
            {selection.ids.length > 0 &&
              replay(`Replay ${selection.ids.length} selected`, { deliveryIds: selection.ids })}
            {failed > 0 && replay(`Replay all ${count(failed)} given up`, { status: 'failed' })}
            {replay('Replay since a day')}
          </Group>
        )
      }
    >
      <FilterBar>
        <TextFilter filters={filters} name="orderId" label="Our reference of an order" />
        <ChoiceFilter filters={filters} name="status" label="Status" choices={STATUSES} />
      </FilterBar>
      <PagedTable
        label="Deliveries"
        query={deliveries}
        columns={COLUMNS.toSpliced(1, 0, { title: 'Order', cell: orderLink })}
        idOf={(delivery) => delivery.id}
        choosing={
          isOperator
            ? {
                selection,
                nameOf: (delivery) => (delivery.status === 'pending' ? undefined : `delivery ${delivery.id}`),
              }
            : undefined
        }
        empty={
          (wanted.status ?? wanted.orderId) ? (
            <NoMatch filters={filters} what="delivery" />
          ) : (
            <Empty title="No deliveries yet">The next change of an order appears here.</Empty>
          )
        }
        {...filters.paging}
      />
    </Section>
  );
}
