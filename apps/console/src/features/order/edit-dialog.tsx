import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { createPatch } from 'rfc6902';
import { api, ORDERING, Refusal, type Api } from '../../api/client.js';
import { useReadOnce } from '../../api/queries.js';
import { useProviders } from '../../api/reference-data.js';
import { Dialog } from '../../components/dialogs.js';
import { Loaded } from '../../components/states.js';
import { DialogForm } from '../../forms/form-dialog.js';

import type { Order } from './queries.js';

/** Only what was changed is sent, and only to the version that the form showed. */
async function patch(id: string, operations: object[], revision = 0): Promise<void> {
  if (operations.length === 0) return;
  try {
    await api.PATCH(`${ORDERING}/productOrder/{id}`, {
      params: { path: { id }, header: { 'If-Match': `"${revision}"` } },
      body: operations as Api['JsonPatchOperation'][],
      headers: { 'Content-Type': 'application/json-patch+json' },
    });
  } catch (error) {
    if (!(error instanceof Refusal) || error.status !== 412) throw error;
    throw new Refusal('The order has changed since you opened this. Go back and open it again.', 412);
  }
}

export function EditDialog({ order }: { order: Order }): ReactNode {
  const { name, timeZone } = useProviders().find(order.provider);
  const params = { path: { id: order.id }, query: { purpose: 'edit' } } as const;
  const form = useReadOnce(['order-form', params], () => api.GET('/gateway/v1/orders/{id}/order-form', { params }));
  return (
    <Dialog title="Correct details" size={620}>
      <Loaded query={form}>
        {({ body, fields, revision }) => (
          <DialogForm
            body={body}
            fields={fields}
            timeZone={timeZone}
            button="Save"
            send={(edited) => patch(order.id, createPatch(body, edited), revision)}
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
