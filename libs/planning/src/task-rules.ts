import { openCancellation, openQuestions, questionId, type Order, type Task, type TaskKind } from '#model';
import { placedOrder, type Provider } from '#providers';

/** Why this is the wrong moment for a task. With `task`, it is one that has waited and is about to leave. */
export function whyNot(provider: Provider, order: Order, kind: TaskKind, task?: Task): string | undefined {
  const { final } = order.progress.status;
  if (final && (kind === 'cancel' || final.by !== 'provider')) return `The order is already ${final.state}.`;
  const cancellation = task ? undefined : openCancellation(order.progress);
  if (cancellation) return `Cancellation ${cancellation.id} of this order is still under way.`;
  const meant = task?.content.requiredActionId;
  if (
    meant !== undefined &&
    !openQuestions(order.progress).some((asked) => questionId(order.progress, asked) === meant)
  )
    return 'The question that it answers has changed or ended since.';
  if (kind === 'cancel' && order.progress.sending.status === 'queued') return undefined;
  return provider.adapter.tasks.whyNot(kind, placedOrder(order, task));
}
