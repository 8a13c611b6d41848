import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, type Api } from '../../api/client.js';
import { CAPPED, paging, usePage } from '../../api/queries.js';
import { useProviders, useRights } from '../../api/reference-data.js';
import type { Column } from '../../components/data-table.js';
import { DialogButton } from '../../components/dialogs.js';
import { ChoiceFilter, FilterBar, NoMatch, OfferFilter, ProviderFilter, TextFilter } from '../../components/filters.js';
import { Lines, PageHeader } from '../../components/layout.js';
import { useListMemory } from '../../components/list-memory.js';
import { PagedTable } from '../../components/paged-table.js';
import { Empty } from '../../components/states.js';
import { StatusTag } from '../../components/tag.js';
import { useFilters } from '../../components/use-filters.js';
import { lineHref } from '../../links.js';
import { day } from '../../words/dates.js';
import { totalText } from '../../words/numbers.js';
import { phoneText } from '../../words/phone.js';
import { addressText, customerName } from '../../words/vocabulary.js';
import { LINE_STATUSES } from './line-statuses.js';
import { LookUpDialog } from './look-up-dialog.js';

type Line = Api['LineSummary'];

export function LinesPage(): ReactNode {
  const filters = useFilters();
  useListMemory();
  const providers = useProviders();
  const { canOrder, isOperator } = useRights();
  const status = filters.oneOf('status', Object.keys(LINE_STATUSES) as Line['status'][]);
  const wanted = { q: filters.get('q'), provider: filters.get('provider'), offer: filters.get('offer'), status };
  const query = { ...wanted, ...CAPPED, ...paging(filters.paging.page) };
  const lines = usePage(['lines', query], (signal) => api.GET('/gateway/v1/lines', { params: { query }, signal }), {
    every: 15_000,
  });
  const askable = providers.all.filter(({ capabilities }) => capabilities.inventory);

  const columns: Column<Line>[] = [
    {
      title: 'Customer',
      cell: (line) => (
        <Lines under={[line.customer?.phone && phoneText(line.customer.phone)]}>
          <Link href={lineHref(line.provider, line.id)}>{customerName(line)}</Link>
        </Lines>
      ),
    },
    {
      title: 'Address',
      cell: (line) => (
        <Lines under={[providers.find(line.provider).name]}>{addressText(line.address) ?? `Line ${line.id}`}</Lines>
      ),
    },
    { title: 'Offer', isTight: true, cell: ({ offer }) => offer?.name },
    { title: 'Status', isTight: true, cell: (line) => <StatusTag of={LINE_STATUSES[line.status]} /> },
    {
      title: 'Since',
      isTight: true,
      cell: ({ startDate, provider }) => startDate && day(startDate, providers.find(provider).timeZone),
    },
  ];

  return (
    <>
      <PageHeader
        title="Lines"
        actions={
          <>
            {canOrder && askable.length > 0 && (
              <DialogButton dialog={<LookUpDialog providers={askable} />}>Ask a provider</DialogButton>
            )}
            {isOperator && (
              <Button variant="default" component={Link} href="/lines/import">
                Import a spreadsheet
              </Button>
            )}
          </>
        }
      >
        {lines.data ? totalText(lines.data, 'line') : '\u00a0'}
      </PageHeader>
      <FilterBar>
        <TextFilter filters={filters} name="q" label="Find" placeholder="Name, phone, address or id" />
        <ChoiceFilter filters={filters} name="status" label="Status" choices={LINE_STATUSES} />
        <ProviderFilter filters={filters} />
        <OfferFilter filters={filters} />
      </FilterBar>
      <PagedTable
        label="Lines"
        query={lines}
        columns={columns}
        idOf={({ provider, id }) => `${provider} ${id}`}
        hrefOf={({ provider, id }) => lineHref(provider, id)}
        empty={
          Object.values(wanted).some(Boolean) ? (
            <NoMatch filters={filters} what="line" />
          ) : (
            <Empty title="No lines yet">
              A line appears when its order is completed. Older lines can be imported from a spreadsheet.
            </Empty>
          )
        }
        {...filters.paging}
      />
    </>
  );
}
