import type { Statement, TaskEffect, TaskKind } from '#model';
import type { Findings } from './findings.js';
import type { Operation, SendResult } from './operation.js';
import type { OutgoingTask, PlacedOrder } from './outgoing.js';

/** Cancelling or changing an order that the provider has, and answering its questions. */
export interface TaskOperations {
  /** Checks the task's content; `whyNot` checks its timing. Paths point into `task.content`. */
  validate(task: OutgoingTask, order: PlacedOrder): Findings;
  /**
   * Says why the provider takes no such task on the order as it stands, also if the order has ended. It is asked when
   * the CRM posts the task, and again just before the task is sent. The second time, `order.questions` includes the
   * question that the task answers, if that is still open. Build the answer with `wrongMoment`.
   */
  whyNot(kind: TaskKind, order: PlacedOrder): Statement | undefined;
  /** True while the provider cannot take the task yet, but will later. The task stays queued meanwhile. */
  mustWait?(kind: TaskKind, order: PlacedOrder): boolean;
  /** Build it with `postingTask`, if the task is a resource of its own. */
  send: (task: OutgoingTask, order: PlacedOrder, now: Date) => Operation<SendResult>;
  /** What changes on the order if the provider grants the request. Include only what the request really carries. */
  effect?(task: OutgoingTask, order: PlacedOrder): TaskEffect;
}
