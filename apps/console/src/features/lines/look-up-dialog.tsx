import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api, byId, type Api } from '../../api/client.js';
import { useRights, type Provider } from '../../api/reference-data.js';
import { Dialog } from '../../components/dialogs.js';
import { Facts, type Fact } from '../../components/layout.js';
import { DialogForm, FormDialog } from '../../forms/form-dialog.js';
import type { Field } from '../../forms/values.js';
import { lineHref } from '../../links.js';
import { label, valueText } from '../../words/labels.js';

const FIELDS: Field[] = [
  { path: ['productId'], label: 'Product id', hint: 'For a line of ours.' },
  { path: ['linkId'], label: 'Or the line’s link id', hint: 'For any operator’s line, before a switch.' },
  { path: ['remoteId'], label: 'Or the service’s remote id' },
  {
    path: ['customerConsent'],
    label: 'The customer has agreed to this search',
    type: 'flag',
    hint: 'Needed for a link id or a remote id. Your name is recorded.',
  },
];

export function LookUpDialog({ providers }: { providers: Provider[] }): ReactNode {
  const choices = providers.map(({ id, name }) => ({ value: id, label: name }));
  return (
    <FormDialog
      title="Ask a provider about a line"
      button="Ask"
      body={{ provider: providers[0]?.id }}
      fields={[{ path: ['provider'], label: 'Provider', type: 'choice', required: true, choices }, ...FIELDS]}
      send={async ({ provider, ...query }) => {
        const { data = [] } = await api.GET('/gateway/v1/providers/{id}/products', {
          params: { path: { id: provider as string }, query },
        });
        return { provider: provider as string, products: data };
      }}
      done={(found) => <Found {...found} />}
    />
  );
}

function Found({ provider, products }: { provider: string; products: Api['LookedUpProduct'][] }): ReactNode {
  const [, go] = useLocation();
  const { isOperator } = useRights();
  const productId = products.find(({ ours }) => ours)?.id;
  const shown = products.map(({ id, ours, productOffering, place, productCharacteristic = [] }) => (
    <Facts
      key={id}
      of={[
        ['Product', productOffering?.name ?? productOffering?.id],
        ['Id', id],
        ['Whose', ours ? 'Ours' : 'Another operator’s'],
        ['Address key', place?.[0]?.id],
        ...productCharacteristic.map(({ name, value }): Fact => [label(name), valueText(value)]),
      ]}
    />
  ));
  return (
    <Dialog title="What the provider shows">
      {isOperator && productId ? (
        <DialogForm
          button="Import this line"
          send={(_body, headers) =>
            api.POST('/gateway/v1/providers/{id}/products/import', { ...byId(provider), body: { productId }, headers })
          }
          done={() => {
            go(lineHref(provider, productId));
            return 'The line is imported.';
          }}
        >
          {shown}
        </DialogForm>
      ) : (
        <Stack>{shown.length > 0 ? shown : <Text>It shows no such line.</Text>}</Stack>
      )}
    </Dialog>
  );
}
