import { Button, Group, Text } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { PAGE_SIZE, type Page } from '../api/queries.js';
import { count } from '../words/numbers.js';
import { DataTable, type TableProps } from './data-table.js';
import { Empty, Loaded } from './states.js';

interface Paging {
  page: number;
  onPage: (page: number) => void;
}

export function PagedTable<Row>({
  query,
  empty,
  page,
  onPage,
  ...table
}: TableProps<Row> & Paging & { query: UseQueryResult<Page<Row>>; empty: ReactNode }): ReactNode {
  return (
    <Loaded query={query}>
      {({ rows, total, isCapped }) => {
        if (total === 0) return empty;
        if (rows.length === 0)
          return (
            <Empty title="This page is past the end">
              <Button variant="default" mt="xs" onClick={() => onPage(1)}>
                Go to the first page
              </Button>
            </Empty>
          );
        return (
          <div>
            <DataTable {...table} rows={rows} isBusy={query.isPlaceholderData} />
            <Pager page={page} onPage={onPage} total={total} isCapped={isCapped} />
          </div>
        );
      }}
    </Loaded>
  );
}

interface PagerProps extends Paging {
  total: number;
  isCapped?: boolean;
  size?: number;
}

export function Pager({ page, onPage, total, isCapped, size = PAGE_SIZE }: PagerProps): ReactNode {
  if (total <= size) return null;
  return (
    <Group justify="space-between" mt="sm">
      <Text c="dimmed" role="status">
        {count((page - 1) * size + 1)}–{count(Math.min(page * size, total))} of {isCapped && 'more than '}
        {count(total)}
      </Text>
      <Group gap="xs">
        <Button variant="default" size="xs" disabled={page <= 1} onClick={() => onPage(page - 1)}>
          Previous
        </Button>
        <Button variant="default" size="xs" disabled={page * size >= total} onClick={() => onPage(page + 1)}>
          Next
        </Button>
      </Group>
    </Group>
  );
}
