import { instant, object, text, type TaskOperations } from '#adapter';
import { isFinal, unlessBlank, unlessEmpty, wrongMoment, type JsonObject, type Report } from '#model';
import { Checks } from './checks.js';
import { TITLE, ZONE } from './buyer.js';
import { errorNotes, plainNotes } from './notes.js';
import { openErrors, readAlerts } from './progress.js';
import { idInLocation } from './read-order.js';
import { findCancellationState } from './states.js';
import { unmappedInCancellation } from './unmapped.js';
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

  request({ content }, order, now) {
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
    return { method: 'POST', path: '/cancelProductOrder', body };
  },

  // A cancellation is the only task, and Orange gets nothing with it that the order would show.
  effect: () => ({}),

  readReply(_task, _order, { body, headers }) {
    const cancellation = object(body);
    const id = text(cancellation.id) ?? idInLocation(headers);
    return id === undefined ? undefined : { report: readCancellation({ ...cancellation, id }) };
  },
};

/** The document does not say that `done` means cancelled, so the order's state is left to the order's own events. */
export function readCancellation(cancellation: JsonObject): Report {
  const said = text(cancellation.state);
  const state = findCancellationState(said)?.state;
  const reasons = [...errorNotes(cancellation).map(({ reason }) => reason), ...openErrors(readAlerts(cancellation))];
  // Someone may have cancelled outside the gateway. A request that was not granted explains no later ending.
  const cancellationReason = state === 'done' ? text(cancellation.cancellationReason) : undefined;
  return {
    providerOrderId: text(object(cancellation.productOrder).id),
    task: { type: 'cancel', providerTaskId: text(cancellation.id), state, word: said, reasons: unlessEmpty(reasons) },
    attributes: unlessBlank({ cancellationReason }),
    dates: unlessBlank({ cancellationDate: instant(cancellation.effectiveCancellationDate, ZONE) }),
    notes: unlessEmpty(plainNotes(cancellation)),
    unmapped: unmappedInCancellation(cancellation),
    remark: said && !state ? `${TITLE} gives the cancellation the unknown state "${said}".` : undefined,
  };
}
