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

export function OrderActions({ order: { id, requiredAction } }: { order: Api['ProductOrder'] }): ReactNode {
  const role = useRole();
  const actions = useLive(['actions', id], () => api.GET('/gateway/v1/orders/{id}/actions', byId(id))).data ?? [];
  const estimate = requiredAction.find(({ kind }) => kind === 'costEstimate')?.value;
  if (role === 'viewer') return null;
  return (
    <Group gap="xs">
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
