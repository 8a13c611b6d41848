import { Checks, object, text, type TaskOperations } from '#adapter';
import { isFinal, unlessEmpty, type JsonObject, type Report } from '#model';
import { TITLE } from './buyer.js';
import { errorNotes } from './codes.js';
import { openErrors, readAlerts } from './progress.js';
import { idInLocation } from './read-order.js';
import { cancellationState } from './states.js';
import type { WireCancellation } from './wire.js';

export const tasks: TaskOperations = {
  validate(task) {
    const checks = new Checks(TITLE);
    checks.knownOptions(task.content.providerOptions, []);
    return checks;
  },

  whyNot(kind, { state }) {
    if (kind !== 'cancel') return `${TITLE} cannot change an order. Cancel it and order again.`;
    return isFinal(state) ? `The order is already ${state}, so there is nothing to cancel.` : undefined;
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

  readReply(_task, _order, { body, headers }) {
    const cancellation = object(body);
    const id = text(cancellation.id) ?? idInLocation(headers);
    return id === undefined ? undefined : { report: readCancellation({ ...cancellation, id }) };
  },
};

/** The document does not say that `done` means cancelled, so the order's state is left to the order's own events. */
export function readCancellation(cancellation: JsonObject): Report {
  const said = text(cancellation.state);
  const state = cancellationState(said);
  return {
    providerOrderId: text(object(cancellation.productOrder).id),
    task: {
      type: 'cancel',
      providerTaskId: text(cancellation.id),
      state,
      word: said,
      reasons: unlessEmpty([...errorNotes(cancellation), ...openErrors(readAlerts(cancellation))]),
    },
    remark: said && !state ? `${TITLE} gives the cancellation the unknown state "${said}".` : undefined,
  };
}
