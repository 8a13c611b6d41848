import { useState, type ReactNode } from 'react';
import type { Api } from '../../api/client.js';
import { PAGE_SIZE } from '../../api/queries.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { Lines } from '../../components/layout.js';
import { Pager } from '../../components/paged-table.js';
import { Empty } from '../../components/states.js';
import { StatusTag } from '../../components/tag.js';
import { capital, label } from '../../words/labels.js';
import { ITEM_ACTIONS, STATES } from '../../words/vocabulary.js';

type Part = Api['OrderPart'];

const COLUMNS: Column<Part>[] = [
  {
    title: 'Item',
    cell: ({ name, offering, itemId, values, productId }) => (
      <Lines
        under={[
          [name && offering, productId].filter(Boolean).join(' · '),
          values.map((each) => `${label(each.name)}: ${each.value}`).join(' · '),
        ]}
      >
        {name ? capital(name) : (offering ?? `Item ${itemId}`)}
      </Lines>
    ),
  },
  { title: 'Action', isTight: true, cell: ({ action }) => ITEM_ACTIONS[action] },
  { title: 'State', isTight: true, cell: ({ state }) => <StatusTag of={STATES[state]} /> },
];

const needsEyes = ({ state }: Part): number => Number(['failed', 'rejected', 'pending', 'held'].includes(state));

/** Those in trouble come first, since one among five hundred would not be found otherwise. */
export function OrderItems({ parts }: { parts: Part[] }): ReactNode {
  const [page, setPage] = useState(1);
  if (parts.length === 0)
    return <Empty title="No items yet">The provider has not said what this order is about.</Empty>;
  const rows = parts.toSorted((a, b) => needsEyes(b) - needsEyes(a)).slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  return (
    <>
      <DataTable label="Items" columns={COLUMNS} rows={rows} idOf={({ itemId }) => itemId} />
      <Pager page={page} onPage={setPage} total={parts.length} />
    </>
  );
}
