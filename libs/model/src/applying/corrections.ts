import { mergeItems } from '../merging/merge-items.js';
import type { AttentionItem } from '../order/attention-item.js';
import type { Order } from '../order/order.js';
import { endOrder, type Progress } from '../order/progress.js';
import { ORDER_STATES } from '../order/states.js';
import { isOpenTask, type Task } from '../order/task.js';
import { afterLink, givenUp, requeued } from '../sending/transitions.js';
import { drop } from '../waiting/attention-items.js';
import { orderAttention } from '../waiting/attention-messages.js';
import { endedFirst, endTask } from './consequences.js';
import type { Correction } from './update.js';

// An operator's corrections, which record what was learnt from the provider outside its API, such as by phone.

const RECORDED = { code: 'recorded', text: 'The provider gave this state outside its API. An operator recorded it.' };
const MISDIRECTED = { code: 'relinked', text: 'It was meant for another order at the provider. Request it again.' };

/** Makes the order follow this id at the provider, and reopens it if it had ended. With no id, it follows none. */
export function link(held: Progress, providerOrderId: string | undefined, now: number): Progress {
  const { providerOrderId: previous = providerOrderId, sending, discardedIds = [] } = held;
  const isSame = previous === providerOrderId;
  const { final } = held.status;
  const wasThrownOut = final?.by === 'provider' && (final.state === 'rejected' || final.state === 'cancelled');
  return {
    ...(isSame ? reopened(held) : forgotten(held)),
    providerOrderId,
    discardedIds: [...discardedIds, ...(wasThrownOut && previous ? [previous] : [])].filter(
      (id) => id !== providerOrderId,
    ),
    tasks: held.tasks.map((task) => relinkedTask(task, isSame, now)),
    sending: afterLink(sending, providerOrderId, now),
    ...(providerOrderId !== undefined && { watch: { heardAt: now, quietPolls: 0 } }),
  };
}

function reopened(held: Progress): Progress {
  return {
    ...drop(held, ({ kind }) => kind === 'stateConflict' || kind === 'wrongLink'),
    status: { ...held.status, final: undefined },
    reasons: held.reasons?.filter(({ key }) => key !== held.status.final?.state),
  };
}

/**
 * The order was linked to the wrong id, so all that was reported under that id is dropped. A task that was sent for
 * the wrong id cannot be taken back, so a person is told of it.
 */
function forgotten({ sending, tasks, notifications, providerOrderId = '' }: Progress): Progress {
  const concerns = tasks
    .filter((task) => ['confirmed', 'unknown'].includes(task.sending.status))
    .map(({ id, kind }): AttentionItem => ({
      ...orderAttention('taskMisdirected', { taskKind: kind, taskId: id, providerOrderId }),
      subject: id,
    }));
  return { sending, tasks, concerns, status: {}, clock: 0, notifications };
}

/** A cancellation that the newly linked order never got is queued again. A change meant for the wrong order is ended. */
function relinkedTask(task: Task, isSame: boolean, now: number): Task {
  const { id, kind, content, warning, requestDate, sending } = task;
  const missed = isSame ? sending.status === 'withdrawn' : sending.status !== 'queued';
  if (kind === 'cancel' && missed && task.state !== 'terminatedWithError') {
    return { id, kind, content, warning, requestDate, state: 'acknowledged', sending: requeued(sending) };
  }
  if (isSame || kind === 'cancel') return task;
  const unrelated = { ...task, question: undefined };
  return isOpenTask(task) && (missed || task.question) ? endTask(unrelated, MISDIRECTED, now) : unrelated;
}

export function setState(order: Order, { state, products }: Correction & { type: 'stateSet' }, now: number): Progress {
  const held = order.progress;
  const was = held.status.final;
  const conflicts = held.concerns.filter(({ kind }) => kind === 'stateConflict').map(({ subject }) => subject);
  const overruled = ORDER_STATES.filter(
    (other) => other !== state && [was?.state, ...conflicts, ...(was?.ruling?.overruled ?? [])].includes(other),
  );
  const clock = held.clock + 1;
  const progress: Progress = {
    ...drop(held, ({ kind }) => kind === 'stateConflict'),
    sending: givenUp(held.sending),
    items: mergeItems(order, { items: products }, { at: clock, kind: 'current' }),
    clock,
    tasks: held.tasks.map((task) => {
      if (task.kind === 'cancel' && task.state === 'done' && state !== 'cancelled') return endTask(task, RECORDED, now);
      return isOpenTask(task) && task.kind !== 'cancel' ? endTask(task, endedFirst(state), now) : task;
    }),
  };
  const replaced = was?.ruling ? was.ruling.replaced : was?.state;
  const ruling = { at: now, overruled, replaced };
  const by = held.sending.status === 'confirmed' ? 'provider' : 'operator';
  if (was?.state !== state) return endOrder(progress, { state, by, noticedAt: now, ruling }, [RECORDED]);
  return { ...progress, status: { ...progress.status, final: { ...was, ruling } } };
}
