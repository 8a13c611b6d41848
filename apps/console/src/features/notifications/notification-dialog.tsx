import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, byId } from '../../api/client.js';
import { useRead } from '../../api/queries.js';
import { useRights } from '../../api/reference-data.js';
import { Contact, Copyable } from '../../components/customer.js';
import { Dialog, DialogButton, useDialogs } from '../../components/dialogs.js';
import { Facts, Json } from '../../components/layout.js';
import { Loaded } from '../../components/states.js';
import { addressText, STATES } from '../../words/vocabulary.js';
import { useNotifiedOrder } from './queries.js';
import { ReplayDialog } from './replay-dialog.js';

export function NotificationDialog({ id }: { id: string }): ReactNode {
  const notification = useRead(['notification', id], () => api.GET('/gateway/v1/notifications/{id}', byId(id)), {
    every: false,
  });
  const { providerOrderId, reference, state, customer, address } = useNotifiedOrder(id).data ?? {};
  const { isOperator } = useRights();
  const { close } = useDialogs();
  const search = customer?.phone ?? address?.key ?? reference;
  const link = (path: string, query: Record<string, string>, text: string): ReactNode => (
    <Button
      variant="default"
      component={Link}
      href={`${path}?${new URLSearchParams(query).toString()}`}
      onClick={close}
    >
      {text}
    </Button>
  );
  return (
    <Dialog title="What the provider sent" size={680}>
      <Loaded query={notification}>
        {({ body, status, provider }) => {
          if (body === undefined) return <Text>Its content is no longer kept.</Text>;
          const isStray = status === 'unmatched' && providerOrderId !== undefined;
          return (
            <Stack>
              <Facts
                of={[
                  ['Customer', customer && <Contact of={customer} />],
                  ['Address', addressText(address)],
                  ['State', state && STATES[state].label],
                  [
                    'Provider’s order number',
                    providerOrderId && <Copyable text={providerOrderId} what="the order number" />,
                  ],
                  ['Placed under', reference],
                ]}
              />
              {isStray && (
                <Text>
                  If we have this order already, open it and link it to this number. If it is ours and we have not,
                  adopt it.
                </Text>
              )}
              <details open={status === 'unreadable'}>
                <Text component="summary" c="dimmed" mb="xs">
                  Exactly as it came
                </Text>
                <Json label="Its content" value={body} />
              </details>
              <Group justify="flex-end" gap="xs">
                {isStray && search && link('/orders', { q: search }, 'Look for it among ours')}
                {isStray && isOperator && link('/new', { adopt: '1', provider, notification: id }, 'Adopt this order')}
                {isOperator && (
                  <DialogButton dialog={<ReplayDialog which={{ ids: [id] }} count={1} />}>Replay</DialogButton>
                )}
              </Group>
            </Stack>
          );
        }}
      </Loaded>
    </Dialog>
  );
}
