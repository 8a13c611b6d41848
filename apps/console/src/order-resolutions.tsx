import { Alert, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, useLive, useRole, type Api } from './api.js';
import { Act, words } from './parts.js';

interface Choice {
  resolution: Api['Resolution']['resolution'];
  label: string;
  warning?: string;
  fields?: Record<string, string>;
  choices?: Record<string, string[]>;
}

const NOTE = { note: 'What the provider said' };
const FINAL_STATES = ['completed', 'partial', 'cancelled', 'rejected', 'failed'];
const LINK: Choice = {
  resolution: 'link',
  label: 'Link to the provider’s order',
  fields: { providerOrderId: 'Provider’s order id', ...NOTE },
};
const UNLINK: Choice = {
  resolution: 'unlink',
  label: 'Unlink',
  warning: 'All that the provider said under this id is forgotten, and the outcome is unknown again.',
  fields: NOTE,
};
const RESEND: Choice = {
  resolution: 'resend',
  label: 'Resend',
  warning: 'This may order twice. Ask the provider first whether it has the order.',
};
const ABANDON: Choice = {
  resolution: 'abandon',
  label: 'Abandon',
  warning: 'The order ends as failed here, but may still exist at the provider.',
  fields: NOTE,
};
const SET_STATE: Choice = {
  resolution: 'setState',
  label: 'Record a final state',
  warning: 'The CRM and the inventory are told as if the provider had sent it.',
  fields: { state: 'State', ...NOTE },
  choices: { state: FINAL_STATES },
};
const UNKNOWN_TASK: Choice[] = [
  { resolution: 'link', label: 'The provider has the task' },
  { resolution: 'resend', label: 'Resend the task', warning: 'This may send it twice. Ask the provider first.' },
];
const ABANDON_TASK: Choice = { resolution: 'abandon', label: 'Abandon the task', fields: NOTE };

/** What needs a person on this order, and an operator's ways to settle it. */
export function OrderResolutions({ order: { id, state, providerOrder } }: { order: Api['ProductOrder'] }): ReactNode {
  const operator = useRole() === 'operator';
  const query = { orderId: id };
  const items = useLive(['attention', id], () => api.GET('/gateway/v1/attention', { params: { query } })).data ?? [];
  const buttons = (choices: Choice[], taskId?: string): ReactNode =>
    operator && (
      <Group gap="xs" mt="xs">
        {choices.map(({ resolution, ...rest }) => (
          <Act
            key={resolution}
            {...rest}
            run={(values) =>
              api.POST('/gateway/v1/orders/{id}/resolve', { ...byId(id), body: { resolution, taskId, ...values } })
            }
          />
        ))}
      </Group>
    );
  const isUnknown = providerOrder.submission === 'unknown';
  const forOrder = FINAL_STATES.includes(state)
    ? [LINK, SET_STATE]
    : [LINK, ...(isUnknown ? [RESEND] : []), ABANDON, SET_STATE];
  return (
    <>
      {items.map((item) => (
        <Alert key={item.id} color="orange" title={words(item.kind)}>
          {item.message}
          {item.taskId && buttons([...(item.kind === 'unknownOutcome' ? UNKNOWN_TASK : []), ABANDON_TASK], item.taskId)}
        </Alert>
      ))}
      {operator && (
        <details open={isUnknown || items.some(({ taskId }) => !taskId)}>
          <Text component="summary" size="sm">
            Put it right by hand
          </Text>
          {buttons(providerOrder.id ? [...forOrder, UNLINK] : forOrder)}
        </details>
      )}
    </>
  );
}
