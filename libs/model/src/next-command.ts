import { concernKey } from './concerns.js';
import { isOpenTask, type Concern, type Order, type Sending, type Task } from './order.js';
import { promisedDate, reportedCancellation } from './standing.js';

/**
 * What the gateway does next for an order. There is only ever one, which is what makes an order's commands run one at
 * a time and in order.
 *
 * `send` an order or task; `reconcile` an unknown outcome; `poll` a quiet order. The others call no provider: `expire`
 * a dead worker's claim; `escalate` an unknown outcome that cannot be looked up; `watch` for lateness.
 */
export interface Command {
  kind: 'send' | 'reconcile' | 'poll' | 'expire' | 'escalate' | 'watch';
  dueAt: number;
  taskId?: string;
}

export const LOCAL_COMMANDS: readonly Command['kind'][] = ['expire', 'escalate', 'watch'];

/** What scheduling needs to know of the order's provider. */
export interface Policy {
  pollMs: number;
  looksUpOrders: boolean;
  looksUpTasks: boolean;
  mustWait(task: Task): boolean;
}

const DAY_MS = 86_400_000;
const MAX_POLL_BACKOFF = 8;
/** How long polls may find an order unchanged before a person is told. */
const STANDSTILL_MS = 30 * DAY_MS;

export function nextCommand(order: Order, policy: Policy): Command | undefined {
  const { progress } = order;
  const { sending, status, tasks, watch } = progress;
  if (sending.status !== 'confirmed') return status.final ? undefined : carry(sending, order.orderDate, policy);

  const task = tasks.find((task) => isOpenTask(task) && task.sending.status !== 'confirmed');
  const held = task?.sending.status === 'queued' && !status.final && policy.mustWait(task);
  const forTask = task && !held ? carry(task.sending, task.requestDate, policy) : undefined;
  const commands: Command[] = forTask ? [{ ...forTask, taskId: task?.id }] : [];
  if (forTask?.kind === 'expire') return commands[0];

  const awaited = !status.final || (policy.looksUpTasks && tasks.some(isOpenTask));
  if (policy.looksUpOrders && awaited && watch) {
    const wait = policy.pollMs * Math.min(2 ** watch.quietPolls, MAX_POLL_BACKOFF);
    commands.push({ kind: 'poll', dueAt: (watch.askedAt ?? watch.heardAt) + wait });
  }
  commands.push(...deadlines(order, policy).map(({ dueAt }) => ({ kind: 'watch' as const, dueAt })));
  return commands.sort((a, b) => a.dueAt - b.dueAt)[0];
}

function carry({ status, dueAt }: Sending, since: string, policy: Policy): Command | undefined {
  if (status === 'queued') return { kind: 'send', dueAt: dueAt ?? Date.parse(since) };
  if (dueAt === undefined) return undefined;
  if (status === 'sending') return { kind: 'expire', dueAt };
  return { kind: policy.looksUpOrders ? 'reconcile' : 'escalate', dueAt };
}

/** The concerns that will be raised if nothing happens, each with its time. */
export function deadlines(order: Order, policy: Policy): { dueAt: number; concern: Concern }[] {
  const { progress } = order;
  if (progress.status.final || !progress.watch) return [];
  const { heardAt } = progress.watch;
  const all: { dueAt: number; concern: Concern }[] = [];

  const since = new Date(heardAt).toISOString();
  all.push({
    dueAt: heardAt + (policy.looksUpOrders ? STANDSTILL_MS : policy.pollMs),
    concern: {
      kind: 'orderSilent',
      message: `The provider has reported nothing new on this order since ${since}. Ask it where the order stands.`,
    },
  });
  const promised = promisedDate(order);
  if (promised) {
    all.push({
      dueAt: Math.max(Date.parse(promised), Date.parse(order.orderDate)) + DAY_MS,
      concern: {
        kind: 'orderOverdue',
        subject: promised,
        message: `The order was due on ${promised.slice(0, 10)} and is not complete. Ask the provider for a new date.`,
      },
    });
  }
  if (!policy.looksUpTasks && !reportedCancellation(progress)) {
    for (const { id, kind, takenAt } of progress.tasks.filter(isOpenTask)) {
      if (takenAt === undefined) continue;
      const message =
        `The provider took the ${kind} task and has not answered it. Ask the provider; if it refused, ` +
        'resolve the task with "abandon".';
      all.push({
        dueAt: takenAt + policy.pollMs * (policy.looksUpOrders ? MAX_POLL_BACKOFF : 1),
        concern: { kind: 'taskSilent', subject: id, taskId: id, message },
      });
    }
  }
  const raised = new Set(progress.concerns.map(concernKey));
  return all.filter(({ concern }) => !raised.has(concernKey(concern)));
}
