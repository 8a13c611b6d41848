import type { Task } from '../order/task.js';

/** What scheduling needs to know of the order's provider. */
export interface Policy {
  pollMs: number;
  settleMs: number;
  looksUpOrders: boolean;
  looksUpTasks: boolean;
  mustWait(task: Task): boolean;
}
