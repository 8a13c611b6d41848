import { nextDeadline } from '../waiting/deadlines.js';
import { needsFinalRead } from '../merging/final-read.js';
import { isOpenTask, type Order, type Progress, type Sending } from '../order/order.js';
import type { Policy } from './policy.js';
import { heldBy, unsentTasks } from './task-queue.js';

/**
 * What the gateway does next for an order. There is only ever one, which is what makes an order's commands run one at
 * a time. An order that is unfinished, or has an unfinished task, always has one.
 *
 * `send` an order or task; `reconcile` an unknown outcome; `poll` a quiet order, or one that ended with too little said. The others call no provider: `expire`
 * a dead worker's claim; `escalate` an unknown outcome that cannot be looked up; `watch` for a deadline.
 */
export interface Command {
  kind: 'send' | 'reconcile' | 'poll' | 'expire' | 'escalate' | 'watch';
  dueAt: number;
  taskId?: string;
  /** The order's next deadline. It is kept beside the command, which an outage or a pause can hold up. */
  deadlineAt?: number;
}

export const LOCAL_COMMANDS: readonly Command['kind'][] = ['expire', 'escalate', 'watch'];

const MAX_POLL_BACKOFF = 8;

export function nextCommand(order: Order, policy: Policy): Command | undefined {
  const deadlineAt = nextDeadline(order, policy);
  const work = candidates(order, policy);
  const next = work.find(({ kind }) => kind === 'expire') ?? work.sort((a, b) => a.dueAt - b.dueAt)[0];
  if (next) return deadlineAt === undefined ? next : { deadlineAt, ...next };
  return deadlineAt === undefined ? undefined : { kind: 'watch', dueAt: deadlineAt };
}

function candidates(order: Order, policy: Policy): Command[] {
  const { progress, orderDate } = order;
  const { sending, status } = progress;
  if (sending.status !== 'confirmed') return status.final ? [] : carry(sending, orderDate, policy);
  const forTasks = unsentTasks(progress)
    .filter((task) => !heldBy(progress, task, policy))
    .flatMap((task) => carry(task.sending, task.requestDate, policy).map((next) => ({ ...next, taskId: task.id })));
  return [...forTasks, ...poll(progress, policy), ...finalRead(order, policy)];
}

function carry({ status, dueAt }: Sending, since: string, policy: Policy): Command[] {
  if (status === 'queued') return [{ kind: 'send', dueAt: dueAt ?? Date.parse(since) }];
  if (dueAt === undefined) return [];
  if (status === 'sending') return [{ kind: 'expire', dueAt }];
  return [{ kind: policy.looksUpOrders ? 'reconcile' : 'escalate', dueAt }];
}

function poll({ status, tasks, watch }: Progress, policy: Policy): Command[] {
  const awaited = !status.final || (policy.looksUpTasks && tasks.some(isOpenTask));
  if (!policy.looksUpOrders || !awaited || !watch) return [];
  // A poll that failed has not shown the order to be quiet, so the next is not put off for that.
  const wait = policy.pollMs * (watch.failure ? 1 : Math.min(2 ** watch.quietPolls, MAX_POLL_BACKOFF));
  return [{ kind: 'poll', dueAt: Math.min((watch.askedAt ?? watch.heardAt) + wait, watch.askBy ?? Infinity) }];
}

function finalRead(order: Order, policy: Policy): Command[] {
  if (!policy.looksUpOrders || !needsFinalRead(order)) return [];
  const { status, watch, finalReadsLeft } = order.progress;
  const retryAt = finalReadsLeft === undefined ? 0 : (watch?.askedAt ?? watch?.heardAt ?? 0) + policy.settleMs;
  return [{ kind: 'poll', dueAt: Math.max(status.final?.noticedAt ?? 0, retryAt) }];
}
