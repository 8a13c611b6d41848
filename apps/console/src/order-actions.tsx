import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, ORDERING, useLive, useRole, type Api } from './api.js';
import { Act, words } from './parts.js';

const REASON = { code: 'Reason code', text: 'Reason' };
const FIELDS: Partial<Record<Api['PossibleAction']['kind'], Record<string, string>>> = {
  accept: {},
  decline: REASON,
  close: REASON,
  cancel: { text: 'Reason' },
  addInformation: { note: 'Note' },
  reschedule: { appointment: 'Appointment id', date: 'Date (YYYY-MM-DD)' },
};
const RESOLUTIONS = [
  { resolution: 'link', label: 'Link to the provider’s order', fields: { providerOrderId: 'Provider’s order id' } },
  {
    resolution: 'resend',
    label: 'Resend',
    warning: 'This may order twice. Ask the provider first whether it has the order.',
  },
  {
    resolution: 'abandon',
    label: 'Abandon',
    warning: 'The order ends as failed here, but may still exist at the provider.',
  },
] as const;
const TASK_RESOLUTIONS = [
  { resolution: 'link', label: 'The provider has the task' },
  { resolution: 'resend', label: 'Resend the task', warning: 'This may send it twice. Ask the provider first.' },
  { resolution: 'abandon', label: 'Abandon the task' },
] as const;

export function OrderActions({
  order: { id, providerOrder, requiredAction },
}: {
  order: Api['ProductOrder'];
}): ReactNode {
  const role = useRole();
  const actions = useLive(['actions', id], () => api.GET('/gateway/v1/orders/{id}/actions', byId(id))).data ?? [];
  const unknown =
    useLive(['attention', id], () =>
      api.GET('/gateway/v1/attention', { params: { query: { orderId: id, kind: 'unknownOutcome' } } }),
    ).data ?? [];
  const taskId = unknown.find((item) => item.taskId)?.taskId;
  const estimate = requiredAction.find(({ kind }) => kind === 'costEstimate')?.value;
  if (role === 'viewer') return null;
  return (
    <Group gap="xs">
      {role === 'operator' &&
        (taskId ?? providerOrder.submission === 'unknown') &&
        (taskId ? TASK_RESOLUTIONS : RESOLUTIONS).map(({ resolution, ...rest }) => (
          <Act
            key={resolution}
            {...rest}
            run={(values) =>
              api.POST('/gateway/v1/orders/{id}/resolve', { ...byId(id), body: { resolution, taskId, ...values } })
            }
          />
        ))}
      {actions
        .filter(({ kind, allowed }) => allowed && FIELDS[kind])
        .map(({ kind }) => (
          <Act
            key={kind}
            label={kind === 'cancel' ? 'Cancel order' : words(kind)}
            fields={FIELDS[kind]}
            warning={
              kind === 'accept' && typeof estimate === 'string' ? `This accepts a cost of ${estimate}.` : undefined
            }
            run={({ code, text, note, appointment, date }) =>
              kind === 'cancel'
                ? api.POST(`${ORDERING}/cancelProductOrder`, {
                    body: { productOrder: { id }, cancellationReason: text },
                  })
                : api.POST(`${ORDERING}/changeProductOrder`, {
                    body: {
                      productOrder: { id },
                      kind,
                      requestedCompletionDate: date,
                      reason: (code ?? text) ? { code, text } : undefined,
                      note: note ? [{ text: note }] : undefined,
                      appointment: appointment ? { id: appointment } : undefined,
                    },
                  })
            }
          />
        ))}
    </Group>
  );
}
