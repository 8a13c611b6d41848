import { isRestored, type Order, type Report } from '#model';

// A notification that matches nothing is filed under the ids that it names. When an order comes to be known by one of
// them, the notification is requeued.

export function keysNamedBy(provider: string, { providerOrderId, reference, task }: Report): string[] {
  return keys(provider, providerOrderId, reference, [task?.providerTaskId]);
}

/** The keys that became worth another look with this change. */
export function keysLinked(before: Order, after: Order): string[] {
  const { providerOrderId, tasks } = after.progress;
  // An order that the provider opened has its id from the start, and is known from its first notification.
  const opened = after.origin === 'provider' && before.progress.notifications === 0;
  const relinked = opened || isBackFromRestore(before, after) || providerOrderId !== before.progress.providerOrderId;
  const taskIds = tasks.map((task, index) =>
    task.providerTaskId === before.progress.tasks[index]?.providerTaskId ? undefined : task.providerTaskId,
  );
  // An id that this order gives up may be what another was kept from.
  const freed = relinked ? keys(after.provider, before.progress.providerOrderId, undefined, []) : [];
  return [
    ...freed,
    ...keys(after.provider, relinked ? providerOrderId : undefined, relinked ? after.id : undefined, taskIds),
  ];
}

/** An order or task that a restore had lost has been posted again. The provider may have written about it meanwhile. */
function isBackFromRestore({ progress: before }: Order, { progress: after }: Order): boolean {
  const { status = 'queued' } = after.tasks[before.tasks.length]?.sending ?? {};
  return status === 'unknown' || status === 'confirmed' || (isRestored(after.sending) && !isRestored(before.sending));
}

/** Whether what was concluded from the order's notifications has been set aside, so that all are to be read again. */
export function isStartedAfresh({ progress: before }: Order, { progress: after }: Order): boolean {
  const isRevived = before.status.final !== undefined && after.status.final === undefined;
  const { providerOrderId = after.providerOrderId } = before;
  return isRevived || after.providerOrderId !== providerOrderId;
}

/** Requeues nothing. It lets a product's notifications be found when its customer is erased. */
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
