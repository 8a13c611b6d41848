import { Button, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { api, byId } from '../../api/client.js';
import { useRead } from '../../api/queries.js';
import { useRights } from '../../api/reference-data.js';
import { DialogButton, useDialogs } from '../../components/dialogs.js';
import { FINAL_STATES, TASKS } from '../../words/vocabulary.js';
import { NoteDialog } from '../actions/note-dialog.js';
import { ResolveDialog, resolutionTitle } from '../actions/resolve-dialog.js';
import { TaskDialog } from '../actions/task-dialog.js';
import { EditDialog } from './edit-dialog.js';
import { EraseDialog } from './erase-dialog.js';
import type { Order } from './queries.js';

/** What can be asked of the provider now. Answers stand beside their questions. */
export function OrderMenu({ order }: { order: Order }): ReactNode {
  const { canOrder, isOperator } = useRights();
  const { open } = useDialogs();
  const actions = useRead(
    ['order', order.id, 'actions'],
    () => api.GET('/gateway/v1/orders/{id}/actions', byId(order.id)),
    { enabled: canOrder },
  );
  if (!canOrder) return null;
  const answers: string[] = ['accept', 'decline', ...order.requiredAction.flatMap((question) => question.answers)];
  const kinds = (actions.data ?? []).flatMap(({ kind, allowed }) => (allowed && !answers.includes(kind) ? kind : []));
  return (
    <>
      {kinds
        .toSorted((a, b) => Number(a === 'cancel') - Number(b === 'cancel'))
        .map((kind) => (
          <DialogButton key={kind} dialog={<TaskDialog order={order} kind={kind} />}>
            {order.isProviders && kind === 'cancel' ? 'Stop the move' : TASKS[kind].button}
          </DialogButton>
        ))}
      <Menu>
        <Menu.Target>
          <Button variant="default" rightSection={<IconChevronDown size={14} />}>
            More
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item onClick={() => open(<NoteDialog order={order} />)}>Add a note</Menu.Item>
          {!order.isProviders && (
            <Menu.Item onClick={() => open(<EditDialog order={order} />)}>Correct details</Menu.Item>
          )}
          {isOperator &&
            order.resolutions.map((resolution) => (
              <Menu.Item key={resolution} onClick={() => open(<ResolveDialog order={order} resolution={resolution} />)}>
                {resolutionTitle({ order, resolution })}
              </Menu.Item>
            ))}
          {isOperator && FINAL_STATES.includes(order.state) && (
            <Menu.Item c="var(--bad)" onClick={() => open(<EraseDialog order={order} />)}>
              Erase the order
            </Menu.Item>
          )}
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
