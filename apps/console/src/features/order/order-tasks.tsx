import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Api } from '../../api/client.js';
import { useRights } from '../../api/reference-data.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { DialogButton } from '../../components/dialogs.js';
import { Lines, Section } from '../../components/layout.js';
import { Tag, type Tone } from '../../components/tag.js';
import { moment } from '../../words/dates.js';
import { capital } from '../../words/labels.js';
import { reasonText } from '../../words/reasons.js';
import { TASKS } from '../../words/vocabulary.js';
import { ResolveDialog, resolutionTitle } from '../actions/resolve-dialog.js';
import { requestOf } from '../actions/task-words.js';
import type { Order } from './queries.js';

type Task = Api['TaskSummary'];

function outcomeOf({ kind, state, submission, stateReason }: Task): [Tone, string] {
  if (state === 'done') return ['good', ['accept', 'decline', 'addInformation'].includes(kind) ? 'Taken' : 'Granted'];
  if (state === 'terminatedWithError')
    return stateReason?.[0]?.code === 'abandoned' ? ['neutral', 'Given up'] : ['bad', 'Refused'];
  if (submission === 'unknown') return ['warning', 'May not have arrived'];
  return submission === 'confirmed' ? ['info', 'With the provider'] : ['neutral', 'Not sent yet'];
}

export function OrderTasks({ order, timeZone }: { order: Order; timeZone?: string }): ReactNode {
  const { isOperator } = useRights();
  if (order.tasks.length === 0) return null;
  const columns: Column<Task>[] = [
    {
      title: 'Request',
      width: '36%',
      cell: (task) => <Lines under={requestOf(task, timeZone)}>{capital(TASKS[task.kind].noun)}</Lines>,
    },
    {
      title: 'Outcome',
      cell: (task) => {
        const [tone, outcome] = outcomeOf(task);
        return (
          <>
            <Lines under={[reasonText(task.stateReason)]}>
              <Tag tone={tone}>{outcome}</Tag>
            </Lines>
            {isOperator && task.resolutions?.[0] && (
              <Group gap={6} mt={6}>
                {task.resolutions
                  .filter((each) => each !== 'setState' || task.submission !== 'queued')
                  .map((resolution) => (
                    <DialogButton
                      key={resolution}
                      size="compact-xs"
                      dialog={<ResolveDialog order={order} task={task} resolution={resolution} />}
                    >
                      {resolutionTitle({ order, task, resolution })}
                    </DialogButton>
                  ))}
              </Group>
            )}
          </>
        );
      },
    },
    { title: 'Asked', isTight: true, cell: ({ requestDate }) => moment(requestDate) },
  ];
  return (
    <Section title="What we asked of the provider">
      <DataTable label="Requests" columns={columns} rows={order.tasks.toReversed()} idOf={({ id }) => id} />
    </Section>
  );
}
