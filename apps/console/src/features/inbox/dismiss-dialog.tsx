import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Api } from '../../api/client.js';
import { FormDialog } from '../../forms/form-dialog.js';
import { countOf } from '../../words/numbers.js';
import { OrderLine } from '../actions/order-line.js';
import type { Item } from './queries.js';

export function DismissDialog({ items }: { items: Item[] }): ReactNode {
  const [first, second] = items;
  return (
    <FormDialog
      title={second ? `Mark ${items.length} items as handled` : 'Mark as handled'}
      button="Mark as handled"
      body={{ ids: items.map(({ id }) => id) }}
      fields={[{ path: ['note'], label: 'What you did', type: 'longText', required: true }]}
      send={(body, headers) => api.POST('/gateway/v1/inbox/dismiss', { body: body as Api['InboxDismissal'], headers })}
      done={({ data }) => `${countOf(data?.dismissed ?? 0, 'item')} left the inbox.`}
    >
      {first?.order && !second && <OrderLine order={first.order} />}
      <Text>
        This only tidies the inbox: nothing is sent to a provider.
        {items.some(({ attention }) => attention) && ' Whatever still waits in a week comes back.'}
      </Text>
    </FormDialog>
  );
}
