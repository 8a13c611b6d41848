import { Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { api, type Api } from '../../api/client.js';
import { paging, usePage } from '../../api/queries.js';
import { useProviders } from '../../api/reference-data.js';
import type { Column } from '../../components/data-table.js';
import { Lines } from '../../components/layout.js';
import { PagedTable } from '../../components/paged-table.js';
import { orderHref } from '../../links.js';
import { moment } from '../../words/dates.js';
import { changeSentences, SOURCES } from './history-words.js';

type Entry = Api['LineHistoryEntry'];

export function LineHistory({ line }: { line: Api['LineDetails'] }): ReactNode {
  const { timeZone } = useProviders().find(line.provider);
  // The page number in the address belongs to the table of orders.
  const [page, onPage] = useState(1);
  const params = { path: { id: line.provider, productId: line.id }, query: paging(page) };
  const history = usePage(['lineHistory', params], (signal) =>
    api.GET('/gateway/v1/providers/{id}/lines/{productId}/history', { params, signal }),
  );
  const columns: Column<Entry>[] = [
    { title: 'When', isTight: true, cell: ({ at }) => at && moment(at) },
    {
      title: 'Source',
      width: '28%',
      cell: ({ source, orderId, actor, note }) => (
        <Lines under={[actor && source !== 'inventory' && `By ${actor}`, note]}>
          {orderId ? <Link href={orderHref(orderId)}>{SOURCES[source]}</Link> : SOURCES[source]}
        </Lines>
      ),
    },
    {
      title: 'What changed',
      cell: ({ changes }) =>
        changes.length === 0 ? (
          <Text c="dimmed">Nothing</Text>
        ) : (
          changeSentences(changes, line, timeZone).map((sentence, index) => <div key={index}>{sentence}</div>)
        ),
    },
  ];
  return (
    <PagedTable
      label="History of this line"
      query={history}
      columns={columns}
      idOf={(entry) => String(history.data?.rows.indexOf(entry))}
      empty={<Text c="dimmed">The gateway has no history of this line.</Text>}
      page={page}
      onPage={onPage}
    />
  );
}
