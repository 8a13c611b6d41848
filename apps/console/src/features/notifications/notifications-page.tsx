import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Api } from '../../api/client.js';
import { CAPPED, paging, usePage } from '../../api/queries.js';
import { useProviders, useRights } from '../../api/reference-data.js';
import { Banner } from '../../components/banner.js';
import type { Column } from '../../components/data-table.js';
import { DialogButton } from '../../components/dialogs.js';
import { ChoiceFilter, FilterBar, NoMatch, ProviderFilter } from '../../components/filters.js';
import { Lines, PageHeader } from '../../components/layout.js';
import { PagedTable } from '../../components/paged-table.js';
import { Empty } from '../../components/states.js';
import { StatusTag, type Tone } from '../../components/tag.js';
import { useFilters } from '../../components/use-filters.js';
import { useSelection } from '../../components/use-selection.js';
import { moment } from '../../words/dates.js';
import { count } from '../../words/numbers.js';
import { problemText } from '../../words/notification-problems.js';
import { eventName } from '../../words/labels.js';
import { useOrderLinks } from '../orders/use-order-links.js';
import { NotificationDialog } from './notification-dialog.js';
import { ReplayDialog } from './replay-dialog.js';

type Notification = Api['Notification'];

const STATUSES: Record<Notification['status'], { label: string; tone: Tone }> = {
  received: { label: 'Being read', tone: 'neutral' },
  applied: { label: 'Applied', tone: 'good' },
  unmatched: { label: 'No order found', tone: 'warning' },
  unreadable: { label: 'Not understood', tone: 'bad' },
  ignored: { label: 'Ignored', tone: 'neutral' },
};

export function NotificationsPage(): ReactNode {
  const filters = useFilters();
  const { find } = useProviders();
  const { isOperator } = useRights();
  const status = filters.oneOf('status', Object.keys(STATUSES) as Notification['status'][]);
  const wanted = { status, provider: filters.get('provider'), attentionId: filters.get('attentionId') };
  const isTrouble = status === 'unmatched' || status === 'unreadable' || wanted.attentionId !== undefined;
  // "Replay all" says how many.
  const query = { ...wanted, ...(!isTrouble && CAPPED), ...paging(filters.paging.page) };
  const notifications = usePage(
    ['notifications', query],
    (signal) => api.GET('/gateway/v1/notifications', { params: { query }, signal }),
    { every: 10_000 },
  );
  const { rows, total = 0 } = notifications.data ?? {};
  const orderLink = useOrderLinks(rows);
  const selection = useSelection(rows);
  const areAllInTrouble = total > 0 && isTrouble;

  const columns: Column<Notification>[] = [
    {
      title: 'Event',
      cell: (row) => <Lines under={[problemText(row)]}>{eventName(row.eventType ?? 'Unknown')}</Lines>,
    },
    { title: 'Order', cell: orderLink },
    { title: 'Provider', isTight: true, cell: ({ provider }) => find(provider).name },
    { title: 'Status', isTight: true, cell: (row) => <StatusTag of={STATUSES[row.status]} /> },
    { title: 'Received', isTight: true, cell: ({ receivedAt }) => moment(receivedAt) },
    {
      title: 'Content',
      isTight: true,
      hasHiddenTitle: true,
      cell: ({ id }) => (
        <DialogButton size="compact-xs" dialog={<NotificationDialog id={id} />}>
          Content
        </DialogButton>
      ),
    },
  ];

  return (
    <>
      <PageHeader
        title="Notifications"
        actions={
          isOperator &&
          (selection.ids.length > 0 ? (
            <DialogButton
              variant="filled"
              dialog={<ReplayDialog which={{ ids: selection.ids }} count={selection.ids.length} />}
            >
              Replay {selection.ids.length} selected
            </DialogButton>
          ) : (
            areAllInTrouble && (
              <DialogButton dialog={<ReplayDialog which={wanted} count={total} />}>
                Replay all {count(total)}
              </DialogButton>
            )
          ))
        }
      >
        What the providers have told us, newest first.
      </PageHeader>
      <FilterBar>
        <ChoiceFilter filters={filters} name="status" label="Status" choices={STATUSES} />
        <ProviderFilter filters={filters} />
      </FilterBar>
      {wanted.attentionId && (
        <Banner
          tone="info"
          actions={
            <Button size="xs" variant="default" onClick={filters.clear}>
              Show all
            </Button>
          }
        >
          These are the notifications behind one item of the inbox.
        </Banner>
      )}
      <PagedTable
        label="Notifications"
        query={notifications}
        columns={columns}
        idOf={({ id }) => id}
        choosing={isOperator ? { selection, nameOf: ({ id }) => `notification ${id}` } : undefined}
        empty={
          Object.values(wanted).some(Boolean) ? (
            <NoMatch filters={filters} what="notification" />
          ) : (
            <Empty title="No notifications yet">They come as providers work on orders.</Empty>
          )
        }
        {...filters.paging}
      />
    </>
  );
}
