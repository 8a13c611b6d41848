import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, ORDERING } from '../../api/client.js';
import { useReadOnce } from '../../api/queries.js';
import { useProviders } from '../../api/reference-data.js';
import { Dialog } from '../../components/dialogs.js';
import { Loaded } from '../../components/states.js';
import { DialogForm } from '../../forms/form-dialog.js';
import type { Body } from '../../forms/paths.js';
import type { Order } from './queries.js';

/** The attributes that differ, as a merge patch. */
function patchBetween(before: Body, after: Body): Body {
  const changed = Object.keys({ ...before, ...after }).filter(
    (name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]),
  );
  return Object.fromEntries(changed.map((name) => [name, after[name] ?? null]));
}

export function EditDialog({ order }: { order: Order }): ReactNode {
  const { name, timeZone } = useProviders().find(order.provider);
  const params = { path: { id: order.id }, query: { purpose: 'edit' } } as const;
  const form = useReadOnce(['order-form', params], () => api.GET('/gateway/v1/orders/{id}/order-form', { params }));
  return (
    <Dialog title="Correct details" size={620}>
      <Loaded query={form}>
        {({ body, fields }) => (
          <DialogForm
            body={body}
            fields={fields}
            timeZone={timeZone}
            button="Save"
            send={(edited) =>
              api.PATCH(`${ORDERING}/productOrder/{id}`, {
                ...byId(order.id),
                body: patchBetween(body, edited),
                headers: { 'Content-Type': 'application/merge-patch+json' },
              })
            }
            done={() => 'Saved.'}
          >
            <Text>
              {fields.every(({ isKeptOnly }) => isKeptOnly)
                ? `The order has left, so only what ${name} never got can be corrected here.`
                : 'The order has not left yet, so all of it can be corrected.'}
            </Text>
          </DialogForm>
        )}
      </Loaded>
    </Dialog>
  );
}
