import { Injectable } from '@nestjs/common';
import { sendingOf, type Command, type Order, type Sending, type Task } from '#model';
import { OrderStore, SharedChangeService, type OrderChange } from '#orders';
import { Clock } from '#platform';

export interface DueCommand {
  task?: Task;
  taskId?: string;
  sending: Sending;
}

/** Saving an order as it is writes its command anew. */
const RESCHEDULE: OrderChange = { updates: [] };

/**
 * A job is only a hint: it may be late, doubled or outdated. The order says what is really to be done. Where the two
 * differ the command is written anew, or one that was scheduled under other settings would be found due for ever.
 */
@Injectable()
export class DueCommandService {
  constructor(
    private readonly store: OrderStore,
    private readonly changes: SharedChangeService,
    private readonly clock: Clock,
  ) {}

  /** Decides under the order's lock, if this kind of command is due. Says whether it was, when last asked. */
  async change(
    provider: string,
    orderId: string,
    kind: Command['kind'],
    decide: (order: Order, due: DueCommand) => OrderChange | Promise<OrderChange>,
  ): Promise<boolean> {
    let due: DueCommand | undefined;
    await this.changes.change(provider, orderId, (order) => {
      due = this.dueOf(order, kind);
      return due ? decide(order, due) : RESCHEDULE;
    });
    return due !== undefined;
  }

  /** The same with no lock, for a command that only reads. */
  async find(orderId: string, kind: Command['kind']): Promise<{ order: Order; due: DueCommand } | undefined> {
    const order = await this.store.find(orderId);
    const due = order && this.dueOf(order, kind);
    if (order && !due) await this.store.change(orderId, () => RESCHEDULE);
    return due && { order, due };
  }

  private dueOf(order: Order, kind: Command['kind']): DueCommand | undefined {
    const command = this.store.commandFor(order);
    if (command?.kind !== kind || command.dueAt > this.clock.now()) return undefined;
    const { taskId } = command;
    const sending = sendingOf(order.progress, taskId);
    return sending && { taskId, task: order.progress.tasks.find(({ id }) => id === taskId), sending };
  }
}
