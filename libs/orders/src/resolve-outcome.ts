import { Injectable } from '@nestjs/common';
import { readBody } from '#input';
import {
  Conflict,
  InvalidInput,
  isDiscarded,
  isOpenTask,
  viewOrder,
  type Order,
  type OrderUpdate,
  type OrderView,
  type Task,
} from '#model';
import { Database, type Sql } from '#platform';
import { Resolution } from './dto/desk.js';
import { OrderFinder } from './store/order-finder.js';
import { noSuchOrder, OrderStore } from './store/order-store.js';

const SUMMARIES = {
  link: 'was found at the provider and linked',
  resend: 'is to be sent again',
  abandon: 'was abandoned',
};

/** An operator's word on a request whose outcome the gateway could not find out. */
@Injectable()
export class ResolveOutcome {
  constructor(
    private readonly store: OrderStore,
    private readonly finder: OrderFinder,
    private readonly database: Database,
  ) {}

  resolve(orderId: string, body: unknown, actor: string): Promise<OrderView> {
    const given = readBody(Resolution, body);
    const { resolution, providerOrderId, taskId } = given;
    if (resolution === 'link' && !taskId && !providerOrderId) {
      throw new InvalidInput([
        { path: '/providerOrderId', code: 'required', message: 'To link the order, give the provider’s id for it.' },
      ]);
    }
    return this.database.transaction(async (transaction) => {
      const order = (await this.store.lock(transaction, orderId)) ?? noSuchOrder();
      const task = order.progress.tasks.find(({ id }) => id === taskId);
      if (taskId && !task)
        throw new InvalidInput([{ path: '/taskId', code: 'unknownTask', message: 'This order has no such task.' }]);
      if (resolution !== 'link' || !(await isHeldBack(transaction, order, task))) checkMoment(order, task, resolution);
      if (resolution === 'link' && !task) {
        const holder = await this.finder.match(transaction, order.provider, { providerOrderId });
        if (holder ?? isDiscarded(order.progress, providerOrderId)) {
          const message = holder
            ? `That provider id belongs to order ${holder.id}.`
            : 'That is the copy which the provider threw out.';
          throw new Conflict('providerIdTaken', message, '/providerOrderId');
        }
      }
      const summary = `The ${task ? `${task.kind} task` : 'order'} ${SUMMARIES[resolution]}, as ${actor} decided.`;
      const entries = [{ kind: 'decision' as const, summary, taskId, detail: given }];
      return viewOrder(
        await this.store.save(transaction, order, { updates: [updateFor(given, order, task)], entries, actor }),
      );
    });
  }
}

/** After a restore, something that shows as queued may have left already. While its provider is paused, it can be linked. */
async function isHeldBack(sql: Sql, { provider, progress }: Order, task: Task | undefined): Promise<boolean> {
  if ((task ?? progress).sending.status !== 'queued' || (task && progress.sending.status !== 'confirmed')) return false;
  const paused = await sql.query('SELECT FROM provider_state WHERE provider = $1 AND paused_by IS NOT NULL', [
    provider,
  ]);
  return paused.length > 0;
}

function checkMoment({ progress }: Order, task: Task | undefined, resolution: Resolution['resolution']): void {
  const { status } = (task ?? progress).sending;
  const open = task ? isOpenTask(task) : !progress.status.final;
  // A task that the provider never answers, or keeps turning away, can be given up too.
  if (open && (status === 'unknown' || (task && resolution === 'abandon' && status !== 'sending'))) return;
  const what = task ? 'task' : 'order';
  const waiting = task
    ? undefined
    : progress.tasks.find((other) => isOpenTask(other) && other.sending.status === 'unknown');
  const hint = waiting ? ` That of its task ${waiting.id} is: give it as taskId.` : '';
  throw new Conflict(
    'nothingToResolve',
    open || waiting
      ? `The ${what}'s outcome is not unknown: it is ${status}.${hint}`
      : `The ${what} has already ended.`,
  );
}

function updateFor(
  { resolution, providerOrderId, providerTaskId }: Resolution,
  { progress }: Order,
  task: Task | undefined,
): OrderUpdate {
  const taskId = task?.id;
  if (resolution !== 'link') {
    return {
      type: resolution === 'resend' ? 'resend' : 'abandoned',
      taskId,
      attempt: (task ?? progress).sending.attempts,
    };
  }
  const report = task
    ? { task: { type: task.kind === 'cancel' ? ('cancel' as const) : ('change' as const), providerTaskId } }
    : { providerOrderId };
  return { type: 'replied', report, taskId, seen: progress.notifications };
}
