import { Injectable } from '@nestjs/common';
import { hasStatus, sendingOf, type Order, type SendingIn, type Task } from '#model';
import { OrderStore, SharedChangeService, type OrderChange } from '#orders';
import { Clock, type Transaction } from '#platform';

/** The state of sending that each command acts on. */
const ACTS_ON = {
  release: 'queued',
  send: 'queued',
  expire: 'sending',
  reconcile: 'unknown',
  escalate: 'unknown',
  poll: 'confirmed',
} as const;

type Kind = keyof typeof ACTS_ON;

/** What a command that is due acts on: one of the order's tasks, or the order itself if there is no `task`. */
export interface DueCommand<K extends Kind = Kind> {
  task?: Task;
  taskId?: string;
  sending: SendingIn[(typeof ACTS_ON)[K]];
}

/** A change with no updates. Saving it works out the order's command again, and stores that. */
const RESCHEDULE: OrderChange = { updates: [] };

/**
 * Checks a job against its order, because a job may be late, doubled or outdated. If the job's command is not due, the
 * stored command is rewritten. Otherwise one that was stored under other settings, such as a shorter `POLL_MS`, would
 * look due to the sweeper for ever.
 */
@Injectable()
export class DueCommandService {
  constructor(
    private readonly store: OrderStore,
    private readonly changes: SharedChangeService,
    private readonly clock: Clock,
  ) {}

  /**
   * Locks the order and, if this kind of command is due, saves the change that `decide` returns. `decide` runs again if
   * a shared transaction is rolled back. Returns whether the command was due in the transaction that committed.
   */
  async change<K extends Kind>(
    provider: string,
    orderId: string,
    kind: K,
    decide: (order: Order, due: DueCommand<K>, transaction: Transaction) => OrderChange | Promise<OrderChange>,
  ): Promise<boolean> {
    let due: DueCommand<K> | undefined;
    await this.changes.change(provider, orderId, (order, transaction) => {
      due = this.dueOf(order, kind);
      return due ? decide(order, due, transaction) : RESCHEDULE;
    });
    return due !== undefined;
  }

  /** Returns the order if this kind of command is due. It takes no lock, so it is for commands that do slow work before they save. */
  async find<K extends Kind>(orderId: string, kind: K): Promise<{ order: Order; due: DueCommand<K> } | undefined> {
    const order = await this.store.find(orderId);
    const due = order && !order.needsRecovery ? this.dueOf(order, kind) : undefined;
    if (order && !due) await this.store.change(orderId, () => RESCHEDULE);
    return order && due && { order, due };
  }

  private dueOf<K extends Kind>(order: Order, kind: K): DueCommand<K> | undefined {
    const command = this.store.commandFor(order);
    if (command?.kind !== kind || command.dueAt > this.clock.now()) return undefined;
    const { taskId } = command;
    const sending = sendingOf(order.progress, taskId);
    if (!sending || !hasStatus(sending, ACTS_ON[kind])) return undefined;
    return { taskId, task: order.progress.tasks.find(({ id }) => id === taskId), sending };
  }
}
