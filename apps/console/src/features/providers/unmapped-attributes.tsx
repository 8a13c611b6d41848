import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, type Api } from '../../api/client.js';
import { paging, usePage } from '../../api/queries.js';
import type { Column } from '../../components/data-table.js';
import { Section } from '../../components/layout.js';
import { PagedTable } from '../../components/paged-table.js';
import { Empty } from '../../components/states.js';
import { useFilters } from '../../components/use-filters.js';
import { orderHref } from '../../links.js';
import { moment } from '../../words/dates.js';
import { count } from '../../words/numbers.js';

const COLUMNS: Column<Api['UnmappedAttribute']>[] = [
  { title: 'Attribute', cell: ({ path }) => path },
  { title: 'Times seen', isTight: true, needsTitle: true, cell: (row) => count(row.count) },
  { title: 'Last seen', isTight: true, needsTitle: true, cell: ({ lastSeen }) => moment(lastSeen) },
  {
    title: 'Example',
    isTight: true,
    cell: ({ orderId }) => orderId && <Link href={`${orderHref(orderId)}?tab=exchanges`}>An order with it</Link>,
  },
];

export function UnmappedAttributes({ provider }: { provider: string }): ReactNode {
  const filters = useFilters();
  const params = { path: { id: provider }, query: paging(filters.paging.page) };
  const attributes = usePage(['unmapped', params], () => api.GET('/gateway/v1/providers/{id}/unmapped', { params }));
  return (
    <Section title="Unmapped attributes">
      <Text c="dimmed">What a provider sends and the gateway has no field for. The values are kept on each order.</Text>
      <PagedTable
        label="Unmapped attributes"
        query={attributes}
        columns={COLUMNS}
        idOf={({ path }) => path}
        empty={<Empty title="None">The gateway understands all that this provider has sent.</Empty>}
        {...filters.paging}
      />
    </Section>
  );
}
