import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Api } from '../../api/client.js';
import { useRights } from '../../api/reference-data.js';
import { DialogButton } from '../../components/dialogs.js';
import { lineHref } from '../../links.js';
import { FINAL_STATES } from '../../words/vocabulary.js';
import { AnswerButtons } from '../actions/answer-buttons.js';
import { ResolveDialog, resolutionTitle } from '../actions/resolve-dialog.js';
import { TaskDialog } from '../actions/task-dialog.js';
import { ReplayDialog } from '../notifications/replay-dialog.js';
import { ATTENTION_KINDS } from './attention-kinds.js';
import { DismissDialog } from './dismiss-dialog.js';
import type { Item } from './queries.js';

export function mayDismiss({ canDismiss, attention }: Item, rights: ReturnType<typeof useRights>): boolean {
  return canDismiss && (attention ? rights.isOperator : rights.canOrder);
}

/** The buttons that settle an item, for those who may press them. */
export function ItemActions({ item }: { item: Item }): ReactNode {
  const rights = useRights();
  const { order, task, attention } = item;
  const [question] = order?.requiredAction ?? [];
  if (!item.canDismiss) return order && question && <AnswerButtons order={order} question={question} />;
  const isSettledOtherwise = attention?.kind === 'unknownOutcome';
  return (
    <>
      {attention ? (
        <AttentionActions item={item} attention={attention} />
      ) : (
        order && rights.canOrder && <AskAgain order={order} task={task} />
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

function AskAgain({ order, task }: { order: Api['OrderSummary']; task?: Api['TaskSummary'] }): ReactNode {
  if (FINAL_STATES.includes(order.state) && task?.kind !== 'close') {
    const hasUnwantedLine = task?.kind === 'cancel' && (order.orderType === 'new' || order.orderType === 'switch');
    return (
      hasUnwantedLine &&
      order.lineId && (
        <LinkButton href={lineHref(order.provider, order.lineId, 'terminate')}>Terminate the line</LinkButton>
      )
    );
  }
  return (
    <DialogButton size="xs" dialog={<TaskDialog order={order} kind={task?.kind ?? 'cancel'} />}>
      {task ? 'Ask again' : 'Ask to stop it'}
    </DialogButton>
  );
}

function AttentionActions({
  item: { order, task },
  attention,
}: {
  item: Item;
  attention: Api['Attention'];
}): ReactNode {
  const { isOperator } = useRights();
  const { id, kind, notificationId, subscriptionId, provider } = attention;
  if (kind === 'notificationUnmatched' || kind === 'notificationUnreadable')
    return (
      <>
        {notificationId && <LinkButton href={`/notifications?attentionId=${id}`}>Look at them</LinkButton>}
        {isOperator && (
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
  if (!order) return (provider ?? kind === 'workStuck') && <LinkButton href="/providers">See providers</LinkButton>;
  if (!isOperator) return null;
  return ATTENTION_KINDS[kind].resolutions?.map((resolution) => (
    <DialogButton
      key={resolution}
      size="xs"
      dialog={<ResolveDialog order={order} task={task} resolution={resolution} />}
    >
      {resolutionTitle({ order, task, resolution })}
    </DialogButton>
  ));
}
