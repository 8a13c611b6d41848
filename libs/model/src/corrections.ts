import { drop } from './concerns.js';
import { mergeItems } from './merge-items.js';
import { isOpenTask, type Order, type Progress, type Task } from './order.js';
import { end, givenUp } from './sending.js';
import { endedFirst, endTask } from './settle.js';
import { ORDER_STATES } from './states.js';
import type { Correction } from './update.js';

// What an operator has found out from the provider by other means than its API.

const RECORDED = { code: 'recorded', text: 'The provider gave this state outside its API. An operator recorded it.' };
const MISDIRECTED = { code: 'relinked', text: 'It was meant for another order at the provider. Request it again.' };

/** Follows this order at the provider from now on, whatever was followed or concluded before. */
export function link(held: Progress, providerOrderId: string, now: number): Progress {
  const isSame = (held.providerOrderId ?? providerOrderId) === providerOrderId;
  const { final } = held.status;
  const { clock, notifications, providerOrderId: previous } = held;
  // All that was heard of another order goes with it.
  const kept: Progress = isSame
    ? {
        ...held,
        status: { ...held.status, final: undefined },
        reasons: held.reasons?.filter(({ key }) => key !== final?.state),
      }
    : { sending: held.sending, tasks: [], concerns: [], status: {}, clock: 0, notifications };
  const thrownOut = !isSame && final?.by === 'provider' && (final.state === 'rejected' || final.state === 'cancelled');
  return {
    ...drop(kept, ({ kind }) => kind === 'stateConflict' || kind === 'wrongLink'),
    providerOrderId,
    clock: isSame ? clock : 0,
    discardedIds: [...(held.discardedIds ?? []), ...(thrownOut && previous ? [previous] : [])].filter(
      (id) => id !== providerOrderId,
    ),
    sending: { status: 'confirmed', attempts: held.sending.attempts },
    tasks: held.tasks.map((task) => afterLink(task, isSame, now)),
    watch: { heardAt: now, quietPolls: 0 },
  };
}

/** The CRM still wants a cancellation that this order never got, so that is sent. */
function afterLink(task: Task, isSame: boolean, now: number): Task {
  const { id, kind, content, warning, requestDate, sending } = task;
  const missed = isSame ? sending.status === 'withdrawn' : sending.status !== 'queued';
  if (kind === 'cancel' && missed && task.state !== 'terminatedWithError') {
    const again = { status: 'queued', attempts: sending.attempts } as const;
    return { id, kind, content, warning, requestDate, state: 'acknowledged', sending: again };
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
  const progress: Progress = {
    ...drop(held, ({ kind }) => kind === 'stateConflict'),
    sending: givenUp(held.sending),
    // An item that only went along with the ending does so again.
    items: mergeItems(order, { items: products }, { at: held.clock + 1, kind: 'current' })?.map((item) =>
      was && was.state !== state && item.final === was.state ? { ...item, final: undefined } : item,
    ),
    tasks: held.tasks.map((task) => {
      if (task.kind === 'cancel' && task.state === 'done' && state !== 'cancelled') return endTask(task, RECORDED, now);
      return isOpenTask(task) && task.kind !== 'cancel' ? endTask(task, endedFirst(state), now) : task;
    }),
  };
  const ruling = { at: now, overruled };
  const by = held.sending.status === 'confirmed' ? 'provider' : 'operator';
  if (was?.state !== state) return end(progress, { state, by, noticedAt: now, ruling }, [RECORDED]);
  return { ...progress, status: { ...progress.status, final: { ...was, ruling } } };
}
