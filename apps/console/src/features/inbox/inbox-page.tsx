import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { paging } from '../../api/queries.js';
import { useProviders, useRights } from '../../api/reference-data.js';
import { Phone } from '../../components/customer.js';
import type { Column } from '../../components/data-table.js';
import { DialogButton } from '../../components/dialogs.js';
import { NoMatch, ProviderFilter } from '../../components/filters.js';
import { Lines, PageHeader, Views } from '../../components/layout.js';
import { PagedTable } from '../../components/paged-table.js';
import { Empty } from '../../components/states.js';
import { Tag } from '../../components/tag.js';
import { useFilters } from '../../components/use-filters.js';
import { useSelection } from '../../components/use-selection.js';
import { orderHref } from '../../links.js';
import { moment } from '../../words/dates.js';
import { count } from '../../words/numbers.js';
import { addressText, customerName } from '../../words/vocabulary.js';
import { PausedProviders } from '../providers/paused-providers.js';
import { attentionKindOf } from './attention-kinds.js';
import { DismissDialog } from './dismiss-dialog.js';
import { ItemActions, mayDismiss } from './item-actions.js';
import { Particulars } from './particulars.js';
import { KINDS, reasonOf, timeLeft } from './item-words.js';
import { totalOf, useInbox, useInboxCounts, type Item } from './queries.js';

const ALL_KINDS = Object.keys(KINDS) as Item['kind'][];

export function InboxPage(): ReactNode {
  const filters = useFilters();
  const rights = useRights();
  const providers = useProviders();
  const [kind, provider] = [filters.oneOf('kind', ALL_KINDS), filters.get('provider')];
  const inbox = useInbox({ kind, provider, ...paging(filters.paging.page) });
  const counts = useInboxCounts().data;
  const selection = useSelection(inbox.data?.rows);
  const chosen = inbox.data?.rows.filter(({ id }) => selection.ids.includes(id)) ?? [];

  const providerOf = (item: Item): { name?: string; timeZone?: string } =>
    item.provider ? providers.find(item.provider) : {};
  const subjectOf = (item: Item): string =>
    item.order ? customerName(item.order) : (providerOf(item).name ?? 'The gateway');
  const isSafeInBulk = (item: Item): boolean =>
    mayDismiss(item, rights) && item.kind !== 'question' && !attentionKindOf(item)?.isGrave;
  const counted = (label: string, number: number | undefined): string =>
    number && !provider ? `${label} (${count(number)})` : label;

  const columns: Column<Item>[] = [
    {
      title: 'Customer',
      width: '25%',
      cell: (item) =>
        item.order ? (
          <Lines
            under={[
              addressText(item.order.address),
              item.order.customer?.phone && <Phone number={item.order.customer.phone} />,
            ]}
          >
            <Link href={orderHref(item.order.id)}>{subjectOf(item)}</Link>
          </Lines>
        ) : (
          <Lines under={['Not about one order']}>{subjectOf(item)}</Lines>
        ),
    },
    {
      title: 'Reason',
      cell: (item) => {
        const { title, text } = reasonOf(item, providerOf(item).timeZone);
        return (
          <>
            <Lines under={[text]}>
              <Text span fw={600}>
                {title}
              </Text>
              {item.order && <Text span size="xs" c="dimmed">{` · ${providerOf(item).name ?? ''}`}</Text>}
            </Lines>
            <Particulars item={item} />
            {item.note && (
              <Text size="xs" mt={2} lineClamp={2}>
                {item.note.actor}, {moment(item.note.at)}: {item.note.text}
              </Text>
            )}
          </>
        );
      },
    },
    {
      title: 'Time left',
      isTight: true,
      cell: (item) => {
        const { text, tone, basis } = timeLeft(item);
        return (
          <Lines under={[basis]}>
            <Tag tone={tone}>{text}</Tag>
          </Lines>
        );
      },
    },
    {
      title: 'Actions',
      hasHiddenTitle: true,
      width: '26%',
      cell: (item) => (
        <Group gap={6}>
          <ItemActions item={item} />
        </Group>
      ),
    },
  ];

  return (
    <>
      <PageHeader
        title="Inbox"
        actions={
          <Group gap="xs" align="flex-end">
            {chosen.length > 0 && (
              <DialogButton size="xs" variant="filled" dialog={<DismissDialog items={chosen} />}>
                Mark {chosen.length} as handled
              </DialogButton>
            )}
            <ProviderFilter filters={filters} />
          </Group>
        }
      >
        All that waits for us, most urgent first.
      </PageHeader>
      <PausedProviders />
      <Views
        value={kind}
        onChange={(value) => filters.set({ kind: value })}
        views={[
          { value: undefined, label: counted('All', totalOf(counts)) },
          ...ALL_KINDS.map((value) => ({ value, label: counted(KINDS[value].label, counts?.[value]) })),
        ]}
      />
      <PagedTable
        label="Inbox"
        query={inbox}
        columns={columns}
        idOf={({ id }) => id}
        hrefOf={({ order }) => order && orderHref(order.id)}
        choosing={{ selection, nameOf: (item) => (isSafeInBulk(item) ? subjectOf(item) : undefined) }}
        empty={
          (kind ?? provider) ? (
            <NoMatch filters={filters} what="item" />
          ) : (
            <Empty title="Nothing waits for us">Questions, refusals and late orders appear here as they come.</Empty>
          )
        }
        {...filters.paging}
      />
    </>
  );
}
