import type { PlacedOrder } from '#adapter';
import { isFinal, type TaskKind } from '#model';
import { POINT_OF_NO_RETURN } from './codes.js';

export function whyNot(kind: TaskKind, order: PlacedOrder): string | undefined {
  if (kind === 'close') return whyNotClose(order);
  if (isFinal(order.state)) return `The order is ${order.state}, so the seller takes no more changes to it.`;
  if (isResponse(kind)) {
    const asked = order.questions.some((question) => question.kind === 'providerChange');
    return asked ? undefined : 'The seller is not waiting for an answer to a change of provider.';
  }
  if (order.origin === 'provider' && kind !== 'addInformation') {
    return 'The seller opened this order, so it is not ours to change or cancel. Accept or decline it when asked.';
  }
  // Only cancelling ends here: a visit that fails afterwards must still be rescheduled.
  if (kind === 'cancel' && order.milestones.some(({ name }) => name === POINT_OF_NO_RETURN.name)) {
    return 'The order has passed the point of no return. Let it complete, then terminate the line.';
  }
  return undefined;
}

/** A seller takes no task of ours before it has accepted the order, and one change at a time. A cancellation is no change. */
export function mustWait(kind: TaskKind, order: PlacedOrder): boolean {
  const onlyAcknowledged = order.state === 'acknowledged' && order.word !== 'accepted';
  return (kind !== 'cancel' && order.tasksAtProvider.length > 0) || (onlyAcknowledged && !isResponse(kind));
}

function whyNotClose({ state, word }: PlacedOrder): string | undefined {
  if (state !== 'completed') return `Only a completed order can be closed, and this one is ${state}.`;
  if (word === 'closed') return 'The order is closed already.';
  if (word === 'readyForActivation') return 'The line is not active yet. Place the follow-up order that activates it.';
  return undefined;
}

function isResponse(kind: TaskKind): boolean {
  return kind === 'accept' || kind === 'decline';
}
