import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api, INVENTORY, type Api } from '../../api/client.js';
import { useProviders } from '../../api/reference-data.js';
import { FormDialog } from '../../forms/form-dialog.js';

type Line = Api['LineDetails'];

export function EndedDialog({ line }: { line: Line }): ReactNode {
  const params = { path: { id: line.id }, query: { provider: line.provider } };
  return (
    <FormDialog
      title="Record that this line has ended"
      button="Record its end"
      isDangerous
      timeZone={useProviders().find(line.provider).timeZone}
      body={{ status: 'terminated' }}
      fields={[
        { path: ['terminationDate'], label: 'Ended on', type: 'date', required: true },
        { path: ['note'], label: 'How we know', type: 'longText', required: true },
      ]}
      send={(body) => api.PATCH(`${INVENTORY}/product/{id}`, { params, body })}
      done={() => 'The line is recorded as ended.'}
    >
      <Text>
        Use this when the provider has ended the line without an order of ours. It corrects our record, and billing
        hears of it. The provider is not told: to end a live line, choose “Terminate”.
      </Text>
    </FormDialog>
  );
}

export function ForgetDialog({ line }: { line: Line }): ReactNode {
  const [, go] = useLocation();
  const path = { id: line.provider, productId: line.id };
  return (
    <FormDialog
      title="Forget this line"
      button="Forget the line"
      isDangerous
      send={() => api.DELETE('/gateway/v1/providers/{id}/products/{productId}', { params: { path } })}
      done={() => {
        go('/lines', { replace: true });
        return 'The line is forgotten.';
      }}
    >
      <Text>
        Use this for a line that was imported by mistake. It leaves our list with its customer. The provider is not
        told, and the line is not ended.
      </Text>
    </FormDialog>
  );
}
