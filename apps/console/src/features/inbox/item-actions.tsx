import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Api } from '../../api/client.js';
import { useRights } from '../../api/reference-data.js';
import { DialogButton } from '../../components/dialogs.js';
import { lineHref } from '../../links.js';
import type { TaskKind } from '../../words/vocabulary.js';
import { AnswerButtons } from '../actions/answer-buttons.js';
import { ResolveDialog, resolutionTitle } from '../actions/resolve-dialog.js';
import { TaskDialog } from '../actions/task-dialog.js';
import { NotificationDialog } from '../notifications/notification-dialog.js';
import { ReplayDialog } from '../notifications/replay-dialog.js';
import { attentionKindOf } from './attention-kinds.js';
import { DismissDialog } from './dismiss-dialog.js';
import { questionOf, type Item } from './queries.js';

export function mayDismiss({ canDismiss, attention }: Item, rights: ReturnType<typeof useRights>): boolean {
  return canDismiss && (attention ? rights.isOperator : rights.canOrder);
}

/** The buttons that settle an item, for those who may press them. */
export function ItemActions({ item }: { item: Item }): ReactNode {
  const rights = useRights();
  const { order, attention } = item;
  const question = questionOf(item);

  const isSettledOtherwise = attention?.kind === 'unknownOutcome';
  return (
    <>
      {attention && <AttentionActions item={item} attention={attention} />}
      {order && question && <AnswerButtons order={order} question={question} />}
      {!attention && !question && rights.canOrder && <AskAgain item={item} />}
      {item.kind === 'late' && (
        <TaskButton item={item} kind="reschedule">
          Reschedule
        </TaskButton>
      )}
      {mayDismiss(item, rights) && !isSettledOtherwise && (
        <DialogButton size="xs" dialog={<DismissDialog items={[item]} />}>
          Handled
        </DialogButton>
      )}
    </>
  );
}

function LinkButton({ href, children }: { href: string; children: string }): ReactNode {
  return (
    <Button size="xs" variant="default" component={Link} href={href}>
      {children}
    </Button>
  );
}

function TaskButton({
  item: { order, allowedTasks },
  kind,
  children,
}: {
  item: Item;
  kind: TaskKind;
  children: string;
}): ReactNode {
  const isPossible = useRights().canOrder && allowedTasks.includes(kind);
  return (
    order &&
    isPossible && (
      <DialogButton size="xs" dialog={<TaskDialog order={order} kind={kind} />}>
        {children}
      </DialogButton>
    )
  );
}

function AskAgain({ item }: { item: Item }): ReactNode {
  const { order, task } = item;
  const madeALine = order?.state === 'completed' && (order.orderType === 'new' || order.orderType === 'switch');
  if (task?.kind === 'cancel' && madeALine && order.lineId)
    return <LinkButton href={lineHref(order.provider, order.lineId, 'terminate')}>Terminate the line</LinkButton>;
  return (
    <TaskButton item={item} kind={task?.kind ?? 'cancel'}>
      {task ? 'Ask again' : 'Ask to stop it'}
    </TaskButton>
  );
}

function AttentionActions({ item, attention }: { item: Item; attention: Api['Attention'] }): ReactNode {
  const { order, task } = item;
  const { isOperator } = useRights();
  const { id, kind, notificationId, subscriptionId, provider } = attention;
  if (kind === 'notificationUnmatched' || kind === 'notificationUnreadable')
    return (
      <>
        {notificationId && kind === 'notificationUnmatched' && (
          <DialogButton size="xs" dialog={<NotificationDialog id={notificationId} />}>
            See whose it is
          </DialogButton>
        )}
        <LinkButton href={`/notifications?attentionId=${id}`}>List them</LinkButton>
        {isOperator && kind === 'notificationUnreadable' && (
          <DialogButton
            size="xs"
            dialog={<ReplayDialog which={{ attentionId: id }} count={attention.notifications ?? 1} />}
          >
            Replay
          </DialogButton>
        )}
      </>
    );
  if (subscriptionId) return <LinkButton href={`/subscribers/${subscriptionId}`}>See deliveries</LinkButton>;
  const productId = attention.params?.productId;
  if (kind === 'lineInDoubt' && provider && typeof productId === 'string')
    return <LinkButton href={lineHref(provider, productId)}>See the line</LinkButton>;
  if (!order) return (provider ?? kind === 'workStuck') && <LinkButton href="/providers">See providers</LinkButton>;
  if (!isOperator) return null;
  return attentionKindOf(item)
    ?.resolutions?.filter((each) => item.resolutions.includes(each))
    .map((resolution) => (
      <DialogButton
        key={resolution}
        size="xs"
        dialog={<ResolveDialog order={order} task={task} resolution={resolution} />}
      >
        {resolutionTitle({ order, task, resolution })}
      </DialogButton>
    ));
}
