import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Api } from '../../api/client.js';
import { FormDialog } from '../../forms/form-dialog.js';
import { countOf } from '../../words/numbers.js';

export function ReplayDialog({ which, count }: { which: Api['BulkReplay']; count: number }): ReactNode {
  return (
    <FormDialog
      title={`Replay ${countOf(count, 'notification')}`}
      button="Replay"
      send={(_body, headers) => api.POST('/gateway/v1/notifications/replay', { body: which, headers })}
      done={({ data }) =>
        data?.queued
          ? `${countOf(data.queued, 'notification')} will be read again.`
          : 'Nothing was replayed: the content is no longer kept.'
      }
    >
      <Text>
        The gateway reads what the provider sent once more. This is safe: nothing goes to the provider, and no order
        moves backwards.
      </Text>
    </FormDialog>
  );
}
