import { sendingOf, type Command, type Order, type Sending, type Task } from '#model';
import type { OrderStore } from '#orders';

export interface Due {
  task?: Task;
  taskId?: string;
  sending: Sending;
}

/** A job is only a hint: it may be late, doubled or outdated. The order says what is really to be done. */
export function dueCommand(store: OrderStore, order: Order, kind: Command['kind']): Due | undefined {
  const command = store.commandFor(order);
  if (command?.kind !== kind || command.dueAt > Date.now()) return undefined;
  const { taskId } = command;
  const sending = sendingOf(order.progress, taskId);
  return sending && { taskId, task: order.progress.tasks.find(({ id }) => id === taskId), sending };
}
