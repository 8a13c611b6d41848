import { isRestored, type Order, type Report } from '#model';

// An unmatched notification is stored with keys made from the ids that it names (the `awaits` column). When an order
// later gets one of those ids, the notification is requeued.

export function keysNamedBy(provider: string, { providerOrderId, reference, task }: Report): string[] {
  return keys(provider, providerOrderId, reference, [task?.providerTaskId]);
}

/** The keys whose waiting notifications should be requeued after this change to an order. */
export function keysLinked(before: Order, after: Order): string[] {
  const { providerOrderId, tasks } = after.progress;
  // An order that the provider opened has its provider id from the start, so its first notification counts as the link.
  const opened = after.origin === 'provider' && before.progress.notifications === 0;
  const relinked = opened || isBackFromRestore(before, after) || providerOrderId !== before.progress.providerOrderId;
  const taskIds = tasks.map((task, index) =>
    task.providerTaskId === before.progress.tasks[index]?.providerTaskId ? undefined : task.providerTaskId,
  );
  // Include the provider id that this order gives up: it may have kept another order from being linked to that id.
  const freed = relinked ? keys(after.provider, before.progress.providerOrderId, undefined, []) : [];
  return [
    ...freed,
    ...keys(after.provider, relinked ? providerOrderId : undefined, relinked ? after.id : undefined, taskIds),
  ];
}

/**
 * Whether an order or task that was lost in a database restore has just been posted again. The provider may have sent
 * notifications about it meanwhile.
 */
function isBackFromRestore({ progress: before }: Order, { progress: after }: Order): boolean {
  const { status = 'queued' } = after.tasks[before.tasks.length]?.sending ?? {};
  return status === 'unknown' || status === 'confirmed' || (isRestored(after.sending) && !isRestored(before.sending));
}

/**
 * Whether the order was reopened or linked to a different provider order. Either discards what was concluded from its
 * notifications, so all of them must be applied again.
 */
export function isStartedAfresh({ progress: before }: Order, { progress: after }: Order): boolean {
  const isRevived = before.status.final !== undefined && after.status.final === undefined;
  const { providerOrderId = after.providerOrderId } = before;
  return isRevived || after.providerOrderId !== providerOrderId;
}

/** This key never requeues a notification. It serves to find a product's notifications when its customer is erased. */
export function productKey(provider: string, productId: string): string {
  return `${provider} product ${productId.slice(0, 200)}`;
}

function keys(
  provider: string,
  order: string | undefined,
  reference: string | undefined,
  tasks: (string | undefined)[],
): string[] {
  const named = [['order', order], ['reference', reference], ...tasks.map((task) => ['task', task])];
  return named.flatMap(([kind = '', id]) => (id === undefined ? [] : `${provider} ${kind} ${id.slice(0, 200)}`));
}
