import {
  mayHaveBeenSent,
  openCancellation,
  openQuestions,
  questionId,
  wrongMoment,
  type Order,
  type Statement,
  type Task,
  type TaskKind,
} from '#model';
import { placedOrder, type Provider } from '#providers';

/**
 * Why the order does not allow a task of this kind now, or undefined if it does. Pass `task` to check a queued task
 * just before it is sent.
 */
export function whyNot(provider: Provider, order: Order, kind: TaskKind, task?: Task): Statement | undefined {
  const { final } = order.progress.status;
  if (final && (kind === 'cancel' || final.by !== 'provider'))
    return wrongMoment('orderEnded', `The order is already ${final.state}.`, { state: final.state });
  const cancellation = task ? undefined : openCancellation(order.progress);
  if (cancellation) {
    const message = `Cancellation ${cancellation.id} of this order is still under way.`;
    return wrongMoment('beingCancelled', message, { taskId: cancellation.id });
  }
  const meant = task?.content.requiredActionId;
  if (
    meant !== undefined &&
    !openQuestions(order.progress).some((asked) => questionId(order.progress, asked) === meant)
  )
    return wrongMoment('questionChanged', 'The question that it answers has changed or ended since.');
  if (kind === 'cancel' && order.progress.sending.status === 'queued') return undefined;
  if (order.progress.hold && !mayHaveBeenSent(order))
    return wrongMoment('orderWaits', 'The order waits, and has not been sent. To change it, patch it.');
  return provider.adapter.tasks.whyNot(kind, placedOrder(order, task));
}
