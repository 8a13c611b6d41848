import { instant, object, postingTask, text, type TaskOperations } from '#adapter';
import { isFinal, unlessBlank, unlessEmpty, wrongMoment, type Report } from '#model';
import { Checks } from './checks.js';
import { TITLE, wireObject, ZONE } from './buyer.js';
import { errorNotes, plainNotes } from './notes.js';
import { openErrors, readErrors } from './progress.js';
import { findCancellationState } from './states.js';
import type { WireCancellation } from './wire.js';

export const tasks: TaskOperations = {
  validate(task) {
    const checks = new Checks();
    checks.knownOptions(task.content.providerOptions, []);
    return checks;
  },

  whyNot(kind, { state }) {
    if (kind !== 'cancel')
      return wrongMoment('takesNoChanges', `${TITLE} cannot change an order. Cancel it and order again.`);
    if (!isFinal(state)) return undefined;
    return wrongMoment('orderEnded', `The order is already ${state}, so there is nothing to cancel.`, { state });
  },

  send(task, order, now) {
    const { content } = task;
    const body: WireCancellation = {
      '@type': 'cancelProductOrder',
      cancellationReason: content.cancellationReason,
      effectiveCancellationDate: content.requestedCancellationDate ?? now.toISOString(),
      productOrder: {
        '@type': 'ProductOrder',
        id: order.providerOrderId,
        href: text(order.memo.href),
        name: content.productOrder.name,
      },
    };
    return postingTask(task, order, { method: 'POST', path: '/cancelProductOrder', body }, (reply) =>
      text(object(reply).id) === undefined ? undefined : readCancellation(reply),
    );
  },

  // Cancellation is the only task, and it carries no data that would change the order's content.
  effect: () => ({}),
};

/**
 * Reads a cancellation. Orange does not document that `done` means the order is cancelled, so only the order's own
 * events change the order's state.
 */
export function readCancellation(body: unknown): Report {
  const cancellation = wireObject(body);
  const order = cancellation.object('productOrder');
  const said = text(cancellation.raw.state);
  const state = cancellation.state('state', findCancellationState);
  const errors = readErrors(cancellation.list('errorMessage'));
  const reasons = [...errorNotes(cancellation).map(({ reason }) => reason), ...openErrors(errors)];
  // These attributes only repeat the cancellation request.
  order.skip('name');
  cancellation.skip('cancellationReason');
  cancellation.skip('requestedCancellationDate', (value) => instant(value, ZONE));
  // Read the reason from Orange, because someone may have cancelled outside the gateway. Do so only when `done`: the
  // reason and date in a request that was not granted are not those of a later ending.
  const cancellationReason = state === 'done' ? cancellation.text('cancellationReason') : undefined;
  const effectiveDate = cancellation.instant('effectiveCancellationDate');
  return {
    providerOrderId: order.text('id'),
    task: { type: 'cancel', providerTaskId: cancellation.text('id'), state, word: said, reasons: unlessEmpty(reasons) },
    attributes: unlessBlank({ cancellationReason }),
    dates: unlessBlank({ effectiveCancellationDate: state === 'done' ? effectiveDate : undefined }),
    notes: unlessEmpty(plainNotes(cancellation)),
    remark: said && !state ? `${TITLE} gives the cancellation the unknown state "${said}".` : undefined,
    unmapped: cancellation.unread('cancelProductOrder').unmapped,
  };
}
