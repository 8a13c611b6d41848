import type { PlacedOrder } from '#adapter';
import { isFinal, wrongMoment, type Statement, type TaskKind } from '#model';
import { POINT_OF_NO_RETURN } from './codes.js';

export function whyNot(kind: TaskKind, order: PlacedOrder): Statement | undefined {
  const { state } = order;
  if (kind === 'close') return whyNotClose(order);
  if (isFinal(state))
    return wrongMoment('orderEnded', `The order is ${state}, so the seller takes no more changes to it.`, { state });
  if (isResponse(kind)) {
    const asked = order.questions.some((question) => question.kind === 'providerChange');
    const message = 'The seller is not waiting for an answer to a change of provider.';
    return asked ? undefined : wrongMoment('noQuestion', message, { kind });
  }
  if (order.origin === 'provider' && kind !== 'addInformation') {
    const message =
      'The seller opened this order, so it is not ours to change or cancel. Accept or decline it when asked.';
    return wrongMoment('providersOrder', message);
  }
  // The point of no return bars only a cancellation, because a visit that fails after it must still be rescheduled.
  if (kind === 'cancel' && order.milestones.some(({ name }) => name === POINT_OF_NO_RETURN.name)) {
    const message = 'The order has passed the point of no return. Let it complete, then terminate the line.';
    return wrongMoment('pointOfNoReturn', message);
  }
  return undefined;
}

/**
 * A task waits until the seller has accepted the order, unless it answers a question from the seller. A task other than
 * a cancellation also waits while the seller is working on another task.
 */
export function mustWait(kind: TaskKind, order: PlacedOrder): boolean {
  const onlyAcknowledged = order.state === 'acknowledged' && order.word !== 'accepted';
  return (kind !== 'cancel' && order.tasksAtProvider.length > 0) || (onlyAcknowledged && !isResponse(kind));
}

function whyNotClose({ state, word }: PlacedOrder): Statement | undefined {
  if (state !== 'completed')
    return wrongMoment('notCompleted', `Only a completed order can be closed, and this one is ${state}.`, { state });
  if (word === 'closed') return wrongMoment('alreadyClosed', 'The order is closed already.');
  if (word === 'readyForActivation')
    return wrongMoment('notActivated', 'The line is not active yet. Place the follow-up order that activates it.');
  return undefined;
}

function isResponse(kind: TaskKind): boolean {
  return kind === 'accept' || kind === 'decline';
}
