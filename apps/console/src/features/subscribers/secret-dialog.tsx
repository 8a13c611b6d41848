import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Copyable } from '../../components/customer.js';
import { Dialog } from '../../components/dialogs.js';
import { Facts } from '../../components/layout.js';

export function SecretDialog({ secret = '' }: { secret?: string }): ReactNode {
  return (
    <Dialog title="Keep the signing secret">
      <Stack>
        <Text>The subscriber checks each event’s signature with it. It is not shown again.</Text>
        <Facts of={[['Secret', <Copyable text={secret} what="the secret" />]]} />
      </Stack>
    </Dialog>
  );
}
