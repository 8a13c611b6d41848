import { Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { api } from '../../api/client.js';
import { paging, usePage } from '../../api/queries.js';
import type { Provider } from '../../api/reference-data.js';
import { Lines } from '../../components/layout.js';
import { Pager } from '../../components/paged-table.js';
import { Loaded } from '../../components/states.js';
import { moment } from '../../words/dates.js';
import { tell, withoutRepeats } from './history-words.js';
import classes from './order-history.module.css';
import type { Order } from './queries.js';

const SIZE = 30;

export function OrderHistory({ order, provider }: { order: Order; provider: Provider }): ReactNode {
  const [page, setPage] = useState(1);
  const params = { path: { id: order.id }, query: paging(page, SIZE) };
  const history = usePage(['history', params], () => api.GET('/gateway/v1/orders/{id}/history', { params }));
  return (
    <Loaded query={history} isQuiet>
      {({ rows, total }) => {
        const lines = withoutRepeats(
          rows.flatMap((entry) =>
            tell(entry, provider, order.isProviders).map((told, index) => ({
              ...told,
              entry,
              key: `${entry.id} ${index}`,
            })),
          ),
        );
        return (
          <>
            <ol className={classes.list} aria-label="Timeline">
              {lines.map(({ key, times, text, details, tone, entry: { at, actor, type } }) => (
                <li key={key} className={classes.entry} data-tone={tone}>
                  <div>
                    <Lines under={details}>
                      {text}
                      {actor && (type === 'placed' || type === 'taskRequested') && ` by ${actor}`}
                      {times > 1 && ` (${times} times)`}
                    </Lines>
                  </div>
                  <Text component="time" dateTime={at} size="xs" c="dimmed" mt={2}>
                    {moment(at)}
                  </Text>
                </li>
              ))}
            </ol>
            <Pager page={page} onPage={setPage} total={total} size={SIZE} />
          </>
        );
      }}
    </Loaded>
  );
}
