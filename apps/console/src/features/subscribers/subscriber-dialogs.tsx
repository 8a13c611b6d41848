import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api, byId, ORDERING, type Api } from '../../api/client.js';
import { FormDialog } from '../../forms/form-dialog.js';
import { countOf } from '../../words/numbers.js';
import { SecretDialog } from './secret-dialog.js';

/** With no `which`, it asks since when. */
export function RedeliverDialog({
  id,
  title,
  which,
}: {
  id: string;
  title: string;
  which?: Api['ReplayRequest'];
}): ReactNode {
  return (
    <FormDialog
      title={title}
      button="Replay"
      fields={
        which
          ? []
          : [
              {
                path: ['from'],
                label: 'Every event since the start of',
                type: 'date',
                required: true,
                hint: 'Also those from before it subscribed, which can be very many.',
              },
            ]
      }
      send={({ from }, headers) =>
        api.POST('/gateway/v1/hub/{id}/replay', {
          ...byId(id),
          body: which ?? { from: new Date(`${from as string}T00:00`).toISOString() },
          headers,
        })
      }
      done={({ data }) => `${countOf(data?.queued ?? 0, 'event')} will be delivered again.`}
    >
      <Text>The events go again with their original ids, so the subscriber can tell that it has seen them.</Text>
    </FormDialog>
  );
}

export function RotateDialog({ id }: { id: string }): ReactNode {
  return (
    <FormDialog
      title="Change the signing secret"
      button="Change the secret"
      send={(_body, headers) => api.POST('/gateway/v1/hub/{id}/rotate', { ...byId(id), headers })}
      done={({ data }) => <SecretDialog secret={data?.secret} />}
    >
      <Text>For 24 hours, events are signed with the old secret too.</Text>
    </FormDialog>
  );
}

export function RemoveDialog({ id }: { id: string }): ReactNode {
  const [, go] = useLocation();
  return (
    <FormDialog
      title="Remove this subscriber"
      button="Remove the subscriber"
      isDangerous
      send={() => api.DELETE(`${ORDERING}/hub/{id}`, byId(id))}
      done={() => {
        go('/subscribers', { replace: true });
        return 'The subscriber is removed.';
      }}
    >
      <Text>It gets no more events, and those that are waiting for it are dropped.</Text>
    </FormDialog>
  );
}
