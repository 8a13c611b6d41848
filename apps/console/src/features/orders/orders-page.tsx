import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useSearch } from 'wouter';
import { paging, usePage } from '../../api/queries.js';
import { useRights } from '../../api/reference-data.js';
import { DayInput } from '../../components/day-input.js';
import { ChoiceFilter, FilterBar, NoMatch, OfferFilter, ProviderFilter, TextFilter } from '../../components/filters.js';
import { PageHeader, Views } from '../../components/layout.js';
import { useListMemory } from '../../components/list-memory.js';
import { PagedTable } from '../../components/paged-table.js';
import { Empty } from '../../components/states.js';
import { useFilters } from '../../components/use-filters.js';
import { orderHref } from '../../links.js';
import { readDay } from '../../words/dates.js';
import { totalText } from '../../words/numbers.js';
import { STATES } from '../../words/vocabulary.js';
import { ExportButton } from './export-button.js';
import { useOrderColumns } from './order-columns.js';
import { listOrders, queryOf, sortOf, viewOf, VIEWS } from './order-query.js';

export function OrdersPage(): ReactNode {
  const filters = useFilters();
  useListMemory();
  const { isOperator } = useRights();
  const sort = sortOf(filters);
  const orders = usePage(['orders', useSearch()], (signal) =>
    listOrders({ ...queryOf(filters), sort, ...paging(filters.paging.page) }, signal),
  );
  const isFiltered = Object.values(queryOf(filters)).some(Boolean);
  const dayFilter = (name: string, label: string): ReactNode => (
    <DayInput
      size="xs"
      label={label}
      value={readDay(filters.get(name) ?? '')}
      onChange={(day) => filters.set({ [name]: day })}
    />
  );

  return (
    <>
      <PageHeader
        title="Orders"
        actions={
          <>
            {isOperator && (
              <Button variant="default" component={Link} href="/new?adopt=1">
                Adopt an order
              </Button>
            )}
            <ExportButton query={queryOf(filters)} sort={sort} isEmpty={!orders.data?.total} />
          </>
        }
      >
        {orders.data ? totalText(orders.data, 'order') : '\u00a0'}
      </PageHeader>
      <Views
        value={viewOf(filters)}
        onChange={(view) => filters.set({ view, state: undefined })}
        views={[
          { value: undefined, label: 'All' },
          ...Object.entries(VIEWS).map(([value, label]) => ({ value, label })),
        ]}
      />
      <FilterBar>
        <TextFilter filters={filters} name="q" label="Find" placeholder="Name, phone, address or id" />
        <ChoiceFilter filters={filters} name="state" label="State" choices={STATES} />
        <ProviderFilter filters={filters} />
        <OfferFilter filters={filters} />
        {dayFilter('from', 'Placed from')}
        {dayFilter('to', 'Placed until')}
      </FilterBar>
      <PagedTable
        label="Orders"
        query={orders}
        columns={Object.values(useOrderColumns())}
        idOf={({ id }) => id}
        hrefOf={({ id }) => orderHref(id)}
        sorting={{ value: sort, onChange: (value) => filters.set({ sort: value }) }}
        empty={
          isFiltered ? (
            <NoMatch filters={filters} what="order" />
          ) : (
            <Empty title="No orders yet">Orders from the CRM and from this desk appear here.</Empty>
          )
        }
        {...filters.paging}
      />
    </>
  );
}
