import { needsFinalRead } from '../merging/final-read.js';
import type { Order } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import { isOpenTask } from '../order/task.js';
import { nextDeadline } from '../waiting/deadlines.js';
import { readyAt, releaseAt } from './hold.js';
import type { Policy } from './policy.js';
import type { Sending } from './sending.js';
import { heldBy, unsentTasks } from './task-queue.js';

/**
 * What the gateway does next for an order. An order has at most one command, so its requests never overlap. It is
 * worked out anew at each save, and `libs/dispatch/src/command.processor.ts` runs it when it is due.
 */
export interface Command {
  /**
   * - `release`: end the order's hold, so that it can be sent.
   * - `send`: send the order, or one of its tasks.
   * - `expire`: a worker claimed it and recorded no outcome in time, so the outcome is unknown.
   * - `reconcile`: settle an unknown outcome by looking the order or task up at the provider.
   * - `escalate`: tell a person of an unknown outcome, because the provider has no look-up.
   * - `poll`: read an order that has been quiet, or whose final notification left something out.
   * - `watch`: nothing is to be done but to raise an attention item when a deadline passes.
   */
  kind: 'release' | 'send' | 'expire' | 'reconcile' | 'escalate' | 'poll' | 'watch';
  dueAt: number;
  taskId?: string;
  /** The order's next deadline. It has a time of its own so that it fires while an outage or a pause holds the command up. */
  deadlineAt?: number;
}

/** The commands that send nothing to the provider, and so run even while it is down or paused. */
export const LOCAL_COMMANDS: readonly Command['kind'][] = ['expire', 'escalate', 'watch'];

/** The wait between polls doubles while they find nothing new, up to this many times `POLL_MS`. */
const MAX_POLL_BACKOFF = 8;

export function nextCommand(order: Order, policy: Policy): Command | undefined {
  const deadlineAt = nextDeadline(order, policy);
  const work = candidates(order, policy);
  // While a request is out, nothing else may run for the order, however long it has been due.
  const next = work.find(({ kind }) => kind === 'expire') ?? work.sort((a, b) => a.dueAt - b.dueAt)[0];
  if (next) return deadlineAt === undefined ? next : { deadlineAt, ...next };
  return deadlineAt === undefined ? undefined : { kind: 'watch', dueAt: deadlineAt };
}

function candidates(order: Order, policy: Policy): Command[] {
  const { progress } = order;
  const { sending, status, hold } = progress;
  if (hold && sending.status === 'queued') return [{ kind: 'release', dueAt: releaseAt(hold) }];
  if (sending.status !== 'confirmed') return status.final ? [] : commandFor(sending, readyAt(order), policy);
  const forTasks = unsentTasks(progress)
    .filter((task) => !heldBy(progress, task, policy))
    .flatMap((task) =>
      commandFor(task.sending, Date.parse(task.requestDate), policy).map((next) => ({ ...next, taskId: task.id })),
    );
  return [...forTasks, ...poll(progress, policy), ...finalRead(order, policy)];
}

/** A request that has no back-off is due from when it was ready, so that the oldest leaves first. */
function commandFor(sending: Sending, since: number, policy: Policy): Command[] {
  switch (sending.status) {
    case 'queued':
      return [{ kind: 'send', dueAt: sending.dueAt ?? since }];
    case 'sending':
      return [{ kind: 'expire', dueAt: sending.dueAt }];
    case 'unknown':
      if (sending.dueAt === undefined) return [];
      return [{ kind: policy.looksUpOrders ? 'reconcile' : 'escalate', dueAt: sending.dueAt }];
    case 'confirmed':
    case 'refused':
    case 'withdrawn':
      return [];
  }
}

function poll({ status, tasks, watch }: Progress, policy: Policy): Command[] {
  const awaited = !status.final || (policy.looksUpTasks && tasks.some(isOpenTask));
  if (!policy.looksUpOrders || !awaited || !watch) return [];
  // A poll that failed has not shown the order to be quiet, so it does not lengthen the wait.
  const wait = policy.pollMs * (watch.failure ? 1 : Math.min(2 ** watch.quietPolls, MAX_POLL_BACKOFF));
  const { heardAt, askedAt = heardAt, askBy = Infinity, unsureAt = Infinity } = watch;
  // A read at once might not show the doubtful notification's change yet.
  return [{ kind: 'poll', dueAt: Math.min(askedAt + wait, askBy, unsureAt + policy.settleMs) }];
}

function finalRead(order: Order, policy: Policy): Command[] {
  if (!policy.looksUpOrders || !needsFinalRead(order)) return [];
  const { status, watch, finalReadsLeft } = order.progress;
  const retryAt = finalReadsLeft === undefined ? 0 : (watch?.askedAt ?? watch?.heardAt ?? 0) + policy.settleMs;
  return [{ kind: 'poll', dueAt: Math.max(status.final?.noticedAt ?? 0, retryAt) }];
}
