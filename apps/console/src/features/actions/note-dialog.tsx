import type { ReactNode } from 'react';
import { api, byId, type Api } from '../../api/client.js';
import { FormDialog } from '../../forms/form-dialog.js';
import { OrderLine } from './order-line.js';

export function NoteDialog({ order }: { order: Api['OrderSummary'] }): ReactNode {
  const hint = 'It goes on the timeline and shows in the inbox. The provider does not get it.';
  return (
    <FormDialog
      title="Note for colleagues"
      button="Save note"
      fields={[{ path: ['text'], label: 'Note', type: 'longText', required: true, hint }]}
      send={(body, headers) =>
        api.POST('/gateway/v1/orders/{id}/notes', { ...byId(order.id), body: body as Api['NewDeskNote'], headers })
      }
      done={() => 'Noted.'}
    >
      <OrderLine order={order} />
    </FormDialog>
  );
}
